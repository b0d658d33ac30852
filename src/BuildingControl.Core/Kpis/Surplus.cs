namespace BuildingControl.Core.Kpis;

/// <summary>Solar power that would be fed in unless the heating uses it.</summary>
internal readonly record struct Surplus(double PowerW, double FeedInPricePerKwh)
{
    /// <summary>The mean price of what a zone bought in an interval, of which the surplus made what it could.</summary>
    /// <param name="pricePerKwh">That of the grid.</param>
    /// <param name="boughtKwh">What the zone took.</param>
    /// <param name="hours">The interval's length.</param>
    /// <param name="share">The zone's share of its source.</param>
    public double? PriceOf(double? pricePerKwh, double? boughtKwh, double hours, double share)
    {
        if (PowerW == 0 || boughtKwh is not > 0)
            return pricePerKwh;

        var ownShare = Math.Min(1, share * PowerW * hours / Physics.WattsPerKw / boughtKwh.Value);
        return pricePerKwh + (ownShare * (FeedInPricePerKwh - pricePerKwh));
    }
}
