using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Forecasting;

/// <summary>Joins a zone's schedule with its occupancy signal. Immutable.</summary>
internal sealed class ComfortSchedule
{
    /// <summary>In an outlook, where neither a sensor nor the caller's forecast tells.</summary>
    public const double UnknownPeople = -1;

    private const int MinuteSeconds = (int)TimeSpan.SecondsPerMinute;
    private const int DayMinutes = WeekClock.DaySeconds / MinuteSeconds;
    private const int WeekMinutes = WeekClock.WeekSeconds / MinuteSeconds;

    private readonly ZoneSettings _zone;

    /// <summary>The zone's own rule, and then one for each period of its schedule.</summary>
    private readonly Rule[] _rules;

    /// <summary>The index of the rule for each minute of the week, or null without a schedule.</summary>
    private readonly byte[]? _ruleOfMinute;
    private readonly bool _occupiedWithoutSignal;

    public ComfortSchedule(ZoneSettings zone)
    {
        _zone = zone;
        _occupiedWithoutSignal = !zone.Schedule.Any(period => period.Occupied == true);

        var ownRule = new Rule(zone.SetpointC, zone.SetpointC - zone.ComfortBandK, Occupied: null);
        _rules = [ownRule, .. zone.Schedule.Select(period => RuleOf(period, zone))];
        _ruleOfMinute = zone.Schedule.Count > 0 ? MapMinutesToRules(zone.Schedule) : null;
        HighestSetpointC = _rules.Max(rule => rule.SetpointC);
    }

    public double HighestSetpointC { get; }

    /// <summary>Without a sensor, the caller's forecast says who is in now, as it does for the plan.</summary>
    public static double? PeopleIn(in Measurement measurement, Forecast? forecast) =>
        measurement.Occupancy ?? (forecast?.Occupancy is [var first, ..] ? first : null);

    /// <summary>Whether the schedule leaves it to the occupancy signal who is in at that time.</summary>
    public bool LeavesOccupancyOpen(int secondOfWeek) => RuleAt(secondOfWeek).Occupied is null;

    /// <summary>What held in the step that ended at this time.</summary>
    public Comfort Before(long unixSeconds, double? occupancy)
    {
        var middleUnixSeconds = unixSeconds - (_zone.StepSeconds / 2);
        return At(WeekClock.SecondOfWeek(middleUnixSeconds, _zone.TimeZone), occupancy);
    }

    public Comfort At(int secondOfWeek, double? occupancy)
    {
        ref readonly var rule = ref RuleAt(secondOfWeek);
        var occupied = rule.Occupied ?? (occupancy is { } people ? people > 0 : _occupiedWithoutSignal);
        var lowerC = occupied ? rule.LowerC : _zone.FrostLimitC;
        return new Comfort(occupied, rule.SetpointC, lowerC);
    }

    /// <summary>Fills the outlook's comfort. Its times and its people must be filled already.</summary>
    public void Fill(Outlook outlook)
    {
        ReadOnlySpan<int> times = outlook.SecondOfWeek;
        ReadOnlySpan<double> people = outlook[Signal.Occupancy];
        var occupied = outlook.Occupied;
        var setpointC = outlook.SetpointC;
        var lowerC = outlook.LowerC;
        var hasSignal = outlook.Has(Signal.Occupancy);
        for (var k = 0; k < times.Length; k++)
        {
            var peopleAreKnown = hasSignal && people[k] != UnknownPeople;
            var comfort = At(times[k], peopleAreKnown ? people[k] : null);
            occupied[k] = comfort.Occupied ? 1 : 0;
            setpointC[k] = comfort.SetpointC;
            lowerC[k] = comfort.LowerC;
        }
    }

    private static Rule RuleOf(SchedulePeriod period, ZoneSettings zone)
    {
        var setpointC = period.SetpointC ?? zone.SetpointC;
        var bandK = period.ComfortBandK ?? zone.ComfortBandK;
        return new Rule(setpointC, setpointC - bandK, period.Occupied);
    }

    /// <summary>A later period overwrites an earlier one where they overlap.</summary>
    private static byte[] MapMinutesToRules(IReadOnlyList<SchedulePeriod> schedule)
    {
        var ruleOfMinute = new byte[WeekMinutes];
        foreach (var (i, period) in schedule.Index())
            MarkPeriod(ruleOfMinute, period, rule: (byte)(i + 1));
        return ruleOfMinute;
    }

    private static void MarkPeriod(byte[] ruleOfMinute, SchedulePeriod period, byte rule)
    {
        var fromMinute = MinuteOfDay(period.From);
        var toMinute = MinuteOfDay(period.To);
        if (toMinute <= fromMinute)
            toMinute += DayMinutes;

        var days = period.Days.Count == 0 ? Enum.GetValues<DayOfWeek>() : period.Days.Distinct();
        foreach (var day in days)
        {
            var midnightMinute = DaysSinceMonday(day) * DayMinutes;
            for (var minute = fromMinute; minute < toMinute; minute++)
                ruleOfMinute[(midnightMinute + minute) % WeekMinutes] = rule;
        }
    }

    private static int MinuteOfDay(TimeOnly time) => (int)time.ToTimeSpan().TotalMinutes;

    private static int DaysSinceMonday(DayOfWeek day) =>
        (day - DayOfWeek.Monday + WeekClock.DaysPerWeek) % WeekClock.DaysPerWeek;

    private ref readonly Rule RuleAt(int secondOfWeek)
    {
        var index = _ruleOfMinute is null ? 0 : _ruleOfMinute[secondOfWeek / MinuteSeconds];
        return ref _rules[index];
    }

    private readonly record struct Rule(double SetpointC, double LowerC, bool? Occupied);
}
