using System.Numerics;
using System.Runtime.InteropServices;
using BuildingControl.Core.Identification.Paper;
using BuildingControl.Core.Numerics;

namespace BuildingControl.Core.Planning.Paper;

/// <summary>
/// Finds the exact optimum of a <see cref="PaperProblem"/>. Plans that begin alike share their simulation, block by
/// block. The newest block is a node's highest digit, so nodes with the same recent inputs lie side by side, share
/// their coefficients, and go through the vector lanes together. One for each thread.
/// </summary>
internal sealed class PlanTree
{
    // A little more than the plan count, so that the rows of state do not fall on the same cache sets.
    private const int Stride = PaperProblem.PlanCount + 8;

    [ThreadStatic]
    private static PlanTree? _current;

    private readonly Scratch<double> _table = new();
    private readonly Scratch<double> _state = new();

    public static PlanTree ForThisThread => _current ??= new();

    public (int Plan, double Cost) Search(in PaperProblem problem)
    {
        var (model, width, stepsPerBlock) = (problem.Model, problem.Width, problem.StepsPerBlock);
        var terms = FoldedTerms.Of(model.Zone.Predictor);
        var (depth, waterDepth, history) = (
            model.Zone.Predictor.Depth,
            Math.Max(1, terms.WaterLags),
            model.History.Length
        );
        var table = _table.Take(problem.TableLength);
        problem.Prepare(table);

        // Row 0 of the state holds the costs. The others are two rings, of T̂r and T̂w; `rows` says where each lag is.
        var state = _state.Take((1 + depth + waterDepth) * Stride);
        Span<int> rows = stackalloc int[1 + depth + waterDepth];
        state[0] = 0;
        for (var slot = 1; slot < rows.Length; slot++)
        {
            rows[slot] = slot * Stride;
            state[rows[slot]] =
                slot <= depth
                    ? table[history - (slot * width) + Columns.Zone]
                    : table[history - ((slot - depth) * width) + Columns.Water];
        }

        Span<double> sums = stackalloc double[terms.Groups.Length],
            coefficients = stackalloc double[1 + depth + terms.WaterLags];
        Span<double> flows = stackalloc double[depth + 1],
            inlets = stackalloc double[depth + 1];
        Span<int> blockOfLag = stackalloc int[depth + 1];
        ReadOnlySpan<double> optionFlows =
        [
            problem.FlowKgPerS(0),
            problem.FlowKgPerS(1),
            problem.FlowKgPerS(2),
            problem.FlowKgPerS(3),
        ];
        ReadOnlySpan<double> optionInlets =
        [
            problem.InletC(0),
            problem.InletC(1),
            problem.InletC(2),
            problem.InletC(3),
        ];
        ReadOnlySpan<OptionTerms> options = [new(problem, 0), new(problem, 1), new(problem, 2), new(problem, 3)];
        flows[0] = inlets[0] = 1;

        var (nodes, offsetK) = (1, model.OffsetK);
        for (var k = 0; k < problem.Outlook.Length; k++)
        {
            var (block, row) = (k / stepsPerBlock, history + (k * width));
            if (k % stepsPerBlock == 0)
                nodes = Branch(state, rows.Length, nodes);
            terms.Fold(table, row, model.Zone.Theta, sums);
            for (var lag = 1; lag <= terms.ControlLags; lag++)
            {
                blockOfLag[lag] = k + 1 - lag < 0 ? -1 : (k + 1 - lag) / stepsPerBlock;
                (flows[lag], inlets[lag]) = (
                    table[row - (lag * width) + Columns.Flow],
                    table[row - (lag * width) + Columns.Inlet]
                );
            }

            var (comfortWeight, targetC) = (problem.ComfortWeight(k), problem.Outlook.SetpointC[k] - offsetK);
            var run = 1 << (2 * (Math.Max(0, k + 1 - Math.Max(1, terms.ControlLags)) / stepsPerBlock));
            for (var first = 0; first < nodes; first += run)
            {
                for (var lag = 1; lag <= terms.ControlLags && blockOfLag[lag] >= 0; lag++)
                {
                    var option = PaperProblem.OptionOf(first, blockOfLag[lag]);
                    (flows[lag], inlets[lag]) = (optionFlows[option], optionInlets[option]);
                }

                coefficients.Clear();
                for (var g = 0; g < sums.Length; g++)
                {
                    coefficients[terms.Groups[g].Slot] +=
                        sums[g] * flows[terms.Groups[g].FlowLag] * inlets[terms.Groups[g].InletLag];
                }

                Advance(
                    state[first..],
                    run,
                    rows,
                    depth,
                    coefficients,
                    options[PaperProblem.OptionOf(first, block)],
                    comfortWeight,
                    targetC
                );
            }

            Rotate(rows.Slice(1, depth));
            Rotate(rows[(1 + depth)..]);
        }

        var best = 0;
        for (var plan = 1; plan < nodes; plan++)
            best = state[plan] < state[best] ? plan : best;
        return (best, state[best]);
    }

