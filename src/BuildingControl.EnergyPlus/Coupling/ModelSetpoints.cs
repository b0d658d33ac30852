using BuildingControl.EnergyPlus.Schedules;
using BuildingControl.EnergyPlus.Surveys;
using BuildingControl.Formats.Dates;
using BuildingControl.Input;
using Timetable = System.Func<System.DateOnly, double[]>;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>Reads how warm the model keeps a zone. A scenario holds one week, so that of midwinter is taken.</summary>
internal sealed class ModelSetpoints(ModelDraft draft)
{
    /// <summary>How far either side of midwinter a change of the setpoints is worth naming.</summary>
    private const int HalfYearDays = 182;

    /// <summary>Models write a setpoint below this to say that nothing heats.</summary>
    private const double LeastHeatingSetpointC = 1;

    private readonly ScheduleBook _schedules = draft.Schedules;

    /// <summary>Each sentence about setpoints, with the zones of which it is true.</summary>
    private readonly OrderedDictionary<string, List<string>> _zonesByRemark = [];

    public ZoneComfort Of(string zone, IReadOnlyList<Heater> heaters, bool countsPeople)
    {
        var timetables = heaters.Select(SetpointsWhileAvailable).OfType<Timetable>().ToList();
        double[] HighestOn(DateOnly date) => Highest(timetables.Select(setpointsOn => setpointsOn(date)));

        var week = _schedules.WinterWeek.ToDictionary(date => date.DayOfWeek, HighestOn);
        if (week.Values.All(day => day.Max() < LeastHeatingSetpointC))
        {
            Remark(
                zone,
                $"the model tells no room setpoint for midwinter, so {ZoneComfort.Default.SetpointC} °C is taken"
            );
            return ZoneComfort.Default;
        }

        if (FirstUnlikeDays(HighestOn, week) is { } span)
            Remark(zone, $"the setpoints are those of midwinter all year, but the model has others {span}");

        var comfort = ZoneComfort.Of(week, emptyKeepsSetback: countsPeople);
        if (comfort.Schedule.Any(period => period.Occupied == false))
        {
            var limit = FormattableString.Invariant($"frost_limit_c = {comfort.FrostLimitC}");
            Remark(zone, $"the model's heating is off at times, but the controller then still heats to keep {limit}");
        }

        if (comfort.IsCoarsened)
            Remark(zone, "the setpoint changes too often for a scenario, so the highest of each stretch is taken");
        return comfort;
    }

    /// <summary>Whether the zone's setpoints are to count only while its people are in.</summary>
    public bool CountsPeople(string zone)
    {
        if (!draft.Options.FollowsPeople)
            return false;

        var schedules = draft.Building.In(zone, "People").Select(people => people["number_of_people_schedule_name"]);
        if (schedules.Any(schedule => _schedules.WinterPeak(schedule) is not <= 0))
            return true;

        Remark(zone, "nobody is ever in during midwinter, so the setpoints count at all times");
        return false;
    }

    public void WriteRemarks()
    {
        foreach (var (remark, zones) in _zonesByRemark)
            draft.Limits.Add($"In {Spelling.QuotedList(zones.Distinct())}, {remark}.");
    }

    private static double[] Highest(IEnumerable<double[]> days)
    {
        var highestC = DayValues.Constant(ZoneComfort.Off);
        foreach (var day in days)
            highestC = [.. highestC.Zip(day, Math.Max)];
        return highestC;
    }

    private static Timetable WhileOn(Timetable setpointsOn, Timetable switchOn)
    {
        static double Switched(double setpointC, double position) => position > 0 ? setpointC : ZoneComfort.Off;
        return date => [.. setpointsOn(date).Zip(switchOn(date), Switched)];
    }

    private void Remark(string zone, string remark)
    {
        _zonesByRemark.TryAdd(remark, []);
        _zonesByRemark[remark].Add(zone);
    }

    /// <summary>The days nearest to midwinter, before and after it, on which the week does not hold.</summary>
    private string? FirstUnlikeDays(Timetable setpointsOn, Dictionary<DayOfWeek, double[]> week)
    {
        MonthDay? Search(int direction) =>
            Enumerable
                .Range(1, HalfYearDays)
                .Select(days => _schedules.WinterWeek[0].AddDays(direction * days))
                .Where(date => !setpointsOn(date).SequenceEqual(week[date.DayOfWeek]))
                .Select(date => (MonthDay?)MonthDay.Of(date))
                .FirstOrDefault();

        return (Search(direction: -1), Search(direction: 1)) switch
        {
            ({ } before, { } after) => $"from {after} to {before}",
            ({ } before, null) => $"up to {before}",
            (null, { } after) => $"from {after}",
            _ => null,
        };
    }

    private Timetable? SetpointsOf(Heater heater)
    {
        if (heater.Kind == HeaterKind.VariableFlowRadiant && heater.SensesRoom)
            return Read(heater, heater.Setting("heating_control_temperature_schedule_name"));

        // Above its high setpoint, a constant-flow system stops.
        if (heater.Kind == HeaterKind.ConstantFlowRadiant && heater.SensesRoom)
            return Read(heater, heater.Setting("heating_high_control_temperature_schedule_name"));
        return ThermostatSetpoints(heater);
    }

    private Timetable? ThermostatSetpoints(Heater heater)
    {
        if (ZoneThermostat.Of(draft.Original, heater.Zone) is not { } thermostat)
            return null;
        if (Read(heater, thermostat.ModeSchedule) is not { } modesOn)
            return null;

        List<Timetable> timetables = [];
        foreach (var setpoint in thermostat.HeatingSetpoints)
        {
            double[] IsChosenOn(DateOnly date) => [.. modesOn(date).Select(mode => mode == setpoint.Mode ? 1.0 : 0)];
            if (Read(heater, setpoint.Schedule) is { } setpointsOn)
                timetables.Add(WhileOn(setpointsOn, IsChosenOn));
        }

        return date => Highest(timetables.Select(setpointsOn => setpointsOn(date)));
    }

    private Timetable? SetpointsWhileAvailable(Heater heater)
    {
        if (SetpointsOf(heater) is not { } setpointsOn)
            return null;

        var switches = heater.TimeSwitches.Select(schedule => Read(heater, schedule)).OfType<Timetable>();
        return switches.Aggregate(setpointsOn, WhileOn);
    }

    private Timetable? Read(Heater heater, string schedule)
    {
        if (_schedules.IsActuated(schedule))
            Remark(heater.Zone, "what the model's own EMS programs do to the setpoints is not followed");
        return _schedules.Read(schedule);
    }
}
