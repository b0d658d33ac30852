using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Identification.Paper;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Planning.Economic;
using BuildingControl.Core.Planning.Paper;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Zones;

/// <summary>
/// Controls one zone. It reads no clock, so the same steps give the same decisions, and its state has a constant size.
/// Not thread-safe; different zones may run in parallel.
/// </summary>
public sealed partial class ZoneController
{
    internal const long MaxJumpSeconds = 7 * 86400;

    private readonly ValveGuard _valve = new();
    private readonly ColdAccount _cold = new();
    private readonly Plan _plan = new();
    private ComfortSchedule _schedule;
    private ZoneLearner? _learner; // Made at the first step, which tells how many neighbours there are.
    private ManualOverride _override = new(0, 0, long.MinValue);
    private long _unixSeconds = long.MinValue;
    private Decision _decision;

    /// <summary>Starts a zone that knows nothing yet.</summary>
    /// <exception cref="ArgumentException">The settings are not allowed; the message names each field.</exception>
    public ZoneController(ZoneSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ThrowIfAny(SettingsCheck.FindViolations(settings), nameof(settings));
        (Settings, _schedule) = (settings, new(settings));
    }

    /// <summary>The zone's settings.</summary>
    public ZoneSettings Settings { get; private set; }

    /// <summary>Takes the measurement at a time, and decides the interval that follows.</summary>
    /// <param name="time">Later than the last step's, by 7 days at most. It counts in whole seconds.</param>
    /// <param name="measurement">At least the zone temperature.</param>
    /// <param name="forecast">What is known ahead, if anything.</param>
    /// <param name="restartClock">Allows any time. The model is kept, and nothing is learned across the jump.</param>
    /// <exception cref="ArgumentException">The step is not allowed; the message names each field. Nothing has changed.</exception>
    public Decision Step(DateTimeOffset time, in Measurement measurement, Forecast? forecast = null, bool restartClock = false)
    {
        // 1. Check.
        var now = time.ToUnixTimeSeconds();
        ThrowIfAny(FindViolations(now, measurement, forecast), nameof(measurement));
        if (!restartClock && HasStepped && (now <= _unixSeconds || now - _unixSeconds > MaxJumpSeconds))
            throw new ArgumentOutOfRangeException(nameof(time), time, "Must be after the last step, by 7 days at most, unless the clock restarts.");
        return StepChecked(now, measurement, forecast, restartClock);
    }

    internal Decision StepChecked(long now, Measurement m, Forecast? forecast, bool restartClock)
    {
        // 2. Learn, from what was measured. The last command only stands in for sensors that do not exist.
        var disobeyed = HasStepped && !restartClock && Math.Abs((m.WaterFlowKgPerS ?? _valve.FlowKgPerS) - _valve.FlowKgPerS) > 0.5 * Settings.MaxWaterFlowKgPerS;
        m.WaterFlowKgPerS ??= _valve.FlowKgPerS;
        m.InletTemperatureC ??= _valve.InletC;
        var learner = _learner ??= new(ShapeFor(Settings, m.NeighbourCount));
        var warnings = learner.Observe(now, ref m, Settings, restartClock) | (disobeyed ? MeasurementWarnings.ValveDisobeyed : 0);
        var secondOfWeek = WeekClock.SecondOfWeek(now + (Settings.StepSeconds / 2), Settings.TimeZone);
        if (forecast is { PricePerKwh.Count: > 0 })
            learner.ObservePrice(secondOfWeek, forecast.PricePerKwh[0]);
        if (restartClock)
            _valve.Restart();

        // 3. Plan, if the model may be trusted.
        var fallback = ControllerNames.IsMpc(Settings.Controller) ? learner.Objection : FallbackCause.None;
        var (mode, command) = Choose(now, m, _schedule.At(secondOfWeek, PeopleIn(m, forecast)), forecast, fallback, restartClock);

        // 4. Decide, within the zone's limits.
        command = _valve.Pass(command, mode, now, Settings);
        _unixSeconds = now;
        return _decision = new()
        {
            WaterFlowKgPerS = command.WaterFlowKgPerS,
            InletTemperatureC = command.InletTemperatureC,
            Mode = mode,
            Reason = command.Reason,
            Fallback = mode == ControlMode.Thermostat ? fallback : FallbackCause.None,
            Warnings = warnings,
        };
    }

    /// <summary>What is wrong with a step's values, or null. Allocates only if something is.</summary>
    internal List<Violation>? FindViolations(long unixSeconds, in Measurement m, Forecast? forecast)
    {
        const long Year1900 = -2208988800, Year3000 = 32503680000;
        List<Violation>? found = null;
        if (unixSeconds is < Year1900 or > Year3000)
            (found ??= []).Add(new("time", "must be in the years 1900 to 2999"));
        if (!m.Has(Signal.ZoneTemperature))
            (found ??= []).Add(new("measurement.zone_temperature_c", "is missing. If the reading was lost, leave out the whole step"));
        for (Signal signal = 0; (int)signal < Measurement.SignalCount; signal++)
        {
            if (m[signal] is { } value && SignalInfo.Of(signal) is var info && !info.Allows(value))
                (found ??= []).Add(new($"measurement.{info.Name}{(signal >= Signal.Neighbour ? $"[{signal - Signal.Neighbour}]" : "")}", info.Complaint(value)));
        }

        if (_learner?.Model.Shape.NeighbourCount is { } expected && m.NeighbourCount != expected && (m.NeighbourCount != 0 || !HasStepped))
            (found ??= []).Add(new($"measurement.{SignalInfo.NeighbourName}", $"has {m.NeighbourCount} values, but the zone's model was started with {expected}"));
        forecast?.Check(ref found);
        return found;
    }

