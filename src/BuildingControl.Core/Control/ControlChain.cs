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

    /// <summary>Decides a step.</summary>
    /// <param name="now">The step, with its measurement as it was sent.</param>
    /// <param name="elapsedHours">The time since the last step, however long.</param>
    /// <param name="learner">What the zone has learned.</param>
    /// <param name="own">The zone's own policy.</param>
    /// <param name="manual">What a manual override sets, if one holds.</param>
    public Decision Step(Situation now, double elapsedHours, ZoneLearner learner, IPolicy own, Command? manual)
    {
        // 1. Screen. Only an MPC does without a dead reading: a thermostat has nothing else to go by.
        now.Findings = Screen.Apply(ref now, elapsedHours, learner.Expectation);
        StandInForWaterSensors(ref now, learner);
        if (IsBlind(now) && own.Mode == ControlMode.Mpc)
            now.Measurement.ZoneTemperatureC = null;

        // 2. Learn, and see how the last command turned out.
        var missedSteps = learner.Observe(now, Alarms.NoHeat);
        var warnings = now.Findings.Warnings | Alarms.Observe(now, learner);
        if (missedSteps)
            warnings |= MeasurementWarnings.Gap;
        ObserveOutcome(now, learner);

        // 3. Decide, unless a person has.
        var choice = manual is { } setpoints
            ? new Choice(setpoints, ControlMode.Override, FallbackCause.None, EasesInlet: false)
            : Decide(now, learner, own);
        if (choice.Mode != ControlMode.Mpc)
            Plan.Begin(now.UnixSeconds);

        // 4. Keep to the zone's limits.
        var command = Guard.Pass(choice.Command, now, choice.EasesInlet);
        return new Decision
        {
            WaterFlowKgPerS = command.WaterFlowKgPerS,
            InletTemperatureC = command.InletTemperatureC,
            Mode = choice.Mode,
            Reason = command.Reason,
            Fallback = choice.Fallback,
            Warnings = warnings,
        };
    }

    /// <summary>The links that format 1 did not have.</summary>
    public void TransferSafeguards(StateArchive archive)
    {
        _actuator.Transfer(archive);
        _supervisor.Transfer(archive);
        Alarms.Transfer(archive);
        archive.Value(ref _onProbation);
    }

    private static bool IsBlind(in Situation now) => now.Findings.RoomSensor == SensorHealth.Dead;

    /// <summary>The last command stands in only for sensors that do not exist.</summary>
    private static void StandInForWaterSensors(ref Situation now, ZoneLearner learner)
    {
        if (!learner.Model.ReadsFlow)
            now.Measurement.WaterFlowKgPerS = null;

        now.Measurement.WaterFlowKgPerS ??= learner.Supply.FlowKgPerS(now.Last.WaterFlowKgPerS);
        var hasLastCommand = now.Last.Mode != default;
        now.Measurement.InletTemperatureC ??= hasLastCommand ? now.Last.InletTemperatureC : null;
    }

    private void ObserveOutcome(in Situation now, ZoneLearner learner)
    {
        var measuredW = learner.Model.ReadsDeliveredHeat ? now.Measurement.DeliveredHeatW : null;
        var deliveredW = measuredW ?? learner.Model.Emitter.LastHeatW;
        _actuator.Observe(now, deliveredW);
        if (!IsBlind(now))
            _supervisor.Observe(now, Alarms.NoHeat);

        var hasEarnedControlBack = !_supervisor.IsSuspending && learner.Objection == FallbackCause.None;
        if (hasEarnedControlBack)
            _onProbation = false;
    }

    private Choice Decide(in Situation now, ZoneLearner learner, IPolicy own)
    {
        var isMpc = own.Mode == ControlMode.Mpc;
        var fallback = isMpc || now.Measurement.ZoneSensorLost ? Objection(learner) : FallbackCause.None;
        var policy = fallback switch
        {
            FallbackCause.None => own,
            FallbackCause.SensorStuck => WeatherPolicy.Instance,
            _ => ThermostatPolicy.Instance,
        };

        var intent = policy.Decide(now, learner, Plan);
        var command = intent.Heat is { } heat
            ? _actuator.Deliver(heat, now, learner.Model.Emitter, learner.Supply)
            : intent.Setpoints;

        // A stand-in takes over without warning, and must not make the inlet jump.
        var isStandIn = policy != own;
        var choice = new Choice(command, policy.Mode, fallback, EasesInlet: own.EasesInlet || isStandIn);
        var isSupervised = isMpc && !IsBlind(now);
        return isSupervised ? Supervise(choice, now, learner) : choice;
    }

    private Choice Supervise(Choice choice, in Situation now, ZoneLearner learner)
    {
        var command = choice.Command;
        var mpcHasDecided = choice.Fallback == FallbackCause.None;
        var inletMakesNoDifference =
            learner.Supply.StaysHot
            && command.WaterFlowKgPerS >= now.Zone.MaxWaterFlowKgPerS
            && now.ZoneC < now.Comfort.LowerC;
        var excused = !mpcHasDecided || now.Findings.WindowOpen || Alarms.NoHeat || inletMakesNoDifference;
        var ruling = _supervisor.Review(ref command, now, excused);
        if (ruling == Ruling.Suspended)
        {
            _onProbation = true;
            learner.Recover(now.Zone, _actuator.HasDelivered);
        }

        if (ruling == Ruling.Passed || !mpcHasDecided)
            return choice with { Command = command };
        return new Choice(command, ControlMode.Thermostat, FallbackCause.ComfortMissed, choice.EasesInlet);
    }

    private readonly record struct Choice(Command Command, ControlMode Mode, FallbackCause Fallback, bool EasesInlet);
}
