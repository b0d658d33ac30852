namespace BuildingControl.Simulation.House;

/// <summary>What the family does in one storey, as means over a step.</summary>
internal readonly record struct StoreyUse(double People, double AirM3PerS, double InternalGainW);

/// <summary>The family in the built-in house, which keeps a weekly rhythm and airs in bursts.</summary>
internal static class Household
{
    private const int SampleSeconds = 300;
    private const double PersonW = 100;
    private const double LivingAppliancesW = 250;
    private const double BaseLoadW = 40;

    /// <summary>Means over the step, so that a long step neither misses a burst of airing nor stretches it.</summary>
    public static StoreyUse UseOf(int storey, DateTime end, int stepSeconds)
    {
        var samples = Math.Max(1, stepSeconds / SampleSeconds);
        var peopleSum = 0.0;
        var airSumM3PerS = 0.0;
        for (var i = 0; i < samples; i++)
        {
            var time = end.AddSeconds(-(i + 0.5) * stepSeconds / samples);
            peopleSum += People(storey, time);
            airSumM3PerS += AiringM3PerS(storey, time);
        }

        var people = peopleSum / samples;
        var appliancesW = storey == Storey.Living && people > 0 ? LivingAppliancesW : BaseLoadW;
        var internalGainW = (people * PersonW) + appliancesW;
        return new StoreyUse(people, airSumM3PerS / samples, internalGainW);
    }

    private static int People(int storey, DateTime time)
    {
        var hourOfDay = time.TimeOfDay.TotalHours;
        var isWeekend = time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
        return isWeekend ? PeopleAtWeekend(storey, hourOfDay) : PeopleOnWorkday(storey, hourOfDay);
    }

    private static int PeopleOnWorkday(int storey, double hourOfDay) =>
        (storey, hourOfDay) switch
        {
            (Storey.Living, >= 6.5 and < 8) => 3,
            (Storey.Living, >= 16.5 and < 18) => 1,
            (Storey.Living, >= 18 and < 22.5) => 3,
            (Storey.Sleeping, < 6.5 or >= 22.5) => 3,
            (Storey.Attic, >= 9 and < 16) => 1,
            _ => 0,
        };

    private static int PeopleAtWeekend(int storey, double hourOfDay) =>
        (storey, hourOfDay) switch
        {
            (Storey.Living, >= 8 and < 23) => 3,
            (Storey.Sleeping, < 8 or >= 23) => 3,
            _ => 0,
        };

    private static double AiringM3PerS(int storey, DateTime time) =>
        (storey, time.TimeOfDay.TotalHours) switch
        {
            (Storey.Living, >= 7.25 and < 7.5) => 0.04,
            (Storey.Living, >= 12.5 and < 12.75) => 0.02,
            (Storey.Living, >= 18.5 and < 19) => 0.04,
            (Storey.Sleeping, >= 8 and < 8.25) => 0.05,
            (Storey.Attic, >= 12 and < 12.25) => 0.03,
            _ => 0,
        };
}
