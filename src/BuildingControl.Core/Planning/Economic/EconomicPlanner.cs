using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Numerics;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// Plans the heat of the coming day for the least cost that keeps the zone within its band. The model is linear in
/// heat, so the plan is a convex problem. Costs are in hours of full heat at the mean price, and the comfort weights
/// come from the model's own response, so nothing here depends on the size of the house. One for each thread.
/// </summary>
internal sealed class EconomicPlanner
{
    /// <summary>Steps within this much of a cell's worst count towards its weight.</summary>
    private const double NearWorstK = 0.15;

    /// <summary>The extra cost of full heat over gentle heat. It makes the optimum unique and spreads heat, which forgives a wrong forecast.</summary>
    private const double Gentleness = 0.02;

    private const double WarmGiveK = 0.6;

    [ThreadStatic]
    private static EconomicPlanner? _current;

    private readonly Scratch<double> _free = new();
    private readonly Scratch<double> _response = new();

    public static EconomicPlanner ForThisThread => _current ??= new();

    /// <summary>The problem last solved.</summary>
    public SoftConstrainedProblem Problem { get; } = new();

    /// <summary>
    /// Takes the model's responses, for all that follows. Returns the warming after each step of one watt.
    /// </summary>
    public ReadOnlySpan<double> Prepare(LagModel model, Outlook outlook)
    {
        var kelvinPerW = _response.Take(outlook.Length + 1);
        model.FreeResponse(outlook, _free.Take(outlook.Length));
        model.StepResponse(kelvinPerW);
        return kelvinPerW;
    }

    /// <summary>Replaces the plan, starting from the one that it holds. Returns the most that an hour of full heat warms the zone.</summary>
    public double Replan(
        Plan plan,
        long unixSeconds,
        ZoneSettings zone,
        Outlook outlook,
        Firmness firmness,
        FullOutput output
    )
    {
        var horizon = new Horizon(
            unixSeconds,
            zone.StepSeconds,
            outlook.Length,
            stackalloc int[Horizon.MaxCells],
            stackalloc int[Horizon.MaxCells + 1]
        );
        var freeC = _free.Take(outlook.Length);
        var response = _response.Take(outlook.Length + 1);
        var fullW = output.HeatW;

        Problem.Reset(horizon.BlockCount, horizon.CellEnds.Length + horizon.BlockCount);
        AddCosts(horizon, zone, outlook, output.ExcessK);
        var reachK = AddComfort(horizon, zone, outlook, freeC, response, fullW, firmness);

        Span<double> shares = stackalloc double[horizon.BlockCount];
        StartFrom(plan, horizon, unixSeconds, zone.StepSeconds, shares);
        Problem.Solve(shares);

        plan.Begin(unixSeconds);
        Span<double> row = stackalloc double[shares.Length];
        var block = 0;
        foreach (var end in horizon.CellEnds)
        {
            block += end > horizon.BlockEdges[block + 1] ? 1 : 0;
            horizon.Influence(end, response, fullW, row);
            var (zoneC, heatW) = (freeC[end - 1] + Simd.Dot(row, shares), shares[block] * fullW);
            // Roughly the setpoints that this heat will need, for showing the plan.
            var flow = heatW > output.WPerK ? zone.MaxWaterFlowKgPerS : 0;
            var neededInletC = zoneC + (heatW / output.WPerK);
            var inletC = Math.Clamp(neededInletC, zone.MinInletTemperatureC, zone.MaxInletTemperatureC);
            plan.Add(
                new(
                    end * zone.StepSeconds,
                    (float)zoneC,
                    (float)outlook.LowerC[end - 1],
                    (float)heatW,
                    (float)shares[block],
                    (float)flow,
                    (float)inletC
                )
            );
        }

        return reachK;
    }

    /// <summary>The steady heat that would keep the band of the coming steps if it began a step from now.</summary>
    public double HeatIfLateW(Outlook outlook, int steps, double marginK)
    {
        ReadOnlySpan<double> freeC = _free.Take(outlook.Length);
        ReadOnlySpan<double> kelvinPerW = _response.Take(outlook.Length + 1);
        ReadOnlySpan<double> lowerC = outlook.LowerC;
        var heatW = 0.0;
        for (var k = 1; k <= steps; k++)
        {
            var lackK = lowerC[k] + marginK - freeC[k];
            if (lackK > heatW * kelvinPerW[k])
                heatW = lackK / kelvinPerW[k];
        }

        return heatW;
    }

