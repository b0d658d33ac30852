namespace BuildingControl.Core.Circuits;

/// <summary>What a source did in an interval. The numbers are those of the API and of saved states.</summary>
internal enum SourceState
{
    Unknown,
    Rooms,
    HotWater,
    Defrost,
}

/// <summary>What the plant's own sensors say of a whole circuit, in the interval that has ended.</summary>
internal readonly record struct SourceReadings
{
    public double? HeatW { get; init; }

    public double? FlowKgPerS { get; init; }

    public double? InletC { get; init; }

    public double? OutletC { get; init; }

    public double? ElectricityW { get; init; }

    public SourceState State { get; init; }

    /// <summary>The heat meter's reading, or else what the water's sensors give.</summary>
    public double? DeliveredHeatW => HeatW ?? (FlowKgPerS * Physics.WaterJPerKgK * (InletC - OutletC));
}
