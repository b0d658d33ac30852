namespace BuildingControl.Core.Planning.Economic;

/// <summary>All that a plan is made from.</summary>
internal readonly record struct PlanInputs(
    ZoneSettings Zone,
    Outlook Outlook,
    Responses Responses,
    HeatLimits Limits,
    HeatSource Source,
    double SlackK
);

/// <summary>
/// Plans the heat for the least cost that keeps the zone within its band. The model is linear in heat, so the plan is a
/// convex problem. Costs are in hours of the unit heat at the mean price, and the comfort weights come from the model's
/// own response, so nothing here depends on the size of the house. One for each thread.
/// </summary>
internal sealed class EconomicPlanner
{
    /// <summary>Even an emitter that is as hot as the hottest water is taken to accept this much more.</summary>
    private const double LeastExcessK = 1;

    [ThreadStatic]
    private static EconomicPlanner? _current;

    private readonly Scratch<BlockTerms> _blocks = new();

    public static EconomicPlanner ForThisThread => _current ??= new EconomicPlanner();

    /// <summary>The problem last solved.</summary>
    public SoftConstrainedProblem Problem { get; } = new();

    /// <summary>For how long the last plan's first price holds.</summary>
    public int SecondsToBreak { get; private set; }

    /// <summary>At the last plan's beginning, less heat than this is cheaper in pulses.</summary>
    public double LeastPulseW => _blocks.Take(1)[0].LeastPulseW;

    /// <summary>What the hottest water gives then.</summary>
    public double FullW { get; private set; }

    /// <summary>Whether the last plan begins with all that a limited source gives.</summary>
    public bool BeginsAtSourceLimit { get; private set; }

    /// <summary>
    /// Replaces the plan, starting from the one that it holds. Unless that succeeds, it is left empty.
    /// </summary>
    public SolverStatus Replan(Plan plan, in PlanInputs inputs)
    {
        var (zone, outlook, responses, limits, source, slackK) = inputs;
        var breaks = CostBreaks.Find(outlook, source, zone.StepSeconds, stackalloc int[CostBreaks.Most]);
        SecondsToBreak = (breaks.IsEmpty ? outlook.Length : breaks[0]) * zone.StepSeconds;
        var horizon = new Horizon(
            WeekClock.LocalSeconds(outlook.StartUnixSeconds, zone.Clock),
            zone.StepSeconds,
            outlook.Length,
            breaks,
            stackalloc int[Horizon.MaxCells],
            stackalloc int[Horizon.MaxCells + 1]
        );

        // 1. The last plan tells how warm the emitter will be, and so what heat there is, and at what cost.
        Span<double> shares = stackalloc double[horizon.BlockCount];
        StartFrom(plan, horizon, inputs, shares);
        var blocks = FindTerms(horizon, inputs, shares);
        var variables = HeatCosts.Tiers(blocks) * blocks.Length;
        Problem.Reset(variables, maxRows: BandPenalties.MostRows(horizon) + blocks.Length);
        HeatCosts.Fill(Problem, blocks, zone.Tuning);
        if (Band.StoringMayPay(zone, outlook) && outlook.Has(Signal.OutdoorTemperature))
        {
            var handedBackShare = Math.Clamp(1 - responses.OutdoorShare, 0, zone.Tuning.MostHandedBackShare);
            HeatCosts.CreditHandedBack(Problem, blocks, handedBackShare);
        }

        // 2. Leaving the band has its price.
        var penalties = new BandPenalties(Problem, horizon, outlook, responses, limits.UnitW, zone.Tuning);
        penalties.AddLower(slackK, stepHours: (double)zone.StepSeconds / TimeSpan.SecondsPerHour);
        penalties.AddUpper();

        // 3. The optimum is the plan.
        var status = Solve(shares);
        plan.Begin(outlook.StartUnixSeconds);
        if (status != SolverStatus.Solved)
            return status;

        FullW = blocks[0].EmitterShare * limits.UnitW;
        var ofSource = blocks[0].MostShare + blocks[0].MostBackupShare;
        BeginsAtSourceLimit = shares[0] < blocks[0].EmitterShare && shares[0] >= ofSource;
        AddPoints(plan, horizon, inputs, blocks, shares);
        return status;
    }

