namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// Cuts the day ahead into cells of about half an hour, in each of which comfort is checked, and into blocks of
/// constant heat: single cells for the first hours, pairs after. Both keep to the clock, so that one step's plan
/// is a good start for the next, and so that blocks begin where prices change.
/// </summary>
internal readonly ref struct Horizon
{
    public const int MaxCells = Plan.MaxPoints;

    private const int SingleCells = 6;

    public Horizon(long unixSeconds, int stepSeconds, int steps, Span<int> cellEnds, Span<int> blockEdges)
    {
        var stepsPerCell = Plan.StepsPerPoint(stepSeconds);
        var now = (unixSeconds + (stepSeconds / 2)) / stepSeconds;
        var (cells, blocks) = (0, 0);
        blockEdges[0] = 0;
        for (
            var end = stepsPerCell - (int)(((now % stepsPerCell) + stepsPerCell) % stepsPerCell);
            end <= steps;
            end += stepsPerCell
        )
        {
            cellEnds[cells++] = end;
            var onPair = (now + end) / stepsPerCell % 2 == 0 || stepSeconds > 2400;
            if (cells <= SingleCells || onPair || end + stepsPerCell > steps)
                blockEdges[++blocks] = end;
        }

        CellEnds = cellEnds[..cells];
        BlockEdges = blockEdges[..(blocks + 1)];
    }

    /// <summary>Steps from now to the end of each cell.</summary>
    public ReadOnlySpan<int> CellEnds { get; }

    /// <summary>Block j covers the steps from edge j up to edge j + 1.</summary>
    public ReadOnlySpan<int> BlockEdges { get; }

    public int BlockCount => BlockEdges.Length - 1;

    public static int Steps(int stepSeconds) => 24 * 3600 / stepSeconds;

    /// <summary>The warming after so many steps from full heat in each block, times <paramref name="scale"/>.</summary>
    public void Influence(int steps, ReadOnlySpan<double> stepResponse, double scale, Span<double> row)
    {
        var (j, before) = (0, stepResponse[steps]);
        for (; j < row.Length && BlockEdges[j] < steps; j++)
        {
            var after = stepResponse[Math.Max(0, steps - BlockEdges[j + 1])];
            row[j] = scale * (before - after);
            before = after;
        }

        row[j..].Clear();
    }
}