    private static int Branch(Span<double> state, int rowCount, int nodes)
    {
        for (var row = 0; row < rowCount * Stride; row += Stride)
        {
            for (var option = 1; option < PaperProblem.Options; option++)
                state.Slice(row, nodes).CopyTo(state[(row + (option * nodes))..]);
        }

        return nodes * PaperProblem.Options;
    }

    /// <summary>The oldest row, just overwritten with the new values, becomes lag 1.</summary>
    private static void Rotate(Span<int> ring)
    {
        var newest = ring[^1];
        ring[..^1].CopyTo(ring[1..]);
        ring[0] = newest;
    }

    /// <summary>One step for a run of nodes. Every row of the state is longer than the last run's end, so the loads stay inside it.</summary>
    private static void Advance(
        Span<double> state,
        int run,
        ReadOnlySpan<int> rows,
        int depth,
        ReadOnlySpan<double> coefficients,
        OptionTerms option,
        double comfortWeight,
        double targetC
    )
    {
        var (zoneNew, zoneLast, waterNew, waterLast) = (rows[depth], rows[1], rows[^1], rows[depth + 1]);
        ref var origin = ref MemoryMarshal.GetReference(state);
        var node = 0;
        for (; node + Vector<double>.Count <= run; node += Vector<double>.Count)
        {
            var zone = new Vector<double>(coefficients[0]);
            for (var slot = 1; slot < coefficients.Length; slot++)
                zone += Vector.LoadUnsafe(ref origin, (nuint)(rows[slot] + node)) * coefficients[slot];
            var water =
                (Vector.LoadUnsafe(ref origin, (nuint)(waterLast + node)) * option.WaterPole)
                + (Vector.LoadUnsafe(ref origin, (nuint)(zoneLast + node)) * option.WaterFromZone)
                + new Vector<double>(option.WaterFromInlet);
            var error = zone - new Vector<double>(targetC);
            var cost = (error * error * comfortWeight) + new Vector<double>(option.FixedKwh) - (water * option.KwhPerK);
            (Vector.LoadUnsafe(ref origin, (nuint)node) + cost).StoreUnsafe(ref origin, (nuint)node);
            zone.StoreUnsafe(ref origin, (nuint)(zoneNew + node));
            water.StoreUnsafe(ref origin, (nuint)(waterNew + node));
        }

        for (; node < run; node++)
        {
            var zone = coefficients[0];
            for (var slot = 1; slot < coefficients.Length; slot++)
                zone += state[rows[slot] + node] * coefficients[slot];
            var water =
                (state[waterLast + node] * option.WaterPole)
                + (state[zoneLast + node] * option.WaterFromZone)
                + option.WaterFromInlet;
            state[node] +=
                ((zone - targetC) * (zone - targetC) * comfortWeight) + option.FixedKwh - (water * option.KwhPerK);
            (state[zoneNew + node], state[waterNew + node]) = (zone, water);
        }
    }

    /// <summary>The water predictor and the energy cost with one option's flow and inlet put in.</summary>
    private readonly struct OptionTerms(in PaperProblem problem, int option)
    {
        public double WaterPole { get; } =
            problem.Model.Water.Theta[0] + (problem.Model.Water.Theta[1] * problem.FlowKgPerS(option));

        public double WaterFromInlet { get; } =
            problem.Model.Water.Theta[2] * problem.FlowKgPerS(option) * problem.InletC(option);

        public double WaterFromZone { get; } = problem.Model.Water.Theta[3];

        public double KwhPerK { get; } = problem.HeatKwhPerK(option);

        public double FixedKwh { get; } =
            (problem.HeatKwhPerK(option) * problem.InletC(option)) + problem.PumpKwh(option);
    }
}
