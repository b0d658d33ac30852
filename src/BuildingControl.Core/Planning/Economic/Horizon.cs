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

    /// <summary>With longer steps than this, a cell is long enough to be a block by itself.</summary>
    private const int LongestPairedStepSeconds = 2400;

    public Horizon(long unixSeconds, int stepSeconds, int steps, Span<int> cellEnds, Span<int> blockEdges)
    {
        var stepsPerCell = Plan.StepsPerPoint(stepSeconds);
        var stepsSinceEpoch = (unixSeconds + (stepSeconds / 2)) / stepSeconds;
        var stepsIntoCell = (int)(((stepsSinceEpoch % stepsPerCell) + stepsPerCell) % stepsPerCell);
        var cellsArePaired = stepSeconds <= LongestPairedStepSeconds;

        var cellCount = 0;
        var blockCount = 0;
        blockEdges[0] = 0;
        for (var end = stepsPerCell - stepsIntoCell; end <= steps; end += stepsPerCell)
        {
            cellEnds[cellCount] = end;
            cellCount++;

            var isSingle = cellCount <= SingleCells || !cellsArePaired;
            var endsPair = (stepsSinceEpoch + end) / stepsPerCell % 2 == 0;
            var isLast = end + stepsPerCell > steps;
            if (isSingle || endsPair || isLast)
            {
                blockCount++;
                blockEdges[blockCount] = end;
            }
        }

        CellEnds = cellEnds[..cellCount];
        BlockEdges = blockEdges[..(blockCount + 1)];
    }

    /// <summary>Steps from now to the end of each cell.</summary>
    public ReadOnlySpan<int> CellEnds { get; }

    /// <summary>Block j covers the steps from edge j up to edge j + 1.</summary>
    public ReadOnlySpan<int> BlockEdges { get; }

    public int BlockCount => BlockEdges.Length - 1;

    public static int Steps(int stepSeconds) => (int)TimeSpan.SecondsPerDay / stepSeconds;

    public int StepsInBlock(int block) => BlockEdges[block + 1] - BlockEdges[block];

    /// <summary>The warming after so many steps from full heat in each block, times <paramref name="scale"/>.</summary>
    public void Influence(int steps, ReadOnlySpan<double> stepResponse, double scale, Span<double> row)
    {
        // A block's heat is a step up at its start, less one at its end.
        var blockEnds = BlockEdges.Slice(1, row.Length);
        var sinceStart = stepResponse[steps];
        for (var j = 0; j < row.Length; j++)
        {
            var isUnderWay = blockEnds[j] >= steps;
            if (isUnderWay)
            {
                row[j] = scale * sinceStart;
                row[(j + 1)..].Clear();
                return;
            }

            var sinceEnd = stepResponse[steps - blockEnds[j]];
            row[j] = scale * (sinceStart - sinceEnd);
            sinceStart = sinceEnd;
        }
    }
}
