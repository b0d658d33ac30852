namespace BuildingControl.Core.Control;

/// <summary>A zone's decision together with its source's.</summary>
internal static class JointAnswer
{
    /// <summary>The decision with what the source is told, and with the flow that the room then gets.</summary>
    public static Decision Of(Decision own, in SourceCommand source, in PendingStep pending)
    {
        ref readonly var now = ref pending.Now;
        var joined = own with
        {
            InletTemperatureC = source.InletC,
            CurveOffsetK = source.CurveOffsetK,
            SgReady = source.SgReady,
        };
        if (now.Zone.Valve == ValveKind.Thermostatic)
            return joined with { TargetTemperatureC = ThermostaticHead.TargetC(pending.Command, now) };
        if (now.Zone.Valve != ValveKind.None || source.PumpOn == (own.WaterFlowKgPerS > 0))
            return joined;

        var reason = source.PumpOn ? DecisionReason.SharingWater : DecisionReason.MinimumTime;
        return joined with { WaterFlowKgPerS = source.PumpOn ? now.Zone.MaxWaterFlowKgPerS : 0, Reason = reason };
    }
}
