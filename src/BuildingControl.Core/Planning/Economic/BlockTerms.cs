namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// The terms on which a zone gets heat in one block of its plan. Shares are of the plan's unit of heat.
/// </summary>
internal readonly record struct BlockTerms
{
    public double Hours { get; init; }

    public double PricePerKwh { get; init; }

    /// <summary>The emitter's temperature if the block itself brings no heat.</summary>
    public double EmitterC { get; init; }

    /// <summary>How far above that the inlet must be.</summary>
    public double InletKPerShare { get; init; }

    /// <summary>What the hottest water gives.</summary>
    public double EmitterShare { get; init; }

    public double LeastShare { get; init; }

    /// <summary>The most of that which the source gives the zone without its backup.</summary>
    public double MostShare { get; init; }

    public double MostBackupShare { get; init; }

    /// <summary>
    /// The part of <see cref="MostShare"/> that surplus solar power can make, and what that would earn.
    /// </summary>
    public double SurplusShare { get; init; }

    public double FeedInPricePerKwh { get; init; }

    /// <summary>The energy bought for each unit of heat, where that is least.</summary>
    public double AtGentleHeat { get; init; }

    public double AtFullHeat { get; init; }

    /// <summary>Less heat than this is cheaper in pulses.</summary>
    public double LeastPulseW { get; init; }

    /// <summary>Up to this share, the water that other zones need is hot enough.</summary>
    public double FreeShare { get; init; }

    /// <summary>What the others then buy more for each further share.</summary>
    public double OthersPerShare { get; init; }

    public static BlockTerms Of(Range steps, in PlanInputs inputs, double emitterC, FullOutput output)
    {
        var terms = FromGrid(steps, inputs, emitterC, output);
        var (zone, outlook, _, limits, source, _) = inputs;
        if (!outlook.HasSurplus || outlook.FeedInPricePerKwh >= terms.PricePerKwh)
            return terms;

        // Like a source's capacity, the surplus is what the others leave, or the zone's entitlement if that is more.
        var wholeW = Simd.Mean(outlook.SurplusW[steps]) / terms.AtGentleHeat;
        var others = source.Peers?.Between(steps.Start.Value * zone.StepSeconds, steps.End.Value * zone.StepSeconds);
        var ownW = Math.Max(wholeW - (others?.HeatW ?? 0), wholeW * (source.Peers?.Entitlement ?? 1));
        return terms with
        {
            SurplusShare = Math.Min(ownW / limits.UnitW, terms.MostShare),
            FeedInPricePerKwh = outlook.FeedInPricePerKwh,
        };
    }

    private static BlockTerms FromGrid(Range steps, in PlanInputs inputs, double emitterC, FullOutput output)
    {
        var (zone, outlook, _, limits, source, _) = inputs;
        var (first, count) = steps.GetOffsetAndLength(outlook.Length);

        // Only the first block may try for more heat than has ever come.
        var mostW = first == 0 ? output.HeatW : Math.Min(output.HeatW, limits.DependableW);
        var ofBoiler = new BlockTerms
        {
            Hours = (double)count * zone.StepSeconds / TimeSpan.SecondsPerHour,
            PricePerKwh = Simd.Mean(outlook.PricePerKwh[steps]),
            EmitterC = emitterC,
            InletKPerShare = limits.UnitW / output.WPerK,
            EmitterShare = output.HeatW / limits.UnitW,
            LeastShare = limits.LeastW / limits.UnitW,
            MostShare = mostW / limits.UnitW,
            AtGentleHeat = 1,
            AtFullHeat = 1,
        };
        if (source is { Pump: null, Peers: null })
            return ofBoiler;

        var outdoorC = Simd.Mean(outlook[Signal.OutdoorTemperature][steps]);
        var others = source.Peers?.Between(first * zone.StepSeconds, (first + count) * zone.StepSeconds) ?? default;
        var running = new SteadyOperation(zone, source, output, emitterC, outdoorC, others);
        var openSharePerW = OpenShare(source, outlook.SecondOfWeek[steps]) / limits.UnitW;
        var pumpedW = Math.Min(mostW, running.AvailableW(withBackup: false));
        var wholeW = Math.Min(mostW, running.AvailableW(withBackup: true));
        var limited = ofBoiler with
        {
            MostShare = openSharePerW * pumpedW,
            MostBackupShare = openSharePerW * (wholeW - pumpedW),
        };
        if (source.Pump is null)
            return limited;

        return limited with
        {
            AtGentleHeat = running.BoughtPerHeat(running.CheapestW),
            AtFullHeat = running.BoughtPerHeat(output.HeatW),
            LeastPulseW = first == 0 ? running.LeastPulseW : 0,
            FreeShare = (others.InletC - emitterC) / ofBoiler.InletKPerShare,
            OthersPerShare = others.HeatW / limits.UnitW * running.EnergyPerHeatK * ofBoiler.InletKPerShare,
        };
    }

    /// <summary>The share of the steps in which the source is not blocked.</summary>
    private static double OpenShare(HeatSource source, ReadOnlySpan<int> secondsOfWeek)
    {
        var open = 0;
        foreach (var secondOfWeek in secondsOfWeek)
            open += source.IsBlocked(secondOfWeek) ? 0 : 1;

        return (double)open / secondsOfWeek.Length;
    }
}
