namespace BuildingControl.Testing.ProvingGround;

/// <summary>What acts on a house at one time, for 100 m².</summary>
internal readonly record struct Exposure(double OutdoorC, double Wind, double SunW, bool PeopleIn, bool WindowOpen);

/// <summary>A house's weather and people. They are drawn ahead, so every controller meets the same.</summary>
internal sealed class Surroundings
{
    private const double FrontHours = 60;
    private const double FrontK = 4;

    private readonly HouseDesign _design;
    private readonly (double OutdoorC, double Wind, double SunW)[] _hours;
    private readonly (double Rise, double Return, double Airing)[] _days;

    public Surroundings(HouseDesign design, int days)
    {
        _design = design;
        var dice = new Dice(~design.Seed);
        var jitterHours = design.Use == Use.ErraticPeople ? 2 : 0;
        var airingHour = dice.Between(6.5, 9);
        _days = new (double, double, double)[days + 1];
        for (var day = 0; day < _days.Length; day++)
        {
            var rise = 6 + (jitterHours * dice.Between(-0.5, 0.5));
            _days[day] = (rise, 17 + (jitterHours * dice.Between(-1, 1)), airingHour + dice.Between(-0.5, 0.5));
        }

        // Fronts, wind and cloud are each a random walk that is drawn back to its mean.
        _hours = new (double, double, double)[(24 * days) + 2];
        var front = dice.Normal();
        var smoothFront = front;
        var gust = dice.Normal();
        var cloud = dice.Normal();
        for (var hour = 0; hour < _hours.Length; hour++)
        {
            front = Wander(front, FrontHours, dice);
            smoothFront += (front - smoothFront) / 4;
            gust = Wander(gust, 12, dice);
            cloud = Wander(cloud, 18, dice);
            var clearness = 0.1 + (0.9 / (1 + Math.Exp(1 + (2 * cloud))));
            var summer = -Math.Cos(2 * Math.PI * (design.Start.DayOfYear + (hour / 24.0) - 15) / 365);
            var dailyK = (1.5 + (3.5 * clearness)) * Math.Cos(2 * Math.PI * (hour - 15) / 24);
            var outdoorC = design.WinterC + (9 * (1 + summer)) + (FrontK * smoothFront) + dailyK;
            var fromNoon = Math.Abs((hour % 24) - 12) / (6 + (2 * summer));
            var sunW = fromNoon < 1 ? design.PeakSunW * clearness * Math.Cos(fromNoon * Math.PI / 2) : 0;
            _hours[hour] = (outdoorC, Math.Exp(0.4 * gust), sunW);
        }
    }

    public Exposure At(double hours)
    {
        var before = _hours[(int)hours];
        var after = _hours[(int)hours + 1];
        var share = hours % 1;
        var hour = hours % 24;
        var airingHour = _days[(int)(hours / 24)].Airing;
        return new(
            double.Lerp(before.OutdoorC, after.OutdoorC, share),
            double.Lerp(before.Wind, after.Wind, share),
            double.Lerp(before.SunW, after.SunW, share),
            PeopleIn((int)(hours / 24), hour),
            _design.AirsDaily && hour >= airingHour && hour < airingHour + (10 / 60.0)
        );
    }

    private static double Wander(double value, double memoryHours, Dice dice)
    {
        var kept = Math.Exp(-1 / memoryHours);
        return (kept * value) + (Math.Sqrt(1 - (kept * kept)) * dice.Normal());
    }

    private bool PeopleIn(int day, double hour)
    {
        var isWeekend = ((int)_design.Start.DayOfWeek + day) % 7 is 0 or 6;
        var (rise, back, _) = _days[day];
        return _design.Use switch
        {
            Use.Always or Use.NightSetback => true,
            Use.OfficeHours => !isWeekend && hour is >= 8 and < 18,
            _ when isWeekend => hour >= rise + 2 && hour < 23,
            _ => (hour >= rise && hour < 8) || (hour >= back && hour < 23),
        };
    }
}
