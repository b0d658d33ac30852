namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// Turns wanted heat into flow and inlet temperature: by the inlet where the source follows it, below that by a
/// modulating valve, and below that by pulses. It carries over what was asked and not delivered, so the planned energy
/// arrives although the plant is not what its estimates say.
/// </summary>
internal sealed class ValveAndInlet(ISourceInput? input = null) : IActuator
{
    private readonly HeatBalance _balance = new();
    private readonly PulseTimer _pulses = new();

    public ISourceInput Input { get; } = input ?? InletSetpoint.Instance;

    public bool HasDelivered => _balance.HasDelivered;

    public HeatLimits Limits(in StepContext now, ZoneLearner learner)
    {
        var output = learner.FullOutput(now.Zone, now.Comfort.SetpointC);
        return new HeatLimits
        {
            UnitW = output.HeatW,
            DependableW = DependableW(now, learner, output.WPerK),
            LeastW = 0,
            HottestC = learner.Supply.HottestC(now.Zone),
            FlowKgPerS = learner.Supply.FlowKgPerS(now.Zone.MaxWaterFlowKgPerS),
            Emitter = learner.Model.Emitter,
        };
    }

    public void Observe(in StepContext now, double deliveredW)
    {
        _balance.Book(now, deliveredW);
        _pulses.Observe(now, deliveredW);
    }

    public double NeededInletC(in HeatRequest request, in StepContext now, ZoneLearner learner) =>
        request.WantsAll
            ? now.Zone.MaxInletTemperatureC
            : InletFor(WantedW(request, now.Tuning), request, now, learner.Model.Emitter, learner.Supply);

    public Command Deliver(in HeatRequest request, in StepContext now, ZoneLearner learner, double? sharedInletC)
    {
        var zone = now.Zone;
        var emitter = learner.Model.Emitter;
        var supply = learner.Supply;
        if (request.IsBlocked)
            return new Command(WaterFlowKgPerS: 0, now.Last.InletTemperatureC, DecisionReason.SourceBlocked);

        _balance.Ask(request);
        if (request.WantsAll)
        {
            _balance.Clear();
            return new Command(zone.MaxWaterFlowKgPerS, zone.MaxInletTemperatureC, request.ReasonIfOn);
        }

        var fullKgPerS = supply.FlowKgPerS(zone.MaxWaterFlowKgPerS);
        var leastOpening = zone.Valve == ValveKind.Modulating ? zone.MinValveOpening : 1;
        var leastKgPerS = leastOpening * fullKgPerS;

        // A source may stay below even the least inlet that the zone asks for.
        var leastGivenC = Math.Min(LeastAskedC(request, now), supply.HottestC(zone));
        var coolestC = Math.Max(supply.CoolestC(zone), sharedInletC ?? leastGivenC);
        var leastW = Math.Max(
            emitter.HeatNowW(leastKgPerS, coolestC - now.ZoneC),
            now.Tuning.LeastLeadK * emitter.WPerK(leastKgPerS)
        );
        if (!_pulses.Runs(request, now, _balance.OwedJ, Math.Max(leastW, request.CheapestW)))
            return Shut(request, now);

        var wantedW = WantedW(request, now.Tuning);
        var inletC = sharedInletC ?? InletFor(wantedW, request, now, emitter, supply);
        var givenC = Math.Max(coolestC, Math.Min(inletC, supply.HottestC(zone)));

        // Shared water follows the zone that needs it hottest, and may not have got there yet.
        if (sharedInletC is not null && now.WasOn && now.Sensed.InletTemperatureC is { } measuredC)
            givenC = Math.Min(givenC, measuredC);

        var opening = OpeningFor(wantedW, leastOpening, fullKgPerS, givenC - now.ZoneC, emitter);
        return new Command(opening * zone.MaxWaterFlowKgPerS, inletC, request.ReasonIfOn);
    }

    public SavedActuator Save() => new() { Balance = _balance.Save(), Pulses = _pulses.Save() };

