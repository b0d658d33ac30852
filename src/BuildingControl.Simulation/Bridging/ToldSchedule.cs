using BuildingControl.Core.Forecasting;

namespace BuildingControl.Simulation.Bridging;

/// <summary>
/// A built-in controller reads its comfort off a schedule. Where the comfort ahead is not to be known exactly, it gets
/// one that says what the forecast does.
/// </summary>
internal sealed class ToldSchedule(RunSetup run, Forecaster forecaster, bool hasSensor)
{
    private const int MostDays = 3;

    private ComfortWeek? _last;

    /// <summary>The same object as before, for as long as it says the same.</summary>
    public ComfortWeek At(in Moment now, ZoneSettings zone)
    {
        var stepSeconds = run.ControlStepSeconds;
        var steps = MostDays * (int)TimeSpan.SecondsPerDay / stepSeconds;
        var present = RuleAt(forecaster.ToldComfortTime(now, controlStep: 0), now.Schedule);
        var start = DateTime.UnixEpoch.AddSeconds(now.UnixSeconds) + run.Calendar.UtcOffset;

        // The present rule holds all week, but where a later period says otherwise.
        List<SchedulePeriod> periods = [present];
        SchedulePeriod? running = null;
        for (var step = 1; step < steps && periods.Count < SettingsCheck.MaxSchedulePeriods; step++)
        {
            var from = start.AddSeconds((double)step * stepSeconds);
            var to = TimeOnly.FromDateTime(from.AddSeconds(stepSeconds));
            var rule = RuleAt(forecaster.ToldComfortTime(now, step), now.Schedule);
            if (rule == running && from.TimeOfDay > TimeSpan.Zero)
                periods[^1] = periods[^1] with { To = to };
            else if (rule != present)
                periods.Add(rule with { Days = [from.DayOfWeek], From = TimeOnly.FromDateTime(from), To = to });
            running = rule == present ? null : rule;
        }

        var isSame = _last?.Schedule.Select(Key).SequenceEqual(periods.Select(Key)) == true;
        if (!isSame || _last!.FrostLimitC != zone.FrostLimitC || _last.MaxZoneTemperatureC != zone.MaxZoneTemperatureC)
            _last = new ComfortWeek(present.SetpointC!.Value, zone.FrostLimitC, zone.MaxZoneTemperatureC, periods);
        return _last!;
    }

    /// <summary>A period that lasts all week, and that leaves the occupancy open where a sensor decides it.</summary>
    private SchedulePeriod RuleAt(long unixSeconds, ComfortSchedule schedule)
    {
        const int BandDecimals = 6;
        var withSomeone = schedule.At(unixSeconds, occupancy: 1);
        var withNobody = schedule.At(unixSeconds, occupancy: 0);
        var isForced = withSomeone.Occupied == withNobody.Occupied;
        var withoutSensor = schedule.At(unixSeconds, occupancy: null);
        return new SchedulePeriod
        {
            SetpointC = withSomeone.SetpointC,
            ComfortBandK = withSomeone.Occupied
                ? Math.Round(withSomeone.SetpointC - withSomeone.LowerC, BandDecimals)
                : null,
            Occupied = isForced || !hasSensor ? withoutSensor.Occupied : null,
        };
    }

    private static (SchedulePeriod, DayOfWeek?) Key(SchedulePeriod period) =>
        (period with { Days = [] }, period.Days is [var day] ? day : null);
}
