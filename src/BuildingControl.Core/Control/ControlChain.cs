using BuildingControl.Core.Control.Alarms;
using BuildingControl.Core.Control.Validation;

namespace BuildingControl.Core.Control;

/// <summary>
/// One step, link by link: validate, learn, policy, actuation, least times, supervisor, with the alarms beside them.
/// This is the simplex pattern: the clever links may be wrong in any way, because simple ones have the last word.
/// </summary>
internal sealed class ControlChain(IActuator actuator)
{
    private readonly CommandLimiter _limiter = new();
    private readonly Supervisor _supervisor = new();
    private readonly Suspension _suspension = new();
    private readonly ChangeBudget _valveMoves = new();

    public IActuator Actuator { get; set; } = actuator;

    /// <summary>In a circuit every zone has one, and all count the same changes.</summary>
    public SourceDriver Source { get; } = new();

    public SensorValidation SensorValidation { get; } = new();

    public AlarmPanel Alarms { get; } = new();

    public EmitterProbe Probe { get; } = new();

    public Plan Plan { get; } = new();

    /// <summary>Why an MPC may not decide now, if it may not.</summary>
    public FallbackCause Objection(ZoneLearner learner) =>
        ModeSelector.Objection(SensorValidation.RoomSensor, _suspension, learner);

    /// <summary>1. Validates a step, learns from it, and sees how the last command turned out.</summary>
    /// <param name="pending">The step, with its measurement as it was sent.</param>
    /// <param name="elapsedHours">The time since the last step, however long.</param>
    /// <param name="ignored">The signals that the zone goes without.</param>
    /// <param name="learner">What the zone has learned.</param>
    public void Observe(ref PendingStep pending, double elapsedHours, SignalSet ignored, ZoneLearner learner)
    {
        ref var now = ref pending.Now;
        var sentPeople = now.Measurement.Occupancy;
        if (now.Last.Shadow)
            now.Last = OtherControl.LastCommand(now);

        now.Validity = SensorValidation.Apply(ref now, elapsedHours, ignored, learner.Expectation);
        if (now.Measurement.Occupancy != sentPeople)
            now.Comfort = now.ComfortAhead();
        var isMetered = now.Measurement.Has(Signal.WaterFlow) || now.Measurement.Has(Signal.Heat);
        now.Source = now.Source with { HeatIsGuessed = !isMetered };
        StandInForWaterSensors(ref now, learner);
        now.Measurement.SolarGainW ??= now.ForecastSunW;
        now.Reach = SourceDriver.Reach(now, Actuator.Input);

        var heatIsUnknown = now.Last.Shadow && !OtherControl.Shows(now.Sensed, now.Zone);
        var missedSteps = learner.Observe(now, elapsedHours, Alarms.NoHeat || heatIsUnknown);
        pending.Warnings = now.Validity.Warnings | Alarms.Observe(now, learner);
        if (missedSteps)
            pending.Warnings |= MeasurementWarnings.Gap;

        var measuredW = learner.Model.ReadsDeliveredHeat ? now.Measurement.DeliveredHeatW : null;
        Actuator.Observe(now, deliveredW: measuredW ?? learner.Model.Emitter.LastHeatW);
        Source.Observe(now, Actuator.Input);
        _valveMoves.Advance(now.Hours);
        _suspension.Observe(now, modelIsTrusted: learner.Objection == FallbackCause.None);
    }

    /// <summary>2. Asks the policy, or its stand-in, what the zone should get, unless a person has said so.</summary>
    public void Propose(ref PendingStep pending, ZoneLearner learner, IPolicy own, ManualOverride? manual)
    {
        if (manual is { } setpoints)
        {
            pending.ModeChoice = ModeSelector.Of(setpoints);
            pending.Intent = Intent.Of(
                new Command(setpoints.WaterFlowKgPerS, setpoints.InletTemperatureC, DecisionReason.Overridden)
            );
            return;
        }

        (var policy, pending.ModeChoice) = ModeSelector.Select(
            own,
            pending.Now,
            _suspension,
            learner,
            Alarms.CurveFallsShort
        );
        pending.Intent = policy.Decide(pending.Now, learner, Plan);
        if (!pending.Intent.HasFailed)
            return;

        pending.Intent = ThermostatPolicy.Instance.Decide(pending.Now, learner, Plan);
        pending.ModeChoice = pending.ModeChoice with
        {
            Mode = ControlMode.Thermostat,
            Fallback = FallbackCause.PlanFailed,
        };
    }

    /// <summary>Lets a test of the emitter take the proposal's place. The room may leave its band meanwhile.</summary>
    public void ProposeTest(ref PendingStep pending, bool othersAreHeldBack)
    {
        if (Probe.Decide(pending.Now, othersAreHeldBack, _limiter.MaySwitch(pending.Now)) is not { } test)
            return;

        pending.Intent = Intent.Of(test);
        pending.ModeChoice = pending.ModeChoice with { SupervisorScope = default };
    }

