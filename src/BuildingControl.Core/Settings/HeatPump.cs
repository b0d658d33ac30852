namespace BuildingControl.Core.Zones;

/// <summary>
/// An air-source heat pump. With no points it has no limit, and a fixed share of Carnot's efficiency.
/// </summary>
public sealed record HeatPump
{
    /// <summary>That share, 0.1 to 1. It counts where no point states a COP.</summary>
    public double CarnotShare { get; init; } = 0.45;

    /// <summary>Up to 200 points of its data sheet.</summary>
    public IReadOnlyList<HeatPumpPoint> Points { get; init; } = [];

    /// <summary>The share of its capacity below which it cycles on and off, 0 to 1.</summary>
    public double MinModulation { get; init; }

    /// <summary>The electric heater that makes up what its capacity lacks, W.</summary>
    public double BackupW { get; init; }

    /// <summary>The times at which the utility blocks it, and its backup.</summary>
    public IReadOnlyList<BlockedPeriod> Blocked { get; init; } = [];
}
