using BuildingControl.Core.Control.Actuation;
using BuildingControl.Core.Control.Alarms;
using BuildingControl.Core.Control.Learning;
using BuildingControl.Core.Control.Policies;
using BuildingControl.Core.Control.Safety;
using BuildingControl.Core.Control.Screening;
using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control;

/// <summary>
/// One step, link by link: screen, learn, policy, actuation, supervisor, guard, with the alarms beside them.
/// This is the simplex pattern: the clever links may be wrong in any way, because simple ones have the last word.
/// </summary>
internal sealed class ControlChain
{
    private readonly Actuator _actuator = new();
    private readonly Supervisor _supervisor = new();
    private bool _onProbation;

    public Screen Screen { get; } = new();

    public Guard Guard { get; } = new();

    public AlarmPanel Alarms { get; } = new();

    public Plan Plan { get; } = new();

    /// <summary>Why an MPC may not decide now, if it may not.</summary>
    public FallbackCause Objection(ZoneLearner learner)
    {
        if (Screen.RoomSensor != SensorHealth.Sound)
            return FallbackCause.SensorStuck;
        return _onProbation ? FallbackCause.ComfortMissed : learner.Objection;
    }

    /// <summary>1. Screens a step, learns from it, and sees how the last command turned out.</summary>
    /// <param name="draft">The step, with its measurement as it was sent.</param>
    /// <param name="elapsedHours">The time since the last step, however long.</param>
    /// <param name="learner">What the zone has learned.</param>
    /// <param name="own">The zone's own policy.</param>
    public void Observe(ref Draft draft, double elapsedHours, ZoneLearner learner, IPolicy own)
    {
        // Only an MPC does without a dead reading: a thermostat has nothing else to go by.
        ref var now = ref draft.Now;
        now.Findings = Screen.Apply(ref now, elapsedHours, learner.Expectation);
        StandInForWaterSensors(ref now, learner);
        if (IsBlind(now) && own.Mode == ControlMode.Mpc)
            now.Measurement.ZoneTemperatureC = null;

        var missedSteps = learner.Observe(now, Alarms.NoHeat);
        draft.Warnings = now.Findings.Warnings | Alarms.Observe(now, learner);
        if (missedSteps)
            draft.Warnings |= MeasurementWarnings.Gap;

        ObserveOutcome(now, learner);
    }

    /// <summary>2. Asks the policy, or its stand-in, what the zone should get, unless a person has said so.</summary>
    public void Propose(ref Draft draft, ZoneLearner learner, IPolicy own, Command? manual)
    {
        if (manual is { } setpoints)
        {
            draft.Intent = Intent.Of(setpoints);
            draft.Decider = new Decider(
                ControlMode.Override,
                FallbackCause.None,
                EasesInlet: false,
                IsSupervised: false
            );
            return;
        }

        ref readonly var now = ref draft.Now;
        var isMpc = own.Mode == ControlMode.Mpc;
        var fallback = isMpc || now.Measurement.ZoneSensorLost ? Objection(learner) : FallbackCause.None;
        var policy = fallback switch
        {
            FallbackCause.None => own,
            FallbackCause.SensorStuck => WeatherPolicy.Instance,
            FallbackCause.ModelUntrained => own.WhileLearning,
            _ => ThermostatPolicy.Instance,
        };

        // A stand-in takes over without warning, and must not make the inlet jump.
        var easesInlet = own.EasesInlet || policy != own;
        draft.Intent = policy.Decide(now, learner, Plan);
        draft.Decider = new Decider(policy.Mode, fallback, easesInlet, IsSupervised: isMpc && !IsBlind(now));
    }

    /// <summary>The water that the proposal needs, or null. A valve that may stay shut has no say yet.</summary>
    public double? NeededInletC(in Draft draft, ZoneLearner learner)
    {
        if (draft.Intent.Heat is not { } heat)
            return draft.Intent.Setpoints.WaterFlowKgPerS > 0 ? draft.Intent.Setpoints.InletTemperatureC : null;

        return heat.NowW > 0 && draft.Now.WasOn
            ? _actuator.NeededInletC(heat, draft.Now, learner.Model.Emitter, learner.Supply)
            : null;
    }