    /// <summary>The water that the proposal needs, or null. A valve that may stay shut has no say yet.</summary>
    public double? NeededInletC(in PendingStep pending, ZoneLearner learner)
    {
        if (pending.Intent.Heat is not { } heat)
            return pending.Intent.Setpoints.WaterFlowKgPerS > 0 ? pending.Intent.Setpoints.InletTemperatureC : null;
        return heat.NowW > 0 && pending.Now.WasOn ? Actuator.NeededInletC(heat, pending.Now, learner) : null;
    }

    /// <summary>Adds the water that the proposal wants, now and later, to what its source is asked for.</summary>
    public void AddDemand(InletDemand demand, in PendingStep pending, ZoneLearner learner)
    {
        if (pending.Intent.Heat is not { } heat)
        {
            demand.Add(pending.Now, NeededInletC(pending, learner), plan: null);
            return;
        }

        double? neededC = heat.NowW > 0 ? Actuator.NeededInletC(heat, pending.Now, learner) : null;
        demand.Add(pending.Now, neededC, pending.ModeChoice.Mode == ControlMode.Mpc ? Plan : null);
    }

    /// <summary>3. Turns the proposal into flow and inlet, and lets the supervisor overrule them.</summary>
    public void Actuate(ref PendingStep pending, ZoneLearner learner, double? sharedInletC)
    {
        ref readonly var now = ref pending.Now;
        pending.Command = pending.Intent.Heat is { } heat
            ? Actuator.Deliver(heat, now, learner, pending.HeldInletC ?? sharedInletC) with
            {
                AimC = heat.AimC,
            }
            : pending.Intent.Setpoints;
        if (pending.ModeChoice.Mode != ControlMode.Override)
            pending.Command = _limiter.KeepLeastTimes(Spare(pending, learner), now);

        Supervise(ref pending, learner);
        if (pending.ModeChoice.Mode != ControlMode.Mpc)
            Plan.Begin(now.UnixSeconds);
    }

    /// <summary>
    /// Where a valve does not shut, only cool water stops the heat. Without a meter, a hot room is the only sign.
    /// </summary>
    public bool WantsCoolWater(in PendingStep pending)
    {
        var isMetered = pending.Now.Sensed.Has(Signal.WaterFlow) || pending.Now.Sensed.Has(Signal.Heat);
        var isOverheated = (pending.Warnings & MeasurementWarnings.Overheated) != 0;
        var mayStayOpen = isMetered ? Alarms.ValveStuckOpen : isOverheated;
        return mayStayOpen && pending.Command.WaterFlowKgPerS == 0 && !pending.ModeChoice.SupervisorScope.IgnoresLimits;
    }

    /// <summary>4. Keeps to what the plant may be asked.</summary>
    public Decision Conclude(in PendingStep pending)
    {
        var command = pending.Command;

        if (WantsCoolWater(pending))
            command = command with { InletTemperatureC = pending.Now.Zone.MinInletTemperatureC };

        // To ease a held inlet would take several changes for one.
        var easesInlet = pending.ModeChoice.EasesInlet && pending.HeldInletC is null;
        command = CommandLimiter.KeepLimits(command, pending.Now, easesInlet);
        return new Decision
        {
            WaterFlowKgPerS = command.WaterFlowKgPerS,
            InletTemperatureC = command.InletTemperatureC,
            Shadow = pending.Now.Zone.Shadow,
            Mode = pending.ModeChoice.Mode,
            Reason = TrueReason(command.Reason, pending.Now),
            Fallback = pending.ModeChoice.Fallback,
            Warnings = pending.UnusedForecasts.IsEmpty
                ? pending.Warnings
                : pending.Warnings | MeasurementWarnings.ForecastUnused,
            Faults = pending.Now.Validity.Faults,
            UnusedForecasts = pending.UnusedForecasts,
        };
    }

    /// <summary>5. Takes note of the answer that is given.</summary>
    public void Commit(in Decision answer, in StepContext now)
    {
        var moves = answer.TargetTemperatureC is null
            ? answer.WaterFlowKgPerS != now.Last.WaterFlowKgPerS
            : answer.TargetTemperatureC != now.Last.TargetTemperatureC;
        if (moves && !answer.Shadow)
            _valveMoves.Spend();

        Source.Commit(answer, now, Actuator.Input);
        _limiter.NoteFlow(answer.WaterFlowKgPerS, now);
        Alarms.NoteTimes(answer.Warnings, now.UnixSeconds);
    }

