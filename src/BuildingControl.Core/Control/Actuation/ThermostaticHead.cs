namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// Opens and shuts a thermostatic head by its target. The head's own sensor sits on the radiator and misreads the room
/// by kelvins, so at a target near the setpoint nobody knows how far it is open. A plan would then take a throttled
/// radiator for a weak one, and ask for ever hotter water.
/// </summary>
internal static class ThermostaticHead
{
    /// <summary>
    /// A head is open at a target this far above the room's upper limit, and still guards that roughly.
    /// </summary>
    private const double OpeningK = 2;

    /// <summary>It is shut this far below the band, and still guards against worse cold.</summary>
    private const double ShuttingK = 3;

    private const double ResolutionK = 0.5;
    private const double LeastTargetC = 5;
    private const double MostTargetC = 30;

    /// <summary>
    /// The target for a command. While the room's own sensor is dead, the head's is the best there is.
    /// </summary>
    public static double TargetC(in Command command, in StepContext now)
    {
        if (now.Validity.RoomSensor == SensorHealth.Dead && command.AimC is { } aimC)
            return Settable(aimC);
        if (command.WaterFlowKgPerS > 0)
            return Settable(now.Zone.MaxZoneTemperatureC + OpeningK);

        // A shut head is not written to again unless it might open.
        var shutC = Settable(Math.Max(now.Zone.FrostLimitC, now.Comfort.LowerC - ShuttingK));
        var lastC = now.Last.TargetTemperatureC ?? double.PositiveInfinity;
        var staysShut =
            lastC <= Math.Max(shutC, now.ZoneC - Physics.ProportionalBandK) && lastC >= now.Zone.FrostLimitC;
        return staysShut && !now.WasOn ? lastC : shutC;
    }

    private static double Settable(double targetC) =>
        Math.Clamp(ResolutionK * Math.Round(targetC / ResolutionK), LeastTargetC, MostTargetC);
}
