using BuildingControl.Core.Circuits;
using BuildingControl.Core.Kpis;

namespace BuildingControl.Core.Savings;

/// <summary>A step that a zone has taken.</summary>
/// <param name="UnixSeconds">Its time.</param>
/// <param name="Sent">What the zone reported.</param>
/// <param name="Comfort">What held in the interval that it ended.</param>
/// <param name="Answer">What was decided for the interval that it began.</param>
internal readonly record struct RecordedStep(long UnixSeconds, Measurement Sent, Comfort Comfort, Decision Answer)
{
    public bool RestartsClock { get; init; }

    /// <summary>The price in the interval that it began.</summary>
    public double? PricePerKwh { get; init; }

    /// <summary>The surplus of solar power that was forecast for that interval.</summary>
    public Surplus Surplus { get; init; }

    /// <summary>In a circuit, what its source did in the interval that it ended.</summary>
    public SourceState SourceState { get; init; }

    public bool IsPaused => SourceState is SourceState.HotWater or SourceState.Defrost;

    /// <summary>The heat of its circuit's zones that are not replayed with it, in the interval that it ended.</summary>
    public double OthersHeatW { get; init; }
}
