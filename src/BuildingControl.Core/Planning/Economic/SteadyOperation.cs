namespace BuildingControl.Core.Planning.Economic;

/// <summary>A zone's source and emitter running steadily, in one weather and beside other zones' demand.</summary>
internal readonly struct SteadyOperation(
    ZoneSettings zone,
    HeatSource source,
    FullOutput output,
    double emitterC,
    double outdoorC,
    PeerDemand others
)
{
    /// <summary>How much more is bought for each unit of heat when the water is a kelvin hotter.</summary>
    public double EnergyPerHeatK =>
        Math.Max(0, EnergyPerHeat(output.ExcessK) - EnergyPerHeat(excessK: 0)) / output.ExcessK;

    /// <summary>
    /// The heat that costs least for each watt; less is best had in pulses of this. Gentler heat has a better COP, but
    /// keeps the circulation pump running longer, and below its least modulation the heat pump cycles.
    /// </summary>
    public double CheapestW => Math.Min(Math.Max(BalancedW, UncycledW), output.HeatW);

    /// <summary>The same for actuation. A modulating valve saves the circulation pump's power by throttling.</summary>
    public double LeastPulseW => zone.Valve == ValveKind.Modulating ? Math.Min(UncycledW, output.HeatW) : CheapestW;

    /// <summary>The q at which k·q/W + P/q is least.</summary>
    private double BalancedW => EnergyPerHeatK > 0 ? Math.Sqrt(CirculationW * output.WPerK / EnergyPerHeatK) : 0;

    /// <summary>No zone of a circuit alone decides whether the heat pump cycles.</summary>
    private double UncycledW =>
        source is { Pump: { } pump, Peers: null, HeatIsGuessed: false } ? pump.LeastW(UsualInletC, outdoorC) : 0;

    private double CirculationW => zone.PumpW ?? (zone.Tuning.UsualPumpWPerKgPerS * zone.MaxWaterFlowKgPerS);

    private double UsualInletC => Math.Max(emitterC + (output.ExcessK / 2), others.InletC);

    /// <summary>
    /// What the others leave, or the zone's entitlement if that is more. They then yield in their turn. Rooms without
    /// valves cannot: all take the water that one asks for.
    /// </summary>
    public double AvailableW(bool withBackup)
    {
        var capacityW = source.CapacityW(UsualInletC, outdoorC, withBackup);
        var entitledW = capacityW * (source.Peers?.Entitlement ?? 1);
        return zone.Valve == ValveKind.None ? entitledW : Math.Max(capacityW - others.HeatW, entitledW);
    }

    /// <summary>The energy for heat and circulation, for each unit of this heat.</summary>
    public double BoughtPerHeat(double heatW)
    {
        var leastExcessK = Math.Max(zone.MinInletTemperatureC, others.InletC) - emitterC;
        var excessK = Math.Max(heatW / output.WPerK, Math.Clamp(leastExcessK, 1, output.ExcessK));
        return EnergyPerHeat(excessK) + (CirculationW / (excessK * output.WPerK));
    }

    private double EnergyPerHeat(double excessK) => source.EnergyPerHeat(emitterC + excessK, outdoorC);
}
