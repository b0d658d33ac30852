using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Numerics;

namespace BuildingControl.Core.Identification.Study;

/// <summary>
/// Model averaging. Structures with an input fewer, a firmer ridge or a shorter memory are each fitted to the log's
/// earlier blocks and judged on the next. The model is linear, so the weighted mean of their θ is their mean forecast.
/// </summary>
internal static class StructureAverage
{
    /// <summary>The blocks before this one are only learned from.</summary>
    private const int FirstJudgedBlock = 3;

    /// <summary>A structure's weight is its squared error to minus this power: 5 % more error about halves it.</summary>
    private const double Sharpness = 15;

    /// <summary>The firmest ridge is close to predicting no change.</summary>
    private static readonly double[] RidgeFactors = [1, 1e2, 1e4];

    /// <summary>What a block counts for beside the one after it.</summary>
    private static readonly double[] Memories = [1, 0.6];

    /// <summary>Null if the log has nothing to judge by.</summary>
    public static double[]? Of(ChangeBlock[] blocks, ModelShape shape, CancellationToken cancellation)
    {
        var ridge = LagInputs.Regularisation(shape);
        List<(double[] Theta, double Cost)> fits = [];
        foreach (var structure in Structures(blocks, ridge))
        {
            cancellation.ThrowIfCancellationRequested();
            var theta = new double[ridge.Length];
            var cost = 0.0;
            for (var next = FirstJudgedBlock; next < blocks.Length; next++)
            {
                Fit(structure, blocks.AsSpan(0, next), theta);
                cost += blocks[next].Cost(theta);
            }

            Fit(structure, blocks, theta);
            fits.Add((theta, cost));
        }

        var leastCost = fits.Min(fit => fit.Cost);
        if (!(leastCost > 0 && double.IsFinite(leastCost)))
            return null;

        var weights = fits.ConvertAll(fit => Math.Pow(leastCost / fit.Cost, Sharpness));
        var totalWeight = weights.Sum();
        var mean = new double[ridge.Length];
        foreach (var (fit, weight) in fits.Zip(weights))
            Simd.AddScaled(mean, weight / totalWeight, fit.Theta);

        return mean;
    }

    private static IEnumerable<Structure> Structures(ChangeBlock[] blocks, double[] ridge) =>
        from dropped in Omissions(blocks, ridge.Length)
        from factor in RidgeFactors
        from memory in Memories
        select new Structure(dropped, [.. ridge.Select(weight => factor * weight)], memory);

    /// <summary>No term, the terms of each input that varies, and those of all inputs but heat and weather.</summary>
    private static List<Range[]> Omissions(ChangeBlock[] blocks, int count)
    {
        var chains = (count - LagInputs.FreeTerms) / LagBank.Stages;
        var ofChains = Enumerable.Range(LagInputs.Solar, chains - LagInputs.Solar).Select(TermsOf);
        var inputs = ofChains.Append((count - LagInputs.Harmonics)..count).Where(Varies).ToArray();

        List<Range[]> omissions =
        [
            [],
            [TermsOf(LagInputs.Outdoor)],
            .. inputs.Select(input => new[] { input }),
        ];
        if (inputs.Length > 1)
            omissions.Add(inputs);

        return omissions;

        bool Varies(Range terms) => blocks.Any(block => block.H[terms.Start.Value * (count + 1)] > 0);
    }

    private static Range TermsOf(int chain) => (chain * LagBank.Stages)..((chain + 1) * LagBank.Stages);

    /// <summary>Replaces θ by the best for the blocks, with no lag's weight negative.</summary>
    private static void Fit(Structure structure, ReadOnlySpan<ChangeBlock> blocks, double[] theta)
    {
        var n = theta.Length;
        var h = new double[n * n];
        var g = new double[n];
        for (var i = 0; i < blocks.Length; i++)
        {
            var weight = Math.Pow(structure.Memory, blocks.Length - 1 - i);
            Simd.AddScaled(h, weight, blocks[i].H);
            Simd.AddScaled(g, -weight, blocks[i].B);
        }

        for (var i = 0; i < n; i++)
            h[i * (n + 1)] += structure.Ridge[i];

        var lower = new double[n];
        var upper = new double[n];
        lower.AsSpan(^LagInputs.FreeTerms..).Fill(double.NegativeInfinity);
        Array.Fill(upper, double.PositiveInfinity);
        foreach (var terms in structure.Dropped)
        {
            lower.AsSpan(terms).Clear();
            upper.AsSpan(terms).Clear();
        }

        BoxQp.SolveScaled(h, g, lower, upper, theta);
    }

    private sealed record Structure(Range[] Dropped, double[] Ridge, double Memory);
}
