using BuildingControl.Core.Kpis;

namespace BuildingControl.Core.Savings;

/// <summary>
/// What <c>mpc</c> would have saved against the control that was recorded, or why that cannot be told.
/// </summary>
internal sealed record Potential
{
    /// <summary>The reason, as a sentence. If there is one, nothing else is set.</summary>
    public string? Withheld { get; init; }

    /// <summary>The share of the recorded heat. It is negative if the rooms would get more.</summary>
    public double HeatShare { get; init; }

    /// <summary>The truth lies within this of that share in nine of ten houses.</summary>
    public double Uncertainty { get; init; }

    public double HeatShareLow => HeatShare - Uncertainty;

    public double HeatShareHigh => Math.Min(1, HeatShare + Uncertainty);

    /// <summary>The share of the cost, if there were prices.</summary>
    public double? CostShare { get; init; }

    /// <summary>The share of the energy bought, which differs from the heat's on a heat pump.</summary>
    public double BoughtShare { get; init; }

    public KpiTotals Recorded { get; init; }

    public KpiTotals UnderMpc { get; init; }

    /// <summary>If not, only the shares hold, and no sum of energy.</summary>
    public bool HeatIsMeasured { get; init; }
}
