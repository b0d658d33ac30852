using BuildingControl.Core.Zones;

namespace BuildingControl.Testing.ProvingGround;

/// <summary>What a baseline spends once it is turned down, or up, until it is as cold as <c>mpc</c>.</summary>
internal static class Baselines
{
    public static IReadOnlyList<string> Names { get; } = ["thermostat", "timer", "steady"];

    /// <summary>A baseline that is colder even this far up counts with what it spends there.</summary>
    private const double MostTurnK = 2;

    private const double FirstTurnK = 0.25;
    private const double FinestK = 0.13;

    /// <summary>The settings with every setpoint moved. The house's people go on wanting what they did.</summary>
    public static ZoneSettings Turned(ZoneSettings settings, double turnK) =>
        settings with
        {
            SetpointC = settings.SetpointC + turnK,
            Schedule = [.. settings.Schedule.Select(period => period with { SetpointC = period.SetpointC + turnK })],
        };

    /// <summary>Brackets the cold, narrows the bracket, and interpolates within it.</summary>
    /// <param name="coldKelvinHours">The cold to match.</param>
    /// <param name="run">Runs the baseline with its setpoints moved by so many kelvins.</param>
    /// <param name="mostDownK">How far it may be turned down.</param>
    public static double SpentAt(
        double coldKelvinHours,
        Func<double, (double Spent, double ColdKelvinHours)> run,
        double mostDownK = MostTurnK
    )
    {
        var near = Try(0);
        var turnK = near.IsColder ? FirstTurnK : -FirstTurnK;
        var far = Try(turnK);
        while (far.IsColder == near.IsColder)
        {
            if (far.TurnK >= MostTurnK || far.TurnK <= -mostDownK)
                return far.Spent;

            near = far;
            far = Try(2 * far.TurnK);
        }

        while (Math.Abs(far.TurnK - near.TurnK) > FinestK)
        {
            var middle = Try((near.TurnK + far.TurnK) / 2);
            if (middle.IsColder == near.IsColder)
                near = middle;
            else
                far = middle;
        }

        return double.Lerp(near.Spent, far.Spent, (coldKelvinHours - near.Cold) / (far.Cold - near.Cold));

        (double TurnK, double Spent, double Cold, bool IsColder) Try(double byK)
        {
            var (spent, cold) = run(byK);
            return (byK, spent, cold, cold > coldKelvinHours);
        }
    }
}
