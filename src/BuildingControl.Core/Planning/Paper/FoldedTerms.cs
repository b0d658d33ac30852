using System.Collections.Concurrent;
using BuildingControl.Core.Identification.Paper;

namespace BuildingControl.Core.Planning.Paper;

/// <summary>
/// A zone predictor's terms, grouped by the part that depends on the plan. Within a group only weather and gains
/// differ, so they are summed once for each step instead of once for each plan.
/// </summary>
internal sealed class FoldedTerms
{
    private static readonly ConcurrentDictionary<Predictor, FoldedTerms> Cache = new();

    private readonly (int Group, int First, int Second)[] _terms;

    private FoldedTerms(Predictor predictor)
    {
        var keys = predictor.Terms.Select(term => Key(term, predictor.Depth)).ToArray();
        Groups = [.. keys.Distinct()];
        WaterLags = predictor.Terms.Max(term => Lag(term, Columns.Water));
        ControlLags = Groups.Max(g => Math.Max(g.FlowLag, g.InletLag));
        _terms =
        [
            .. predictor.Terms.Select(
                (term, i) =>
                {
                    var given = term.Where(f => f.Column >= Columns.Air)
                        .Concat([new(Columns.One, 1), new(Columns.One, 1)])
                        .Select(f => f.Column - (f.Lag * predictor.Width))
                        .ToArray();
                    return (Array.IndexOf(Groups, keys[i]), given[0], given[1]);
                }
            ),
        ];
    }

    /// <summary>Slot 0 is the constant, then come the lags of T̂r, then those of T̂w. A lag of 0 means no such factor.</summary>
    public (int Slot, int FlowLag, int InletLag)[] Groups { get; }

    public int WaterLags { get; }

    public int ControlLags { get; }

    public static FoldedTerms Of(Predictor predictor) => Cache.GetOrAdd(predictor, p => new(p));

    public void Fold(ReadOnlySpan<double> table, int row, ReadOnlySpan<double> theta, Span<double> groupSums)
    {
        groupSums.Clear();
        for (var i = 0; i < _terms.Length; i++)
            groupSums[_terms[i].Group] += theta[i] * table[row + _terms[i].First] * table[row + _terms[i].Second];
    }

    private static int Lag(Factor[] term, int column) => term.FirstOrDefault(f => f.Column == column).Lag;

    private static (int, int, int) Key(Factor[] term, int depth) =>
        (
            Lag(term, Columns.Water) > 0 ? depth + Lag(term, Columns.Water) : Lag(term, Columns.Zone),
            Lag(term, Columns.Flow),
            Lag(term, Columns.Inlet)
        );
}
