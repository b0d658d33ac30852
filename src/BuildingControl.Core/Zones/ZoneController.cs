using System.Diagnostics;
using BuildingControl.Core.Control;
using BuildingControl.Core.Control.Learning;
using BuildingControl.Core.Control.Policies;
using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Planning.Economic;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Zones;

/// <summary>
/// Controls one zone. It reads no clock, so the same steps give the same decisions, and its state has a constant size.
/// Not thread-safe; different zones may run in parallel.
/// </summary>
public sealed partial class ZoneController
{
    internal const long MaxJumpSeconds = 7 * TimeSpan.SecondsPerDay;

    /// <summary>One reading speaks for no more than this much of a gap.</summary>
    private const double MostStepHours = 1;

    private const long NeverUnixSeconds = long.MinValue;

    private static readonly ManualOverride NoOverride = new(
        WaterFlowKgPerS: 0,
        InletTemperatureC: 0,
        ExpiresUnixSeconds: NeverUnixSeconds
    );

    private readonly ControlChain _chain = new();
    private readonly ColdAccount _cold = new();
    private readonly SetbackRecord _setbacks = new();
    private readonly OptimumStart _start = new();
    private readonly CurveTrim _trim = new();
    private ComfortSchedule _schedule;
    private ZoneLearner? _learner; // Made at the first step, which tells how many neighbours there are.
    private ManualOverride _override = NoOverride;
    private long _unixSeconds = NeverUnixSeconds;
    private Decision _decision;

    /// <summary>Starts a zone that knows nothing yet.</summary>
    /// <exception cref="ArgumentException">The settings are not allowed; the message names each field.</exception>
    public ZoneController(ZoneSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ThrowIfAny(SettingsCheck.FindViolations(settings), nameof(settings));
        Settings = settings;
        _schedule = new ComfortSchedule(settings);
        Policy = PolicyFor(settings);
    }

    /// <summary>The zone's settings.</summary>
    public ZoneSettings Settings { get; private set; }

    /// <summary>What decides while nothing speaks against it.</summary>
    internal IPolicy Policy { get; set; }

    /// <summary>Takes the measurement at a time, and decides the interval that follows.</summary>
    /// <param name="time">Later than the last step's, by 7 days at most. It counts in whole seconds.</param>
    /// <param name="measurement">At least the zone temperature, unless it says that the sensor is lost.</param>
    /// <param name="forecast">What is known ahead, if anything.</param>
    /// <param name="restartClock">Allows any time. The model is kept, and nothing is learned across the jump.</param>
    /// <exception cref="ArgumentException">
    /// The step is not allowed; the message names each field. Nothing has changed.
    /// </exception>
    public Decision Step(
        DateTimeOffset time,
        in Measurement measurement,
        Forecast? forecast = null,
        bool restartClock = false
    )
    {
        var now = time.ToUnixTimeSeconds();
        ThrowIfAny(FindViolations(now, measurement, forecast), nameof(measurement));
        if (!restartClock && HasStepped && !FollowsLastStep(now))
        {
            throw new ArgumentOutOfRangeException(
                nameof(time),
                time,
                "Must be after the last step, by 7 days at most, unless the clock restarts."
            );
        }

        return StepChecked(now, measurement, forecast, restartClock);
    }

    internal Decision StepChecked(long now, in Measurement measurement, Forecast? forecast, bool restartClock)
    {
        var draft = Observe(now, measurement, forecast, restartClock, circuitSource: null);
        Propose(ref draft);
        Actuate(ref draft, sharedInletC: null);
        return Conclude(draft);
    }

    /// <summary>The first of a step's four phases, which a circuit takes with all its zones in turn.</summary>
    internal Draft Observe(
        long now,
        in Measurement measurement,
        Forecast? forecast,
        bool restartClock,
        HeatSource? circuitSource
    )
    {
        var restarts = restartClock || !HasStepped;
        var elapsedHours = restarts ? 0 : (double)(now - _unixSeconds) / TimeSpan.SecondsPerHour;
        var halfStepSeconds = Settings.StepSeconds / 2;
        _learner ??= new ZoneLearner(ShapeFor(Settings, measurement.NeighbourCount), Settings.Emitter);
        var source = circuitSource ?? new HeatSource(HeatPumpMap.Of(Settings.HeatPump), _learner.Cop);
        var draft = new Draft
        {
            Now = new Situation
            {
                UnixSeconds = now,
                Hours = Math.Min(elapsedHours, MostStepHours),
                Restarts = restarts,
                Zone = Settings,
                Schedule = _schedule,
                Comfort = _schedule.At(now + halfStepSeconds, ComfortSchedule.PeopleIn(measurement, forecast)),
                Sent = measurement,
                Measurement = measurement,
                Forecast = forecast,
                Last = _decision,
                Source = source,
                WasBlocked = UtilityBlock.HeldBefore(Settings, now),
            },
        };
        _chain.Observe(ref draft, elapsedHours, _learner, Policy);
        return draft;
    }

    internal void Propose(ref Draft draft) =>
        _chain.Propose(ref draft, _learner!, Policy, ManualCommand(draft.Now.UnixSeconds));

    internal double? NeededInletC(in Draft draft) => _chain.NeededInletC(draft, _learner!);

    internal void Actuate(ref Draft draft, double? sharedInletC) => _chain.Actuate(ref draft, _learner!, sharedInletC);

    internal Decision Conclude(in Draft draft)
    {
        _decision = _chain.Conclude(draft);
        _unixSeconds = draft.Now.UnixSeconds;
        return _decision;
    }

    private static ModelShape ShapeFor(ZoneSettings settings, int neighbourCount) =>
        new(settings.ModelName, settings.StepSeconds, neighbourCount, settings.MaxWaterFlowKgPerS);

    private IPolicy PolicyFor(ZoneSettings settings) =>
        settings.Controller switch
        {
            ControllerNames.Thermostat => ThermostatPolicy.Instance,
            ControllerNames.Presence => new PresencePolicy(),
            ControllerNames.Timer => new TimerPolicy(_start),
            ControllerNames.Steady => new SteadyPolicy(_start, _trim),
            ControllerNames.Mpc => new EconomicPolicy(_cold, _setbacks, new LearningPolicy(new(_start, _trim))),
            ControllerNames.MpcLrm or ControllerNames.MpcNrm => new PaperPolicy(),
            var name => throw new UnreachableException($"{nameof(PolicyFor)} has no policy for \"{name}\"."),
        };

    private Command? ManualCommand(long now)
    {
        if (now < _override.ExpiresUnixSeconds)
            return new Command(_override.WaterFlowKgPerS, _override.InletTemperatureC, DecisionReason.Overridden);

        // It takes two steps past its expiry to drop an override, since one may have a wild time.
        if (_unixSeconds >= _override.ExpiresUnixSeconds)
            Override = null;
        return null;
    }
}
