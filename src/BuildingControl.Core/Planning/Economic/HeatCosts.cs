namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// What each block's heat costs, c·u + ½·r·u² at a share u of the unit heat, and how much of it there is. Heat from
/// surplus solar power, and that of a backup heater, each follow as a further variable for each block.
/// </summary>
internal static class HeatCosts
{
    /// <summary>At or below this mean price, heat counts as free.</summary>
    private const double NegligiblePrice = 1e-12;

    /// <summary>The mean price is that of running at this share of full heat.</summary>
    private const double TypicalShare = 0.5;

    /// <summary>The number of variables for each block.</summary>
    public static int Tiers(ReadOnlySpan<BlockTerms> blocks) =>
        1 + (UsesSurplus(blocks) ? 1 : 0) + (UsesBackup(blocks) ? 1 : 0);

    /// <summary>Fills in the problem's costs and bounds, in hours of the unit heat at the mean price.</summary>
    public static void Fill(SoftConstrainedProblem problem, ReadOnlySpan<BlockTerms> blocks, Tuning tuning)
    {
        var meanPrice = MeanPrice(blocks);
        var usesSurplus = UsesSurplus(blocks);
        var usesBackup = UsesBackup(blocks);
        for (var j = 0; j < blocks.Length; j++)
        {
            ref readonly var block = ref blocks[j];
            var priceHours = PriceHours(block.PricePerKwh, block, meanPrice);
            FillTier(problem, j, block, priceHours, block.SurplusShare, block.MostShare, tuning);
            problem.Lower[j] = block.LeastShare;

            var surplus = usesSurplus ? blocks.Length + j : j;
            if (usesSurplus)
            {
                var feedInHours = PriceHours(block.FeedInPricePerKwh, block, meanPrice);
                FillTier(problem, surplus, block, feedInHours, fromShare: 0, block.SurplusShare, tuning);
            }

            if (priceHours > 0 && block.OthersPerShare > 0)
                AddCostToOthers(problem, j, surplus, block, priceHours, tuning);
            if (!usesBackup)
                continue;

            // A backup runs only on top of the heat pump, even when electricity pays.
            var backup = problem.VariableCount - blocks.Length + j;
            problem.Cost[backup] = Math.Max(priceHours, problem.Cost[j] + (problem.Curvature[j] * problem.Upper[j]));
            problem.Curvature[backup] = tuning.Gentleness * block.Hours;
            problem.Upper[backup] = block.MostBackupShare;
        }
    }

    /// <summary>
    /// Credits all heat with what the building's mass hands back after the model has lost sight of it. That saves heat
    /// at the least cost. The same credit in every block makes their differences count for more, so more is stored.
    /// </summary>
    public static void CreditHandedBack(SoftConstrainedProblem problem, ReadOnlySpan<BlockTerms> blocks, double share)
    {
        var cost = problem.Cost;
        var leastPerHour = double.PositiveInfinity;
        for (var i = 0; i < cost.Length; i++)
        {
            if (i < blocks.Length || problem.Upper[i] > 0)
                leastPerHour = Math.Min(leastPerHour, cost[i] / blocks[i % blocks.Length].Hours);
        }

        for (var i = 0; i < cost.Length; i++)
            cost[i] -= share * Math.Max(0, leastPerHour) * blocks[i % blocks.Length].Hours;
    }

    private static bool UsesBackup(ReadOnlySpan<BlockTerms> blocks)
    {
        foreach (ref readonly var block in blocks)
        {
            if (block.MostBackupShare > 0)
                return true;
        }

        return false;
    }

    private static bool UsesSurplus(ReadOnlySpan<BlockTerms> blocks)
    {
        foreach (ref readonly var block in blocks)
        {
            if (block.SurplusShare > 0)
                return true;
        }

        return false;
    }

    private static double PriceHours(double pricePerKwh, in BlockTerms block, double meanPrice) =>
        meanPrice > NegligiblePrice ? block.Hours * pricePerKwh / meanPrice : 0;

    /// <summary>One variable is a block's heat between two shares, at one price.</summary>
    private static void FillTier(
        SoftConstrainedProblem problem,
        int variable,
        in BlockTerms block,
        double priceHours,
        double fromShare,
        double toShare,
        Tuning tuning
    )
    {
        var curvature = (Math.Max(0, priceHours) * Bend(block)) + (tuning.Gentleness * block.Hours);
        problem.Cost[variable] = (priceHours * block.AtGentleHeat) + (curvature * fromShare);
        problem.Curvature[variable] = curvature;
        problem.Upper[variable] = toShare - fromShare;
    }

    /// <summary>
    /// A heat pump's electricity for each unit of heat rises in step with the inlet, and so with the heat.
    /// </summary>
    private static double Bend(in BlockTerms block) =>
        2 * Math.Max(0, block.AtFullHeat - block.AtGentleHeat) / block.EmitterShare;

    private static double MeanPrice(ReadOnlySpan<BlockTerms> blocks)
    {
        var totalCost = 0.0;
        var hours = 0.0;
        foreach (ref readonly var block in blocks)
        {
            var ofBend = TypicalShare / 2 * Math.Max(0, block.PricePerKwh) * Bend(block);
            totalCost += block.Hours * ((Math.Abs(block.PricePerKwh) * block.AtGentleHeat) + ofBend);
            hours += block.Hours;
        }

        return totalCost / hours;
    }

    /// <summary>Hotter water than the others need lowers the COP of their heat too.</summary>
    private static void AddCostToOthers(
        SoftConstrainedProblem problem,
        int fromGrid,
        int fromSurplus,
        in BlockTerms block,
        double priceHours,
        Tuning tuning
    )
    {
        // The problem knows only lower bounds, so both sides change their sign.
        var cornerShare = tuning.CornerK / block.InletKPerShare;
        var weight = priceHours * block.OthersPerShare / cornerShare;
        var row = problem.AddRow(bound: -Math.Max(0, block.FreeShare), weight);
        row.Clear();
        row[fromGrid] = -1;
        row[fromSurplus] = -1;
    }
}
