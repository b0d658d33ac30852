namespace BuildingControl.Core.Zones;

/// <summary>The answer to a step. It holds until the next one.</summary>
public readonly record struct Decision
{
    /// <summary>The flow to set, kg/s: from zero to the zone's full flow.</summary>
    public double WaterFlowKgPerS { get; init; }

    /// <summary>The inlet temperature to set, °C: within the zone's limits.</summary>
    public double InletTemperatureC { get; init; }

    /// <summary>Under <c>curve-offset</c>, the offset that gives that inlet, K.</summary>
    public double? CurveOffsetK { get; init; }

    /// <summary>Under <c>sg-ready</c>, the state that gives it.</summary>
    public SgReadyState SgReady { get; init; }

    /// <summary>For a thermostatic head, the target that opens or shuts it, °C.</summary>
    public double? TargetTemperatureC { get; init; }

    /// <summary>Whether the zone is in shadow mode, so that this is only advice.</summary>
    public bool Shadow { get; init; }

    /// <summary>Who decided.</summary>
    public ControlMode Mode { get; init; }

    /// <summary>Why the heating is on or off.</summary>
    public DecisionReason Reason { get; init; }

    /// <summary>Why the MPC did not decide, if it should have.</summary>
    public FallbackCause Fallback { get; init; }

    /// <summary>What looked wrong in the measurement.</summary>
    public MeasurementWarnings Warnings { get; init; }

    /// <summary>The reason, the fallback's cause and the alarms in words, for people. The wording may change.</summary>
    public string Explanation =>
        Explanations.Of(Reason, Fallback, Warnings, Shadow) + Explanations.OfGaps(Faults.Missing.Names, LeftOut);

    internal SignalFaults Faults { get; init; }

    internal UnusedForecasts UnusedForecasts { get; init; }

    /// <summary>What was sent and not used, each with the cause.</summary>
    private IEnumerable<Violation> LeftOut => [.. Faults.DescribeSetAside(), .. UnusedForecasts.Describe()];

    internal static Decision Of(SavedDecision saved) =>
        new()
        {
            WaterFlowKgPerS = saved.WaterFlowKgPerS,
            InletTemperatureC = saved.InletTemperatureC,
            CurveOffsetK = double.IsNaN(saved.CurveOffsetK) ? null : saved.CurveOffsetK,
            SgReady = (SgReadyState)saved.SgReady,
            TargetTemperatureC = double.IsNaN(saved.TargetTemperatureC) ? null : saved.TargetTemperatureC,
            Shadow = saved.Shadow,
            Mode = (ControlMode)saved.Mode,
            Reason = (DecisionReason)saved.Reason,
            Fallback = (FallbackCause)saved.Fallback,
            Warnings = (MeasurementWarnings)saved.Warnings,
        };

    internal SavedDecision Save() =>
        new()
        {
            WaterFlowKgPerS = WaterFlowKgPerS,
            InletTemperatureC = InletTemperatureC,
            CurveOffsetK = CurveOffsetK ?? double.NaN,
            SgReady = (int)SgReady,
            TargetTemperatureC = TargetTemperatureC ?? double.NaN,
            Shadow = Shadow,
            Mode = (int)Mode,
            Reason = (int)Reason,
            Fallback = (int)Fallback,
            Warnings = (int)Warnings,
        };
}
