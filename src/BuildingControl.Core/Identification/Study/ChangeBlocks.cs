using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Numerics;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Identification.Study;

/// <summary>The cost Σ w (y − φᵀθ)² of some pairs of times, as θᵀHθ − 2bᵀθ + c.</summary>
internal sealed class ChangeBlock(int count)
{
    /// <summary>Full and row-major.</summary>
    public double[] H { get; } = new double[count * count];

    public double[] B { get; } = new double[count];

    private double C { get; set; }

    public void Add(ReadOnlySpan<double> change, double changeK, double weight)
    {
        for (var i = 0; i < count; i++)
        {
            if (change[i] != 0)
                Simd.AddScaled(H.AsSpan(i * count, count), weight * change[i], change);
        }

        Simd.AddScaled(B, weight * changeK, change);
        C += weight * changeK * changeK;
    }

    public double Cost(ReadOnlySpan<double> theta)
    {
        var cost = C - (2 * Simd.Dot(theta, B));
        for (var i = 0; i < count; i++)
            cost += theta[i] * Simd.Dot(theta, H.AsSpan(i * count, count));

        return Math.Max(0, cost);
    }
}

/// <summary>
/// The pairs that <see cref="ChangeRegression"/> learns from, summed over each eighth of a log. Any structure can then
/// be fitted to some eighths and judged on another, without going over the log again.
/// </summary>
internal static class ChangeBlocks
{
    private const int BlockCount = 8;
    private const double MarkHours = 0.25;

    /// <param name="model">An untrained model, which gives the regressors.</param>
    /// <param name="log">The log.</param>
    /// <param name="theta">A first fit, by whose errors the outliers are weighed down.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static ChangeBlock[] Of(LagModel model, Series log, double[] theta, CancellationToken cancellation)
    {
        var stepsPerMark = log.RowsIn(MarkHours);
        var hoursPerMark = (double)stepsPerMark * log.StepSeconds / TimeSpan.SecondsPerHour;
        var pairs = Pair(Marks(model, log, stepsPerMark, cancellation), hoursPerMark);
        var errorsK = pairs.ConvertAll(pair => pair.ErrorK(theta));
        var varianceK2 = RobustVarianceK2(errorsK);

        ChangeBlock[] blocks = [.. Enumerable.Range(0, BlockCount).Select(_ => new ChangeBlock(theta.Length))];
        var pairHours = hoursPerMark / ChangeRegression.SpansHours.Length;
        var change = new double[theta.Length];
        foreach (var (i, pair) in pairs.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            pair.To.X.CopyTo(change, index: 0);
            Simd.AddScaled(change, factor: -1, pair.From.X);
            var weight = RobustWeight.Of(errorsK[i], varianceK2) * pair.SpanWeight * pairHours;
            blocks[(long)i * BlockCount / pairs.Count].Add(change, pair.ChangeK, weight);
        }

        return blocks;
    }

    /// <summary>The first reading of each quarter of an hour, or null where there is none.</summary>
    private static Mark?[] Marks(LagModel model, Series log, int stepsPerMark, CancellationToken cancellation)
    {
        model.HoldsWeights = true;
        var replay = new Replay(model, log);
        var marks = new Mark?[(log.Length / stepsPerMark) + 1];
        for (var row = 1; row < log.Length; row++)
        {
            replay.AdvanceTo(row + 1, learn: true, cancellation);
            if (log.Rows.Span[row].ZoneTemperatureC is { } zoneC)
                marks[row / stepsPerMark] ??= new Mark(model.Regressors.ToArray(), zoneC, replay.Breaks);
        }

        return marks;
    }

    private static List<MarkPair> Pair(Mark?[] marks, double hoursPerMark)
    {
        List<MarkPair> pairs = [];
        foreach (var (i, to) in marks.Index())
        {
            foreach (var spanHours in ChangeRegression.SpansHours)
            {
                var from = marks.ElementAtOrDefault(i - (int)Math.Round(spanHours / hoursPerMark));
                if (to is not null && from?.BreaksBefore == to.BreaksBefore)
                    pairs.Add(new MarkPair(from, to, ChangeRegression.SpanWeight(spanHours)));
            }
        }

        return pairs;
    }

    /// <summary>The mean square, once its own outliers are weighed down.</summary>
    private static double RobustVarianceK2(List<double> errorsK)
    {
        var count = Math.Max(1, errorsK.Count);
        var plainK2 = errorsK.Sum(errorK => errorK * errorK) / count;
        var robustK2 = errorsK.Sum(errorK => RobustWeight.Of(errorK, plainK2) * errorK * errorK) / count;
        return robustK2 + ChangeRegression.FloorVarianceK2;
    }

    private sealed record Mark(double[] X, double ZoneC, int BreaksBefore);

    private readonly record struct MarkPair(Mark From, Mark To, double SpanWeight)
    {
        public double ChangeK => To.ZoneC - From.ZoneC;

        public double ErrorK(double[] theta) =>
            (ChangeK - Simd.Dot(To.X, theta) + Simd.Dot(From.X, theta)) * Math.Sqrt(SpanWeight);
    }
}
