namespace BuildingControl.Core.Planning.Economic;

/// <summary>Adds the band's edges to a problem, as soft constraints.</summary>
internal readonly ref struct BandPenalties(
    SoftConstrainedProblem problem,
    Horizon horizon,
    Outlook outlook,
    Responses responses,
    double unitW,
    Tuning tuning
)
{
    /// <summary>A zone that passes its upper edge without heat counts as this far below it.</summary>
    private const double LeastHeadroomK = 1e-3;

    /// <summary>A larger rise of the lower edge from one step to the next is an arrival.</summary>
    private const double ArrivalK = 0.25;

    private readonly Horizon _horizon = horizon;

    /// <summary>Each cell has a lower edge and may have an arrival. Each block has an upper edge.</summary>
    public static int MostRows(Horizon horizon) => (2 * horizon.CellEnds.Length) + horizon.BlockCount;

    /// <summary>
    /// Heat acts smoothly while airing and arrivals do not, so each cell is checked at its worst step, and at an
    /// arrival.
    /// </summary>
    public void AddLower(double slackK, double stepHours)
    {
        // Keeping the room a kelvin warmer for an hour costs about this much.
        var costPerKelvinHour = 1 / (responses.DayKPerW * unitW);
        var weightPerHour = costPerKelvinHour / slackK;
        ReadOnlySpan<double> lowerC = outlook.LowerC;
        ReadOnlySpan<double> presence = outlook.Presence;
        var freeC = responses.FreeC;
        var start = 0;
        foreach (var end in _horizon.CellEnds)
        {
            var worst = start;
            var arrival = -1;
            for (var k = start; k < end; k++)
            {
                if (presence[k] * (lowerC[k] - freeC[k]) > presence[worst] * (lowerC[worst] - freeC[worst]))
                    worst = k;
                if (k > 0 && lowerC[k] > lowerC[k - 1] + ArrivalK)
                    arrival = k;
            }

            var weight = weightPerHour * stepHours * (end - start);
            AddLowerAt(worst, weight);
            if (arrival >= 0 && arrival != worst)
                AddLowerAt(arrival, weight);

            start = end;
        }
    }

    /// <summary>
    /// Only the warmth that heating adds is penalised: the sun's is not the plan's doing. The more that negative prices
    /// pay for heat, the harder the edge pushes back.
    /// </summary>
    public void AddUpper()
    {
        var pushBack = 1.0;
        foreach (var cost in problem.Cost[.._horizon.BlockCount])
            pushBack += Math.Max(0, -cost);

        var weight = pushBack / (tuning.WarmSlackK * responses.SteepestKPerWh * unitW);
        ReadOnlySpan<double> upperC = outlook.UpperC;
        var freeC = responses.FreeC;
        foreach (var end in _horizon.BlockEdges[1..])
        {
            // The problem knows only lower bounds, so both sides change their sign.
            var bound = Math.Min(-LeastHeadroomK, freeC[end - 1] - upperC[end - 1]);
            FillRow(problem.AddRow(bound, weight), end, -unitW);
        }
    }

    private void AddLowerAt(int step, double weight)
    {
        var lackK = outlook.LowerC[step] - responses.FreeC[step];
        if (lackK > 0)
            FillRow(problem.AddRow(lackK, outlook.Presence[step] * weight), step + 1, unitW);
    }

    /// <summary>The heat of every tier warms the zone alike.</summary>
    private void FillRow(Span<double> row, int steps, double scale)
    {
        var blocks = _horizon.BlockCount;
        _horizon.Influence(steps, responses.KelvinPerW, scale, row[..blocks]);
        for (var start = blocks; start < row.Length; start += blocks)
            row[..blocks].CopyTo(row[start..]);
    }
}
