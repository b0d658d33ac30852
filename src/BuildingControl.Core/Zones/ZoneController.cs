using System.Diagnostics.CodeAnalysis;
using BuildingControl.Core.Control;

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

    private readonly ControlChain _chain;
    private readonly OverrideTimer _override = new();

    private readonly KeptForecast _forecast;
    private PolicyParts _parts;
    private ComfortSchedule _schedule;
    private SignalSet _ignored;
    private ZoneLearner? _learner; // Made at the first step, which tells how many neighbours there are.

    private long _unixSeconds = NeverUnixSeconds;
    private Decision _decision;
    private bool _isLimitedForScreed;

    /// <summary>Starts a zone that knows nothing yet.</summary>
    /// <exception cref="ArgumentException">The settings are not allowed; the message names each field.</exception>
    public ZoneController(ZoneSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ThrowIfAny(Registry.FindViolations(settings), nameof(settings));
        _parts = new PolicyParts(
            Registry.CreateActuator(settings.Actuator),
            new ColdAccount(),
            new OptimumStart(),
            new CurveTrim()
        );
        _chain = new ControlChain(_parts.Actuator);
        _forecast = new KeptForecast(settings.StepSeconds);
        Adopt(settings);
    }

    /// <summary>The zone's settings.</summary>
    public ZoneSettings Settings { get; private set; }

    /// <summary>The same, with the inlet limits that hold now.</summary>
    internal ZoneSettings InForce { get; private set; }

    /// <summary>Whether the zone's emitter may be a screed that hot water would harm.</summary>
    internal bool ProtectsScreed =>
        Settings is { ProtectScreed: true, MaxInletTemperatureC: > ZoneLimits.ScreedInletC }
        && !_chain.Probe.RulesOutScreed;

    /// <summary>Whether the zone lacks heat because its water is limited for a screed.</summary>
    internal bool IsHeldBack => _isLimitedForScreed && _chain.Probe.IsHeldBack;

    /// <summary>Whether its source has few settings, or may change only so often.</summary>
    internal bool HoldsInlet { get; private set; }

    /// <summary>What decides while nothing speaks against it.</summary>
    internal IPolicy Policy { get; set; }

    /// <summary>Takes the measurement at a time, and decides the interval that follows.</summary>
    /// <param name="time">Later than the last step's, by 7 days at most. It counts in whole seconds.</param>
    /// <param name="measurement">In the zone's first step at least its temperature, unless the sensor is lost.</param>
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

        return StepChecked(now, new ZoneInput(measurement, forecast, restartClock));
    }

    internal Decision StepChecked(long now, in ZoneInput input)
    {
        LimitInlet(forScreed: ProtectsScreed);
        var pending = Observe(now, input, circuitSource: null);
        Propose(ref pending, othersAreHeldBack: false);
        var decision = HoldsInlet ? DecideWithHeldInlet(ref pending) : DecideWithAnyInlet(ref pending);
        return Commit(input.Answered ?? decision, pending);
    }

    /// <summary>Sets the inlet limits of the coming step.</summary>
    internal void LimitInlet(bool forScreed)
    {
        if (forScreed == _isLimitedForScreed)
            return;

        var before = InForce;
        _isLimitedForScreed = forScreed;
        InForce = forScreed ? Settings.ForScreed() : Settings;
        _learner?.Supply.Rebase(before, InForce);
    }

    /// <summary>The first of a step's phases, which a circuit takes with all its zones in turn.</summary>
    internal PendingStep Observe(long now, in ZoneInput input, HeatSource? circuitSource)
    {
        var restarts = input.RestartClock || !HasStepped;
        var elapsedHours = restarts ? 0 : (double)(now - _unixSeconds) / TimeSpan.SecondsPerHour;
        _learner ??= NewLearner(ShapeFor(Settings, input.Measurement.NeighbourCount));
        if (now < _unixSeconds)
            _forecast.Clear();

        var forecastSunW = _forecast.SolarGainBeforeW(now);
        var pending = new PendingStep
        {
            UnusedForecasts = _forecast.Advance(now, input.Forecast),
            Now = new StepContext
            {
                UnixSeconds = now,
                Hours = Math.Min(elapsedHours, MostStepHours),
                Restarts = restarts,
                Zone = InForce,
                IsLimitedForScreed = _isLimitedForScreed,
                Schedule = _schedule,
                Sensed = input.Measurement,
                Measurement = input.Measurement,
                Forecast = _forecast,
                ForecastSunW = _ignored.Contains(Signal.SolarGain) ? null : forecastSunW,
                Last = _decision,
                Source = circuitSource ?? new HeatSource(HeatPumpMap.Of(Settings.HeatPump), _learner.Cop),
                WasBlocked = UtilityBlock.HeldBefore(Settings, now) || circuitSource is { WasPaused: true },
            },
        };
        pending.Now.Comfort = pending.Now.ComfortAhead();
        _chain.Observe(ref pending, elapsedHours, _ignored, _learner);
        if (_isLimitedForScreed)
            _chain.Probe.Observe(pending.Now, heatIsMissing: _chain.Alarms.NoHeat);
        if (input.Forecast is { } sent)
            NoteUnused(ref pending, sent);
        return pending;
    }

    internal void Propose(ref PendingStep pending, bool othersAreHeldBack)
    {
        var manual = _override.Observe(pending.Now, HasStepped ? _unixSeconds : null);
        _chain.Propose(ref pending, _learner!, Policy, manual);
        if (ProtectsScreed && manual is null && !Settings.Shadow)
            _chain.ProposeTest(ref pending, othersAreHeldBack);
    }

    internal double? NeededInletC(in PendingStep pending) => _chain.NeededInletC(pending, _learner!);

    internal void AddDemand(InletDemand demand, in PendingStep pending) => _chain.AddDemand(demand, pending, _learner!);

    internal HeldInlet ChooseInlet(InletDemand demand, in PendingStep pending) =>
        _chain.Source.Choose(pending.Now, _chain.Actuator.Input, demand, _learner!);

    internal void Actuate(ref PendingStep pending, double? sharedInletC) =>
        _chain.Actuate(ref pending, _learner!, sharedInletC);

    internal bool WantsCoolWater(in PendingStep pending) => _chain.WantsCoolWater(pending);

    internal Decision Conclude(in PendingStep pending) => _chain.Conclude(pending);

    internal SourceCommand Drive(SourceCommand wanted, HeldInlet chosen, InletDemand demand, in PendingStep pending) =>
        _chain.Source.Drive(wanted, chosen, pending.Now, _chain.Actuator.Input, demand);

    /// <summary>
    /// Ends a step with the answer that is given, which need not be the one that the zone has concluded.
    /// </summary>
    internal Decision Commit(in Decision answer, in PendingStep pending)
    {
        _chain.Commit(answer, pending.Now);
        _decision = answer;
        _unixSeconds = pending.Now.UnixSeconds;
        return answer;
    }

    private static ModelShape ShapeFor(ZoneSettings settings, int neighbourCount) =>
        new(settings.ModelName, settings.StepSeconds, neighbourCount, settings.MaxWaterFlowKgPerS);

    private static ThermalModel NewModel(ModelShape shape, EmitterKind emitter)
    {
        var model = Registry.CreateModel(shape);
        model.Emitter.Reset(emitter);
        return model;
    }

    private static SourceCommand WantedOfSource(in Decision own) =>
        new(own.InletTemperatureC, PumpOn: own.WaterFlowKgPerS > 0);

    private Decision DecideWithAnyInlet(ref PendingStep pending)
    {
        Actuate(ref pending, sharedInletC: null);
        var own = Conclude(pending);
        return JointAnswer.Of(own, WantedOfSource(own), pending);
    }

    private Decision DecideWithHeldInlet(ref PendingStep pending)
    {
        var demand = InletDemand.Begin();
        AddDemand(demand, pending);
        var chosen = ChooseInlet(demand, pending);
        pending.HeldInletC = chosen.InletC;
        Actuate(ref pending, sharedInletC: null);
        var own = Conclude(pending);
        return JointAnswer.Of(own, Drive(WantedOfSource(own), chosen, demand, pending), pending);
    }

    private ZoneLearner NewLearner(ModelShape shape) => new(NewModel(shape, Settings.Emitter), Settings.Tuning);

    [MemberNotNull(nameof(Settings), nameof(InForce), nameof(Policy), nameof(_schedule))]
    private void Adopt(ZoneSettings settings)
    {
        Settings = settings;
        InForce = _isLimitedForScreed ? settings.ForScreed() : settings;
        Policy = Registry.CreatePolicy(settings.Controller, _parts);
        HoldsInlet = SourceDriver.IsNeeded(settings, _parts.Actuator.Input);
        _schedule = new ComfortSchedule(settings);
        _ignored = SignalSet.Named(settings.IgnoredSignals);
    }

    private bool StandsInForSensor(Signal signal) => signal == Signal.SolarGain && !_ignored.Contains(signal);

    /// <summary>Prices count in the cost, and people in the comfort, under every controller.</summary>
    private void NoteUnused(ref PendingStep pending, Forecast sent)
    {
        ref var unused = ref pending.UnusedForecasts;
        foreach (var signal in Forecast.Signals)
        {
            if (sent[signal].Count == 0 || signal == Signal.Occupancy || unused.OutOfReach.Contains(signal))
                continue;

            if (Policy.Mode != ControlMode.Mpc)
                unused.Unplanned = unused.Unplanned.With(signal);
            else if (!pending.Now.Measurement.Has(signal) && !StandsInForSensor(signal))
                unused.Unmeasured = unused.Unmeasured.With(signal);
        }
    }
}