    /// <summary>3. Turns the proposal into flow and inlet, and lets the supervisor overrule them.</summary>
    public void Actuate(ref Draft draft, ZoneLearner learner, double? sharedInletC)
    {
        draft.Command = draft.Intent.Heat is { } heat
            ? _actuator.Deliver(heat, draft.Now, learner.Model.Emitter, learner.Supply, sharedInletC)
            : draft.Intent.Setpoints;
        if (draft.Decider.IsSupervised)
            Supervise(ref draft, learner);

        if (draft.Decider.Mode != ControlMode.Mpc)
            Plan.Begin(draft.Now.UnixSeconds);
    }

    /// <summary>4. Keeps to the zone's limits.</summary>
    public Decision Conclude(in Draft draft)
    {
        var command = Guard.Pass(draft.Command, draft.Now, draft.Decider.EasesInlet);
        return new Decision
        {
            WaterFlowKgPerS = command.WaterFlowKgPerS,
            InletTemperatureC = command.InletTemperatureC,
            Mode = draft.Decider.Mode,
            Reason = command.Reason,
            Fallback = draft.Decider.Fallback,
            Warnings = draft.Warnings,
        };
    }

    public SavedControlChain Save() =>
        new()
        {
            Screen = Screen.Save(),
            Actuator = _actuator.Save(),
            Supervisor = _supervisor.Save(),
            Guard = Guard.Save(),
            Alarms = Alarms.Save(),
            Plan = Plan.Save(),
            OnProbation = _onProbation,
        };

    public void Load(SavedControlChain saved)
    {
        Screen.Load(saved.Screen ?? new());
        _actuator.Load(saved.Actuator ?? new());
        _supervisor.Load(saved.Supervisor ?? new());
        Guard.Load(saved.Guard ?? new());
        Alarms.Load(saved.Alarms ?? new());
        Plan.Load(saved.Plan ?? new());
        _onProbation = saved.OnProbation;
    }

    private static bool IsBlind(in Situation now) => now.Findings.RoomSensor == SensorHealth.Dead;

    /// <summary>The last command stands in only for sensors that do not exist.</summary>
    private static void StandInForWaterSensors(ref Situation now, ZoneLearner learner)
    {
        if (!learner.Model.ReadsFlow)
            now.Measurement.WaterFlowKgPerS = null;

        now.Measurement.WaterFlowKgPerS ??= now.WasBlocked ? 0 : learner.Supply.FlowKgPerS(now.Last.WaterFlowKgPerS);
        var hasLastCommand = now.Last.Mode != default;
        now.Measurement.InletTemperatureC ??= hasLastCommand ? now.Last.InletTemperatureC : null;
    }

    private void ObserveOutcome(in Situation now, ZoneLearner learner)
    {
        var measuredW = learner.Model.ReadsDeliveredHeat ? now.Measurement.DeliveredHeatW : null;
        var deliveredW = measuredW ?? learner.Model.Emitter.LastHeatW;
        _actuator.Observe(now, deliveredW);
        if (!IsBlind(now))
            _supervisor.Observe(now, Alarms.NoHeat || now.WasBlocked);

        var hasEarnedControlBack = !_supervisor.IsSuspending && learner.Objection == FallbackCause.None;
        if (hasEarnedControlBack)
            _onProbation = false;
    }

    private void Supervise(ref Draft draft, ZoneLearner learner)
    {
        ref readonly var now = ref draft.Now;
        var mpcHasDecided = draft.Decider.Fallback == FallbackCause.None;
        var inletMakesNoDifference =
            learner.Supply.StaysHot
            && draft.Command.WaterFlowKgPerS >= now.Zone.MaxWaterFlowKgPerS
            && now.ZoneC < now.Comfort.LowerC;
        var lacksHeat =
            Alarms.NoHeat || (draft.Intent.Heat is { IsAtSourceLimit: true } && now.ZoneC < now.Comfort.LowerC);
        var excused = !mpcHasDecided || now.Findings.WindowOpen || lacksHeat || inletMakesNoDifference;
        var ruling = _supervisor.Review(ref draft.Command, now, excused);
        if (ruling == Ruling.Suspended)
        {
            _onProbation = true;
            learner.Recover(now.Zone, _actuator.HasDelivered);
        }

        if (ruling != Ruling.Passed && mpcHasDecided)
        {
            draft.Decider = draft.Decider with
            {
                Mode = ControlMode.Thermostat,
                Fallback = FallbackCause.ComfortMissed,
            };
        }
    }
}