    public SavedControlChain Save() =>
        new()
        {
            SensorValidation = SensorValidation.Save(),
            Actuator = Actuator.Save(),
            Supervisor = _supervisor.Save(),
            CommandLimiter = _limiter.Save(),
            Alarms = Alarms.Save(),
            Plan = Plan.Save(),
            Suspension = _suspension.Save(),
            Probe = Probe.Save(),
            Source = Source.Save(),
            ValveMoves = _valveMoves.Save(),
        };

    public void Load(SavedControlChain saved)
    {
        SensorValidation.Load(saved.SensorValidation ?? new());
        Actuator.Load(saved.Actuator ?? new());
        _supervisor.Load(saved.Supervisor ?? new());
        _limiter.Load(saved.CommandLimiter ?? new());
        Alarms.Load(saved.Alarms ?? new());
        Plan.Load(saved.Plan ?? new());
        _suspension.Load(saved.Suspension ?? new());
        Probe.Load(saved.Probe ?? new());
        Source.Load(saved.Source ?? new());
        _valveMoves.Load(saved.ValveMoves ?? new());
    }

    /// <summary>The last command stands in only for sensors that do not exist.</summary>
    private static void StandInForWaterSensors(ref StepContext now, ZoneLearner learner)
    {
        if (!learner.Model.ReadsFlow)
            now.Measurement.WaterFlowKgPerS = null;
        now.Measurement.WaterFlowKgPerS ??= now.WasBlocked ? 0 : learner.Supply.FlowKgPerS(now.Last.WaterFlowKgPerS);

        var hasLastCommand = now.Last.Mode != default;
        now.Measurement.InletTemperatureC ??= hasLastCommand ? now.Last.InletTemperatureC : null;
    }

    /// <summary>
    /// A thermostat heats on to the top of its hysteresis, and may aim at a setpoint that is yet to come.
    /// </summary>
    private static DecisionReason TrueReason(DecisionReason reason, in StepContext now)
    {
        var setpointC = now.Comfort.SetpointC;
        if (reason != DecisionReason.BelowSetpoint || now.ZoneC < setpointC)
            return reason;
        return now.ZoneC > setpointC + Thermostat.HysteresisK
            ? DecisionReason.Preheating
            : DecisionReason.HoldingComfort;
    }

    /// <summary>
    /// The command within the budgets of the source and the valve. A test of the emitter needs its own.
    /// </summary>
    private Command Spare(in PendingStep pending, ZoneLearner learner)
    {
        ref readonly var now = ref pending.Now;
        var command = pending.Command;
        if (command.Reason == DecisionReason.TestingEmitter)
            return command;

        if (pending.HeldInletC is { } heldC)
            command = command with { InletTemperatureC = heldC };
        var sparesValve = now.Zone.ValveMoveLimit is not null;
        return sparesValve ? ValveHold.Apply(command, pending.Intent.Heat, now, learner, _valveMoves) : command;
    }

    private void Supervise(ref PendingStep pending, ZoneLearner learner)
    {
        ref readonly var now = ref pending.Now;
        var isPlantsFault = IsPlantsFault(pending, learner);
        var scope = pending.ModeChoice.SupervisorScope with
        {
            SparesSource = now.Zone.InletChangeLimit is not null,
            MayOpen = now.WasOn || _limiter.MaySwitch(now),
            HeatIsMissing = Alarms.NoHeat || now.WasBlocked || now.Last.Shadow,
        };
        var veto = _supervisor.Review(ref pending.Command, now, scope);
        var isMpcsDoing = pending.ModeChoice.Mode == ControlMode.Mpc && !now.Last.Shadow;
        if (veto == Veto.None || !isMpcsDoing || _suspension.IsSunsDoing(veto))
            return;

        pending.ModeChoice = pending.ModeChoice with
        {
            Mode = ControlMode.Thermostat,
            Fallback = FallbackCause.ComfortMissed,
        };
        if (!isPlantsFault && _suspension.Count(veto, now))
            learner.Recover(now.Zone, Actuator.HasDelivered);
    }

    /// <summary>Whether something other than the MPC is known to keep the room from its band.</summary>
    private bool IsPlantsFault(in PendingStep pending, ZoneLearner learner)
    {
        ref readonly var now = ref pending.Now;
        var isCold = now.ZoneC < now.Comfort.LowerC;
        var inletMakesNoDifference =
            learner.Supply.StaysHot && pending.Command.WaterFlowKgPerS >= now.Zone.MaxWaterFlowKgPerS;
        var isAtSourceLimit = pending.Intent.Heat is { IsAtSourceLimit: true };
        var waterIsHeldCool =
            pending is { HeldInletC: { } heldC, Intent.Heat: { } heat }
            && Actuator.NeededInletC(heat, now, learner) > heldC + CommandLimiter.LeastInletMoveK;
        var lacksMeans = inletMakesNoDifference || isAtSourceLimit || waterIsHeldCool;
        return now.Validity.WindowOpen || Alarms.NoHeat || (isCold && lacksMeans);
    }
}
