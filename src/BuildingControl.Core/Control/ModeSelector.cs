namespace BuildingControl.Core.Control;

/// <summary>Who decides a step, and why not the zone's own controller.</summary>
/// <param name="Mode">Who decides.</param>
/// <param name="Fallback">Why the zone's controller does not, if it should.</param>
/// <param name="EasesInlet">Whether the limiter limits the rate of the inlet.</param>
/// <param name="SupervisorScope">What the supervisor keeps.</param>
internal readonly record struct ModeChoice(
    ControlMode Mode,
    FallbackCause Fallback,
    bool EasesInlet,
    SupervisorScope SupervisorScope
);

/// <summary>Chooses between a zone's own policy and its stand-ins.</summary>
internal static class ModeSelector
{
    /// <summary>Why an MPC may not decide, if it may not.</summary>
    public static FallbackCause Objection(SensorHealth roomSensor, Suspension suspension, ZoneLearner learner)
    {
        if (roomSensor != SensorHealth.Sound)
            return FallbackCause.SensorStuck;
        return suspension.Holds ? FallbackCause.ComfortMissed : learner.Objection;
    }

    public static ModeChoice Of(ManualOverride manual) =>
        new(
            ControlMode.Override,
            FallbackCause.None,
            EasesInlet: false,
            new SupervisorScope { IgnoresLimits = manual.IgnoresLimits }
        );

    public static (IPolicy Policy, ModeChoice ModeChoice) Select(
        IPolicy own,
        in StepContext now,
        Suspension suspension,
        ZoneLearner learner,
        bool curveFallsShort
    )
    {
        var roomSensor = now.Validity.RoomSensor;
        var isMpc = own.Mode == ControlMode.Mpc;
        var isBlind = roomSensor == SensorHealth.Dead;
        var fallback =
            isMpc || isBlind || now.Validity.ReadingIsOverdue
                ? Objection(roomSensor, suspension, learner)
                : FallbackCause.None;
        var lacksOnlyHeat = fallback == FallbackCause.ModelUntrained && learner.PredictsWithoutHeat(now);
        if (lacksOnlyHeat && own.KeepsBandWithoutHeat(now, learner))
            fallback = FallbackCause.None;

        var policy = fallback switch
        {
            FallbackCause.None => own,
            FallbackCause.SensorStuck => WeatherPolicy.Instance,
            FallbackCause.ModelUntrained => own.WhileLearning,
            _ => ThermostatPolicy.Instance,
        };

        var scope = new SupervisorScope
        {
            KeepsBand = !isBlind && (isMpc || curveFallsShort || now.Zone.InletChangeLimit is not null),
            CurveFallsShort = curveFallsShort && !isMpc,
            KeepsNearSetpoint = isMpc && roomSensor == SensorHealth.Sound && !MayStoreHeat(now, learner),
        };

        // A stand-in takes over without warning, and must not make the inlet jump.
        var easesInlet = own.EasesInlet || policy != own;
        return (policy, new ModeChoice(policy.Mode, fallback, easesInlet, scope));
    }

    private static bool MayStoreHeat(in StepContext now, ZoneLearner learner) =>
        now.Zone.HeatPump is not null
        || ControllerNames.IsPaperMpc(now.Zone.Controller)
        || learner.PricesRewardStoring(now.Forecast);
}