    public void Load(SavedActuator saved)
    {
        _balance.Load(saved.Balance ?? new());
        _pulses.Load(saved.Pulses ?? new());
    }

    /// <summary>
    /// About as much as has come. Where no sensor checks the water, nothing proves that more has come for a hotter
    /// inlet.
    /// </summary>
    private static double DependableW(in StepContext now, ZoneLearner learner, double wPerK)
    {
        var provenW = now.Tuning.ProvenHeatFactor * ((LagModel)learner.Model).PeakHeatW;
        var isChecked = now.Sensed.Has(Signal.InletTemperature) || now.Sensed.Has(Signal.Heat);
        if (isChecked || learner.Need.UsualInletC is not { } usualC)
            return provenW;

        var likelyExcessK = Math.Max(usualC, UncheckedInlet.LikelyC(now)) - now.Comfort.SetpointC;
        var usualW = wPerK * Math.Max(now.Tuning.LeastLeadK, likelyExcessK);
        return Math.Min(provenW, now.Tuning.UncheckedHeatFactor * usualW);
    }

    /// <summary>
    /// Without a sensor nothing shows whether the source follows a cooler inlet, so deep throttling is left to the
    /// valve. A heat pump is taken to follow, since a cool inlet is its whole gain.
    /// </summary>
    private static double LeastAskedC(in HeatRequest request, in StepContext now)
    {
        if (request.LeastInletC is { } leastC)
            return Math.Clamp(leastC, now.Zone.MinInletTemperatureC, now.Zone.MaxInletTemperatureC);

        var mayGoLow = now.Sensed.InletTemperatureC is not null || now.Zone.HeatPump is not null;
        return mayGoLow ? now.Zone.MinInletTemperatureC : UncheckedInlet.LikelyC(now);
    }

    private static double InletFor(
        double heatW,
        in HeatRequest request,
        in StepContext now,
        Emitter emitter,
        WaterSupply supply
    )
    {
        var fullKgPerS = supply.FlowKgPerS(now.Zone.MaxWaterFlowKgPerS);
        var wPerK = emitter.WPerK(fullKgPerS);
        var lastC = now.Last.InletTemperatureC;
        var inletC = now.ZoneC + emitter.ExcessK(fullKgPerS, Math.Max(heatW, now.Tuning.LeastLeadK * wPerK));
        if (supply.StaysHot && inletC < supply.CoolestC(now.Zone))
            return Math.Min(lastC, supply.CoolestC(now.Zone) - now.Tuning.ProbeK);

        return Math.Max(inletC, LeastAskedC(request, now));
    }

    /// <summary>Heat rises with the flow, so halving the interval finds the opening.</summary>
    private static double OpeningFor(double heatW, double least, double fullKgPerS, double excessK, Emitter emitter)
    {
        const int Halvings = 10;
        var low = least;
        var high = 1.0;
        for (var i = 0; i < Halvings && low < high; i++)
        {
            var middle = (low + high) / 2;
            if (emitter.HeatNowW(middle * fullKgPerS, excessK) < heatW)
                low = middle;
            else
                high = middle;
        }

        return high;
    }

    private double WantedW(in HeatRequest request, Tuning tuning)
    {
        var mostTrimW = tuning.MostTrimShare * request.NowW;
        var trimW = Math.Clamp(
            _balance.OwedJ / TimeSpan.SecondsPerHour,
            -mostTrimW,
            request.IsAtSourceLimit ? 0 : mostTrimW
        );
        return Math.Max(request.CheapestW, request.NowW + trimW);
    }

    private Command Shut(in HeatRequest request, in StepContext now)
    {
        // The policy has taken a surplus into its plan, and a debt is void once it wants nothing.
        if (request.SeesSurplus && (_balance.OwedJ < 0 || request.NowW == 0))
            _balance.Clear();
        return new Command(WaterFlowKgPerS: 0, now.Last.InletTemperatureC, request.ReasonIfOff);
    }
}
