namespace BuildingControl.Core.Control.Context;

/// <summary>
/// The control that runs a plant while its zone is in shadow mode. Its commands are read off the water's sensors, and
/// take the place of the zone's own advice.
/// </summary>
internal static class OtherControl
{
    /// <summary>Less than this share of the full flow is a meter's offset.</summary>
    private const double LeastFlowShare = 0.02;

    /// <summary>So is less heat than the full flow gives when it cools this much.</summary>
    private const double LeastCoolingK = 0.1;

    /// <summary>Whether the sensors show if water ran. A room without a valve gets whatever the inlet shows.</summary>
    public static bool Shows(in Measurement sensed, ZoneSettings zone) =>
        sensed.Has(Signal.WaterFlow)
        || sensed.Has(Signal.Heat)
        || (zone.Valve == ValveKind.None && sensed.Has(Signal.InletTemperature));

    /// <summary>It claims no more than to hold the room, so no reading is expected to move for it.</summary>
    public static Decision LastCommand(in StepContext now) =>
        now.Last with
        {
            WaterFlowKgPerS = FlowKgPerS(now.Sensed, now.Zone),
            InletTemperatureC = now.Sensed.InletTemperatureC ?? LikelyInletC(now),
            Mode = ControlMode.Steady,
            Reason = DecisionReason.HoldingComfort,
            Fallback = FallbackCause.None,
        };

    public static double FlowKgPerS(in Measurement sensed, ZoneSettings zone)
    {
        var fullKgPerS = zone.MaxWaterFlowKgPerS;
        if (sensed.WaterFlowKgPerS is { } flowKgPerS)
            return flowKgPerS > LeastFlowShare * fullKgPerS ? flowKgPerS : 0;
        if (sensed.HeatW is { } heatW)
            return heatW > LeastCoolingK * fullKgPerS * Physics.WaterJPerKgK ? fullKgPerS : 0;
        return Shows(sensed, zone) ? fullKgPerS : 0;
    }

    private static double LikelyInletC(in StepContext now) =>
        Math.Clamp(now.CurveC, now.Zone.MinInletTemperatureC, now.Zone.MaxInletTemperatureC);
}
