using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;
using BuildingControl.EnergyPlus.Schedules;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>A zone's settings that say how warm it is to be.</summary>
internal sealed record ZoneComfort(
    double SetpointC,
    double FrostLimitC,
    double MaxC,
    IReadOnlyList<SchedulePeriod> Schedule
)
{
    /// <summary>In a week's setpoints, a time at which the model does not heat.</summary>
    public const double Off = 0;

    /// <summary>The lengths to which a week is coarsened, in turn, until a scenario can hold it.</summary>
    private static readonly int[] CoarseMinutes = [DayValues.SlotMinutes, 60, 240];

    public static ZoneComfort Default { get; } = Of(new ZoneSettings());

    /// <summary>Whether the setpoints changed too often, so that the highest of each stretch was taken.</summary>
    public bool IsCoarsened { get; private init; }

    /// <summary>The highest setpoint as the zone's own, and a period for each other.</summary>
    /// <param name="week">The <see cref="DayValues"/> of each weekday, some of which must be more than off.</param>
    /// <param name="emptyKeepsSetback">Whether the lowest setpoint is also what an empty zone is held at.</param>
    public static ZoneComfort Of(IReadOnlyDictionary<DayOfWeek, double[]> week, bool emptyKeepsSetback)
    {
        var setpointsC = week.Values.SelectMany(day => day).Select(Round).ToHashSet();
        var highestC = setpointsC.Max();
        var lowestC = setpointsC.Where(setpointC => setpointC > Off).Min();
        var hasSetback = lowestC < highestC && !setpointsC.Contains(Off);
        var frostLimitC = emptyKeepsSetback && hasSetback ? lowestC : Math.Min(Default.FrostLimitC, lowestC);
        var maxC = Math.Max(Default.MaxC, highestC + (Default.MaxC - Default.SetpointC));

        var (minutes, periods) = CoarseMinutes
            .Select(minutes => (Minutes: minutes, Periods: PeriodsOf(week, minutes, highestC, frostLimitC)))
            .First(candidate => candidate.Periods.Count <= SettingsCheck.MaxSchedulePeriods);
        return new ZoneComfort(highestC, frostLimitC, maxC, periods) { IsCoarsened = minutes > DayValues.SlotMinutes };
    }

    private static ZoneComfort Of(ZoneSettings zone) =>
        new(zone.SetpointC, zone.FrostLimitC, zone.MaxZoneTemperatureC, []);

    private static double Round(double setpointC) =>
        Math.Round(Math.Clamp(setpointC, Off, ZoneLimits.MaxSetpointC), digits: 2);

    private static List<SchedulePeriod> PeriodsOf(
        IReadOnlyDictionary<DayOfWeek, double[]> week,
        int minutesEach,
        double ownSetpointC,
        double frostLimitC
    )
    {
        var mondayFirst = week.OrderBy(day => day.Key == DayOfWeek.Sunday).ThenBy(day => day.Key);
        var stretches = mondayFirst
            .SelectMany(day => StretchesOf(day.Value, minutesEach).Select(stretch => (Day: day.Key, Stretch: stretch)))
            .Where(each => each.Stretch.SetpointC != ownSetpointC);
        var periods = stretches
            .GroupBy(each => each.Stretch, each => each.Day)
            .Select(days => new SchedulePeriod
            {
                Days = [.. days],
                From = TimeOnly.MinValue.AddMinutes(days.Key.FromMinute),
                To = TimeOnly.MinValue.AddMinutes(days.Key.ToMinute),
                SetpointC = days.Key.SetpointC == Off ? frostLimitC : days.Key.SetpointC,
                Occupied = days.Key.SetpointC == Off ? false : null,
            });
        return [.. periods];
    }

    private static IEnumerable<Stretch> StretchesOf(double[] day, int minutesEach)
    {
        var setpointsC = day.Chunk(minutesEach / DayValues.SlotMinutes).Select(slots => Round(slots.Max())).ToList();
        var first = 0;
        for (var next = 1; next <= setpointsC.Count; next++)
        {
            if (next < setpointsC.Count && setpointsC[next] == setpointsC[first])
                continue;

            yield return new Stretch(first * minutesEach, next * minutesEach, setpointsC[first]);
            first = next;
        }
    }

    private readonly record struct Stretch(int FromMinute, int ToMinute, double SetpointC);
}