    private static void StartFrom(Plan last, Horizon horizon, long unixSeconds, int stepSeconds, Span<double> shares)
    {
        var points = last.Points;
        for (int j = 0, i = 0; j < shares.Length; j++)
        {
            var startSeconds = unixSeconds - last.StartUnixSeconds + (horizon.BlockEdges[j] * stepSeconds);
            while (i < points.Length && points[i].EndSeconds <= startSeconds)
                i++;
            shares[j] = i < points.Length && points[i].Share > 0 ? Math.Min(1, points[i].Share) : 0;
        }
    }

    private static double Mean(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum / values.Length;
    }

    private void AddCosts(Horizon horizon, ZoneSettings zone, Outlook outlook, double fullExcessK)
    {
        Span<double> cost = Problem.Cost,
            curvature = Problem.Curvature;
        var (scale, stepHours) = (0.0, zone.StepSeconds / 3600.0);
        for (var j = 0; j < cost.Length; j++)
        {
            var steps = horizon.BlockEdges[j]..horizon.BlockEdges[j + 1];
            var (price, hours) = (Mean(outlook.PricePerKwh[steps]), outlook.PricePerKwh[steps].Length * stepHours);
            // A heat pump's electricity for each unit of heat rises in step with the inlet, and so with the heat itself.
            var (atNoHeat, atFullHeat) = (1.0, 1.0);
            if (zone.HeatPump is { } pump)
            {
                var (roomC, outdoorC) = (
                    outlook.SetpointC[steps.Start],
                    Mean(outlook[Signal.OutdoorTemperature][steps])
                );
                (atNoHeat, atFullHeat) = (1 / pump.Cop(roomC, outdoorC), 1 / pump.Cop(roomC + fullExcessK, outdoorC));
            }

            cost[j] = hours * price * atNoHeat;
            curvature[j] = 2 * hours * Math.Max(0, price) * (atFullHeat - atNoHeat);
            scale += Math.Abs(cost[j]) + (0.25 * curvature[j]);
        }

        scale /= horizon.BlockEdges[^1] * stepHours;
        for (var j = 0; j < cost.Length; j++)
        {
            var hours = (horizon.BlockEdges[j + 1] - horizon.BlockEdges[j]) * stepHours;
            cost[j] = scale > 1e-12 ? cost[j] / scale : 0;
            curvature[j] = (scale > 1e-12 ? curvature[j] / scale : 0) + (Gentleness * hours);
        }
    }

    private double AddComfort(
        Horizon horizon,
        ZoneSettings zone,
        Outlook outlook,
        ReadOnlySpan<double> freeC,
        ReadOnlySpan<double> response,
        double fullW,
        Firmness firmness
    )
    {
        var steepest = 1e-12;
        for (var k = 1; k < response.Length; k++)
            steepest = Math.Max(steepest, response[k] - response[k - 1]);
        var reachK = steepest * fullW * 3600 / zone.StepSeconds;
        var (marginK, stepWeight) = (firmness.MarginK, zone.StepSeconds / 1800.0 / (firmness.GiveK * reachK));

        // Heat acts smoothly while airing and arrivals do not, so each cell is checked at its worst step, and weighs
        // as much as it has steps near that one. A brief dip then costs less than a lasting one.
        ReadOnlySpan<double> lowerC = outlook.LowerC;
        var start = 0;
        foreach (var end in horizon.CellEnds)
        {
            var worst = start;
            for (var k = start + 1; k < end; k++)
                worst = lowerC[k] - freeC[k] > lowerC[worst] - freeC[worst] ? k : worst;
            var (lackK, steps) = (lowerC[worst] - freeC[worst], 0.0);
            for (var k = start; k < end; k++)
                steps += Math.Max(0, 1 - ((lackK - (lowerC[k] - freeC[k])) / NearWorstK));
            if (lackK + marginK > 0)
                horizon.Influence(worst + 1, response, fullW, Problem.AddRow(lackK + marginK, steps * stepWeight));
            start = end;
        }

        // Only the warmth that heating adds is penalised: the sun's is not the plan's doing. The more that negative
        // prices pay for heat, the harder the limit pushes back.
        var pay = 1.0;
        foreach (var cost in Problem.Cost)
            pay += Math.Max(0, -cost);
        var warmestC = PlanLimits.UpperC(zone, outlook);
        foreach (var end in horizon.BlockEdges[1..])
        {
            var limitC = Math.Max(warmestC, lowerC[end - 1] + marginK);
            horizon.Influence(
                end,
                response,
                -fullW,
                Problem.AddRow(Math.Min(-1e-3, freeC[end - 1] - limitC), pay / (WarmGiveK * reachK))
            );
        }

        return reachK;
    }
}