    private static ModelShape ShapeFor(ZoneSettings settings, int neighbourCount) => new(settings.ModelName, settings.StepSeconds, neighbourCount, settings.MaxWaterFlowKgPerS);

    /// <summary>Without a sensor, the caller's forecast says who is in now, as it does for the plan.</summary>
    private static double? PeopleIn(in Measurement m, Forecast? forecast) => m.Occupancy ?? (forecast?[Signal.Occupancy] is [var first, ..] ? first : null);

    private static void ThrowIfAny(List<Violation>? violations, string parameter)
    {
        if (violations is { Count: > 0 })
            throw new ArgumentException(string.Join("; ", violations) + ".", parameter);
    }

    private (ControlMode, Command) Choose(long now, in Measurement m, Comfort comfort, Forecast? forecast, FallbackCause fallback, bool restartClock)
    {
        var zoneC = m.Or(Signal.ZoneTemperature, 0);
        if (now < _override.ExpiresUnixSeconds)
        {
            _plan.Begin(now);
            return (ControlMode.Override, new(_override.WaterFlowKgPerS, _override.InletTemperatureC, DecisionReason.Overridden));
        }

        // It takes two steps past its expiry to drop an override, since one may have a wild time.
        if (_unixSeconds >= _override.ExpiresUnixSeconds)
            Override = null;
        if (!ControllerNames.IsMpc(Settings.Controller) || fallback != FallbackCause.None)
        {
            _plan.Begin(now);
            return Settings.Controller == ControllerNames.Presence
                ? (ControlMode.Presence, Thermostat.DecideOnPresence(Settings, comfort, zoneC, m.OutdoorTemperatureC, _valve.IsOn))
                : (ControlMode.Thermostat, Thermostat.Decide(Settings, comfort.SetpointC, zoneC, m.OutdoorTemperatureC, _valve.IsOn));
        }

        var command = _learner!.Model is LagModel lags
            ? PlanEconomically(now, m, comfort, forecast, lags)
            : PlanAsPaper(now, m, forecast, (PaperModel)_learner.Model, restartClock);
        // The paper's cost gives an empty zone no weight, so its plan alone would let one freeze.
        if (_learner.Model is PaperModel && zoneC < Settings.FrostLimitC && command.WaterFlowKgPerS == 0)
            command = command with { WaterFlowKgPerS = Settings.MaxWaterFlowKgPerS, Reason = DecisionReason.FrostProtection };
        return (ControlMode.Mpc, zoneC >= Settings.MaxZoneTemperatureC ? command with { WaterFlowKgPerS = 0, Reason = DecisionReason.TooWarm } : command);
    }

    private Command PlanEconomically(long now, in Measurement m, Comfort comfort, Forecast? forecast, LagModel model)
    {
        var held = _schedule.Before(now, PeopleIn(m, forecast));
        var couldHeatMore = !_valve.IsOn || _valve.InletC < Settings.MaxInletTemperatureC || _plan.Points is not [{ Share: 1 }, { Share: 1 }, { Share: 1 }, ..];
        _cold.Book(held.Occupied && couldHeatMore ? held.LowerC - model.SmoothedZoneC : 0, Settings.StepSeconds / 3600.0, Settings.ColdAllowanceKelvinHoursPerDay);
        var reachK = EconomicPlanner.ForThisThread.Replan(_plan, now, Settings, model, LookAhead(now, Horizon.Steps(Settings.StepSeconds), m, forecast), _cold.Firmness);
        return Valve.Follow(_plan, Settings, model, reachK, _valve.IsOn, comfort.Occupied);
    }

    private Command PlanAsPaper(long now, in Measurement m, Forecast? forecast, PaperModel model, bool restartClock)
    {
        if (!restartClock && _plan.Points is [var first, ..] && now - _plan.StartUnixSeconds < Settings.Paper.ReplanMinutes * 60)
        {
            var wasOverruled = _decision.Reason is DecisionReason.MinimumTime or DecisionReason.TooWarm or DecisionReason.FrostProtection;
            var reason = !wasOverruled ? _decision.Reason : first.WaterFlowKgPerS > 0 ? DecisionReason.HoldingComfort : DecisionReason.Coasting;
            return new(first.WaterFlowKgPerS > 0 ? Settings.MaxWaterFlowKgPerS : 0, first.InletTemperatureC, reason);
        }

        return PaperPlanner.Replan(_plan, now, new(Settings, model, LookAhead(now, PaperProblem.StepsIn(Settings.StepSeconds), m, forecast)));
    }

    private Outlook LookAhead(long now, int steps, in Measurement m, Forecast? forecast)
    {
        var outlook = _learner!.LookAhead(now, steps, m, Settings, forecast);
        _schedule.Fill(outlook);
        return outlook;
    }
}