    /// <summary>
    /// Gives each block the heat that the last plan had at its start. Past that plan's end, its last heat holds.
    /// </summary>
    private static void StartFrom(Plan last, Horizon horizon, in PlanInputs inputs, Span<double> shares)
    {
        var points = last.Points;
        var ageSeconds = inputs.Outlook.StartUnixSeconds - last.StartUnixSeconds;
        var point = 0;
        for (var block = 0; block < shares.Length && !points.IsEmpty; block++)
        {
            var startSeconds = ageSeconds + (horizon.BlockEdges[block] * inputs.Zone.StepSeconds);
            while (point < points.Length - 1 && points[point].EndSeconds <= startSeconds)
                point++;

            shares[block] = points[point].HeatW / inputs.Limits.UnitW;
        }
    }

    /// <summary>Writes the solution into the plan, a point for each cell.</summary>
    private static void AddPoints(
        Plan plan,
        Horizon horizon,
        in PlanInputs inputs,
        ReadOnlySpan<BlockTerms> blocks,
        ReadOnlySpan<double> shares
    )
    {
        var (zone, outlook, responses, limits, _, _) = inputs;
        Span<double> warmingK = stackalloc double[shares.Length];
        var block = 0;
        foreach (var end in horizon.CellEnds)
        {
            if (end > horizon.BlockEdges[block + 1])
                block++;

            horizon.Influence(end, responses.KelvinPerW, limits.UnitW, warmingK[..(block + 1)]);
            var zoneC = responses.FreeC[end - 1] + Simd.Dot(warmingK[..(block + 1)], shares);

            // Roughly the setpoints that this heat will need, for showing the plan.
            var excessK = shares[block] * blocks[block].InletKPerShare;
            var inletC = blocks[block].EmitterC + excessK;
            plan.Add(
                new PlanPoint(
                    EndSeconds: end * zone.StepSeconds,
                    ZoneTemperatureC: (float)zoneC,
                    LowerC: (float)outlook.LowerC[end - 1],
                    HeatW: (float)(shares[block] * limits.UnitW),
                    WaterFlowKgPerS: excessK > LeastExcessK ? (float)zone.MaxWaterFlowKgPerS : 0,
                    InletTemperatureC: (float)Math.Clamp(inletC, zone.MinInletTemperatureC, zone.MaxInletTemperatureC)
                )
            );
        }
    }

    /// <summary>Goes through the blocks in turn, and keeps each one's share within what it finds.</summary>
    private Span<BlockTerms> FindTerms(Horizon horizon, in PlanInputs inputs, Span<double> shares)
    {
        var (_, outlook, responses, limits, source, _) = inputs;
        var blocks = _blocks.Take(horizon.BlockCount);
        var waterKPerW = 1 / limits.Emitter.WPerK(limits.FlowKgPerS);
        Span<double> warmingK = stackalloc double[shares.Length];
        for (var j = 0; j < blocks.Length; j++)
        {
            var middle = horizon.MiddleOf(j);
            horizon.Influence(middle, responses.EmitterKPerW, limits.UnitW, warmingK[..(j + 1)]);
            var emitterC = responses.FreeEmitterC(middle) + Simd.Dot(warmingK[..j], shares);

            // Heat that has to come between pauses takes hotter water. The present is known not to be one.
            var runningShare = j == 0 ? 1 : source.RunningShare(outlook.SecondOfWeek[horizon.StepsOf(j)]);
            var wPerK = 1 / ((waterKPerW / runningShare) + (warmingK[j] / limits.UnitW));
            var output = new FullOutput(wPerK, Math.Max(LeastExcessK, limits.HottestC - emitterC));
            blocks[j] = BlockTerms.Of(horizon.StepsOf(j), inputs, emitterC, output);
            shares[j] = Math.Clamp(shares[j], blocks[j].LeastShare, blocks[j].MostShare + blocks[j].MostBackupShare);
        }

        return blocks;
    }

    /// <summary>Replaces each block's whole share by the best, which may be the sum of several tiers.</summary>
    private SolverStatus Solve(Span<double> shares)
    {
        ReadOnlySpan<double> upper = Problem.Upper;
        Span<double> u = stackalloc double[upper.Length];
        for (var i = 0; i < u.Length; i++)
        {
            var block = i % shares.Length;
            u[i] = Math.Min(upper[i], shares[block]);
            shares[block] -= u[i];
        }

        var status = Problem.Solve(u);
        shares.Clear();
        for (var i = 0; i < u.Length; i++)
            shares[i % shares.Length] += u[i];

        return status;
    }
}
