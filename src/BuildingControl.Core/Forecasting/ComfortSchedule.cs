using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Forecasting;

/// <summary>Joins a zone's schedule with its occupancy signal. Immutable.</summary>
internal sealed class ComfortSchedule
{
    /// <summary>In an outlook, where neither a sensor nor the caller's forecast tells.</summary>
    public const double UnknownPeople = -1;

    private const int WeekMinutes = WeekClock.WeekSeconds / 60;
    private const int DayMinutes = WeekClock.DaySeconds / 60;

    private readonly ZoneSettings _zone;
    private readonly Rule[] _rules;
    private readonly byte[]? _ruleOfMinute;
    private readonly bool _occupiedWithoutSignal;

    public ComfortSchedule(ZoneSettings zone)
    {
        _zone = zone;
        _occupiedWithoutSignal = !zone.Schedule.Any(p => p.Occupied == true);
        _rules =
        [
            new(zone.SetpointC, zone.SetpointC - zone.ComfortBandK, null),
            .. zone.Schedule.Select(p => new Rule(
                p.SetpointC ?? zone.SetpointC,
                (p.SetpointC ?? zone.SetpointC) - (p.ComfortBandK ?? zone.ComfortBandK),
                p.Occupied
            )),
        ];
        HighestSetpointC = _rules.Max(rule => rule.SetpointC);
        foreach (var (i, period) in zone.Schedule.Index())
        {
            _ruleOfMinute ??= new byte[WeekMinutes];
            var (from, to) = ((int)period.From.ToTimeSpan().TotalMinutes, (int)period.To.ToTimeSpan().TotalMinutes);
            foreach (var day in period.Days.Count == 0 ? Enum.GetValues<DayOfWeek>() : period.Days.Distinct())
            {
                for (var minute = from; minute < (to > from ? to : to + DayMinutes); minute++)
                    _ruleOfMinute[((((int)day + 6) % 7 * DayMinutes) + minute) % WeekMinutes] = (byte)(i + 1);
            }
        }
    }

    public double HighestSetpointC { get; }

    /// <summary>Without a sensor, the caller's forecast says who is in now, as it does for the plan.</summary>
    public static double? PeopleIn(in Measurement m, Forecast? forecast) =>
        m.Occupancy ?? (forecast?.Occupancy is [var first, ..] ? first : null);

    /// <summary>Whether the schedule leaves it to the occupancy signal who is in at that time.</summary>
    public bool LeavesOccupancyOpen(int secondOfWeek) => RuleAt(secondOfWeek).Occupied is null;

    /// <summary>What held in the step that ended at this time.</summary>
    public Comfort Before(long unixSeconds, double? occupancy) =>
        At(WeekClock.SecondOfWeek(unixSeconds - (_zone.StepSeconds / 2), _zone.TimeZone), occupancy);

    public Comfort At(int secondOfWeek, double? occupancy)
    {
        ref readonly var rule = ref RuleAt(secondOfWeek);
        var occupied = rule.Occupied ?? (occupancy is { } people ? people > 0 : _occupiedWithoutSignal);
        return new(occupied, rule.SetpointC, occupied ? rule.LowerC : _zone.FrostLimitC);
    }

    public void Fill(Outlook outlook)
    {
        ReadOnlySpan<int> times = outlook.SecondOfWeek;
        Span<double> people = outlook[Signal.Occupancy],
            occupied = outlook.Occupied,
            setpointC = outlook.SetpointC,
            lowerC = outlook.LowerC;
        var signalled = outlook.Has(Signal.Occupancy);
        for (var k = 0; k < times.Length; k++)
        {
            var comfort = At(times[k], signalled && people[k] != UnknownPeople ? people[k] : null);
            (occupied[k], setpointC[k], lowerC[k]) = (comfort.Occupied ? 1 : 0, comfort.SetpointC, comfort.LowerC);
        }
    }

    private ref readonly Rule RuleAt(int secondOfWeek) =>
        ref _rules[_ruleOfMinute is null ? 0 : _ruleOfMinute[secondOfWeek / 60]];

    private readonly record struct Rule(double SetpointC, double LowerC, bool? Occupied);
}
