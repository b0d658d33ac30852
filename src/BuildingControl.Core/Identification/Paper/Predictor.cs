using System.Collections.Concurrent;
using BuildingControl.Core.Identification.Estimation;

namespace BuildingControl.Core.Identification.Paper;

/// <summary>
/// ŷ(k) = φ(k)ᵀθ for one regression vector, over a table laid out by <see cref="Columns"/>. Rows are addressed by the
/// index of their first cell. Immutable, and shared by all zones of one shape.
/// </summary>
internal sealed class Predictor
{
    private static readonly ConcurrentDictionary<
        (string Name, int Neighbours),
        (Predictor Zone, Predictor Water)
    > Cache = new();

    private readonly Cells[] _cells;

    private Predictor(Factor[][] terms, int output, int width)
    {
        (Terms, Output, Width) = (terms, output, width);
        Depth = terms.SelectMany(t => t).Max(f => f.Lag);
        _cells = [.. terms.Select(Locate)];
    }

    public Factor[][] Terms { get; }

    /// <summary>The column that this predictor fills and feeds back.</summary>
    public int Output { get; }

    public int Width { get; }

    /// <summary>The longest lag.</summary>
    public int Depth { get; }

    public int Count => _cells.Length;

    public static (Predictor Zone, Predictor Water) For(ModelShape shape) =>
        Cache.GetOrAdd((shape.Name, shape.NeighbourCount), key =>
        {
            var width = Columns.Width(key.Neighbours);
            return (
                new(Regressors.ForZone(key.Name, key.Neighbours), Columns.Zone, width),
                new(Regressors.ForWater(), Columns.Water, width)
            );
        });

    public double Predict(ReadOnlySpan<double> table, int row, ReadOnlySpan<double> theta)
    {
        var sum = 0.0;
        for (var i = 0; i < _cells.Length; i++)
        {
            ref readonly var c = ref _cells[i];
            sum += theta[i] * (table[row + c.First] * table[row + c.Second] * table[row + c.Third]);
        }

        return sum;
    }

    public void Regressor(ReadOnlySpan<double> table, int row, Span<double> phi)
    {
        for (var i = 0; i < _cells.Length; i++)
        {
            ref readonly var c = ref _cells[i];
            phi[i] = table[row + c.First] * table[row + c.Second] * table[row + c.Third];
        }
    }

    /// <summary>The model's poles at this row, as aₘ = ∂ŷ(k)/∂ŷ(k−m) for m = 1 to <see cref="Depth"/>.</summary>
    public void Feedback(ReadOnlySpan<double> table, int row, ReadOnlySpan<double> theta, Span<double> a)
    {
        a.Clear();
        for (var i = 0; i < _cells.Length; i++)
        {
            ref readonly var c = ref _cells[i];
            if (c.OwnLag > 0)
                a[c.OwnLag - 1] += theta[i] * table[row + c.Second] * table[row + c.Third];
        }
    }

    public int OwnLag(int term) => _cells[term].OwnLag;

    /// <summary>Whether the poles are inside the unit circle with the valve shut and with it open, and no airing.</summary>
    public bool IsStable(ReadOnlySpan<double> theta, double fullFlowKgPerS)
    {
        Span<double> table = stackalloc double[Depth * Width],
            a = stackalloc double[Depth];
        foreach (var flow in (ReadOnlySpan<double>)[0, fullFlowKgPerS])
        {
            for (var row = 0; row < table.Length; row += Width)
                (table[row + Columns.One], table[row + Columns.Flow]) = (1, flow);
            Feedback(table, table.Length, theta, a);
            if (!RootsInsideUnitCircle(a))
                return false;
        }

        return true;
    }

    public double[] Regularisation(double fullFlowKgPerS, double ridge) =>
        [
            .. Terms.Select(term =>
                ridge * Math.Pow(term.Aggregate(1.0, (scale, f) => scale * Columns.Scale(f.Column, fullFlowKgPerS)), 2)
            ),
        ];

    /// <summary>The Schur–Cohn test of 1 − a₁z⁻¹ − … − aₙz⁻ⁿ, which overwrites a.</summary>
    internal static bool RootsInsideUnitCircle(Span<double> a)
    {
        for (var n = a.Length; n > 0; n--)
        {
            var reflection = a[n - 1];
            if (!(Math.Abs(reflection) < 1))
                return false;
            var scale = 1 / (1 - (reflection * reflection));
            for (int i = 0, j = n - 2; i <= j; i++, j--)
                (a[i], a[j]) = ((a[i] + (reflection * a[j])) * scale, (a[j] + (reflection * a[i])) * scale);
        }

        return true;
    }

    private Cells Locate(Factor[] term)
    {
        var one = new Factor(Columns.One, 1);
        var ordered = term.OrderBy(f => f.Column != Output).Concat([one, one]).ToArray();
        int Cell(int i) => ordered[i].Column - (ordered[i].Lag * Width);
        return new(Cell(0), Cell(1), Cell(2), ordered[0].Column == Output ? ordered[0].Lag : 0);
    }

    /// <summary>Where a term's factors are, relative to the row predicted. The predictor's own output comes first.</summary>
    private readonly record struct Cells(int First, int Second, int Third, int OwnLag);
}
