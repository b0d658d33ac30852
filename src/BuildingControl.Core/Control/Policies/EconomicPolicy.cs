using BuildingControl.Core.Control.Actuation;
using BuildingControl.Core.Control.Learning;
using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Numerics;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Planning.Economic;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Policies;

/// <summary><c>mpc</c>: plans the coming day's heat for the least cost, and asks for the plan's beginning.</summary>
internal sealed class EconomicPolicy(ColdAccount cold, SetbackRecord setbacks, IPolicy whileLearning) : IPolicy
{
    private const int HourSeconds = (int)TimeSpan.SecondsPerHour;

    /// <summary>
    /// The shares of the planned output between which a zone that is limited for a screed builds a reserve.
    /// </summary>
    private const double LoadWithoutReserve = 0.4;
    private const double LoadWithFullReserve = 0.8;

    /// <summary>The times ahead that the heats of a <see cref="HeatRequest"/> cover.</summary>
    private const int NowSeconds = 900;
    private const int SoonSeconds = HeatRequest.SoonHours * HourSeconds;
    private const int LaterSeconds = 5 * HourSeconds;
    private const double IfLateHours = 3;

    /// <summary>The plan counts on this share of full output. The rest is for catching up.</summary>
    private const double PlannedShare = 0.8;
    private const double AllShare = 0.98;

    /// <summary>An empty zone cools by no more than this share of what a day's spare output would undo.</summary>
    private const double RecoveredShare = 0.3;

    /// <summary>
    /// The swing that pulses may cause in the room, and the most full output that takes.
    /// </summary>
    private const double RippleK = 0.35;
    private const double EmptyRippleK = 0.9;
    private const double MostRippleHours = 2;

    /// <summary>
    /// A sensor that is coarser than usual may read too high, so the plan aims higher by a share of that.
    /// </summary>
    private const double UsualResolutionK = 0.1;
    private const double ResolutionShare = 0.6;

    /// <summary>
    /// A run ends this far above the setpoint, and none starts above it, unless heat is being stored.
    /// </summary>
    private const double CutOffK = 0.5;

    /// <summary>A room planned this far above its band is being used as a store.</summary>
    private const double StoringK = 1;

    public ControlMode Mode => ControlMode.Mpc;

    public bool EasesInlet => true;

    public IPolicy WhileLearning => whileLearning;

    public Intent Decide(in Situation now, ZoneLearner learner, Plan plan)
    {
        var zone = now.Zone;
        var model = (LagModel)learner.Model;
        var planner = EconomicPlanner.ForThisThread;
        BookCold(now, model, plan);

        var outlook = learner.LookAhead(now, Horizon.Steps(zone.StepSeconds));
        if (!outlook.Occupied.Contains(1))
            cold.ForfeitCredit();

        var fullOutput = learner.FullOutput(zone, outlook.SetpointC[0]);
        var output = fullOutput with { WPerK = PlannedShare * fullOutput.WPerK };
        var kelvinPerW = planner.Prepare(model, outlook);
        var others = now.Source.Peers?.Between(fromSeconds: 0, NowSeconds) ?? default;
        var running = new Running(zone, now.Source, output, outlook.SetpointC[0], now.OutdoorC ?? 0, others);
        var dependableW = Math.Min(DependableW(output, now), running.AssuredW);
        NarrowLimits(outlook, now, learner, dependableW, kelvinPerW);
        var firmness = Firmness(now, ReserveK(now, learner, outlook, output));
        var reachK = planner.Replan(plan, now.UnixSeconds, zone, outlook, firmness, output, now.Source);
        if (now.Source.IsBlocked(outlook.SecondOfWeek[0]))
            return Intent.Of(new Command(WaterFlowKgPerS: 0, now.Last.InletTemperatureC, DecisionReason.SourceBlocked));

        // A model that overrates the coming cold would heat a room that is warm already.
        var cutOffC = PlanLimits.WarmEnoughC(zone, outlook) + (now.WasOn ? CutOffK : 0);
        var isWarmEnough = model.SmoothedZoneC > cutOffC;
        var reasonIfOff = now.Comfort.Occupied ? DecisionReason.WarmEnough : DecisionReason.Coasting;
        if (isWarmEnough && planner.HeatIfLateW(outlook, steps: 1, firmness.MarginK) == 0)
            return Intent.Of(new Command(WaterFlowKgPerS: 0, now.Last.InletTemperatureC, reasonIfOff));

        var rippleK = now.Comfort.Occupied ? RippleK : EmptyRippleK;
        var rippleHours = Math.Min(rippleK / reachK, MostRippleHours);

        // Over some steps, so that the inlet does not saw as the first block shrinks, but not into another price.
        var nowW = plan.MeanHeatW(Math.Max(Math.Min(NowSeconds, planner.SecondsToBreak), zone.StepSeconds));

        // A heat pump's last watts are its dearest, so it gives them only to a room that is short of its band.
        var mayHoldBack = now.Source.Pump is not null && model.SmoothedZoneC > outlook.LowerC[0];
        var ifLateSteps = StepCount.In(IfLateHours, zone.StepSeconds);
        return Intent.Of(
            new HeatRequest
            {
                NowW = nowW,
                SoonW = plan.MeanHeatW(SoonSeconds),
                LaterW = plan.MeanHeatW(LaterSeconds),
                IfLateW = planner.HeatIfLateW(outlook, ifLateSteps, firmness.MarginK),
                RippleJ = output.HeatW * HourSeconds * rippleHours,
                CheapestW = now.Source.Pump is not null ? running.LeastPulseW : 0,
                MostW = Math.Max(nowW, running.AvailableW(withBackup: false)),
                WantsAll = nowW > AllShare * output.HeatW && !mayHoldBack,
                IsAtSourceLimit = planner.BeginsAtSourceLimit,
                IsTimed = !Simd.AreAllSame(outlook.PricePerKwh),
                SeesSurplus = true,
                ReasonIfOn = ReasonToHeat(plan.Points[0], now.Comfort.Occupied),
                ReasonIfOff = reasonIfOff,
            }
        );
    }

    /// <summary>The heat that the way back from a setback can count on.</summary>
    private static double DependableW(FullOutput output, in Situation now)
    {
        if (now.Sensed.InletTemperatureC is not null)
            return output.HeatW;

        var likelyExcessK = UncheckedInlet.LikelyC(now) - now.Comfort.SetpointC;
        return output.WPerK * Math.Clamp(likelyExcessK, 0, output.ExcessK);
    }

    private void NarrowLimits(
        Outlook outlook,
        in Situation now,
        ZoneLearner learner,
        double fullW,
        ReadOnlySpan<double> kelvinPerW
    )
    {
        var neededW = learner.Need.HeatW(outlook.SetpointC[^1], outlook[Signal.OutdoorTemperature][^1]) ?? 0;
        var recoverableK = RecoveredShare * Math.Max(0, fullW - neededW) * kelvinPerW[^1];
        var boldness = setbacks.BoldnessOfDepth(kelvinPerW, now.Zone.StepSeconds);
        var unforeseen = learner.PeopleComeUnforeseen && !now.Forecast.HasPeople;
        PlanLimits.LimitSetback(outlook, now.Zone, now.Schedule, recoverableK, boldness, unforeseen);
        PlanLimits.RampRises(outlook.LowerC, now.Zone.StepSeconds, setbacks.Boldness);
        setbacks.Observe(now, allowedK: PlanLimits.StandbyK + (boldness * recoverableK));
    }

    /// <summary>
    /// A zone whose water is limited for a screed may lack the means to catch up. So it aims higher as the coming day's
    /// coldest hour takes more of its steady output, up to the setpoint.
    /// </summary>
    private static double ReserveK(in Situation now, ZoneLearner learner, Outlook outlook, FullOutput output)
    {
        // Held in the middle of a coarse sensor's step, the room would never move it, and it would pass for stuck.
        var sensorIsCoarse = now.Findings.ResolutionK > now.Zone.ComfortBandK / 2;
        if (!now.IsLimitedForScreed || sensorIsCoarse)
            return 0;

        var coldestC = double.PositiveInfinity;
        foreach (var outdoorC in outlook[Signal.OutdoorTemperature])
            coldestC = Math.Min(coldestC, outdoorC);

        var neededW = learner.Need.HeatW(now.Comfort.SetpointC, coldestC) ?? 0;
        var steadyWPerK = learner.Model.Emitter.SteadyWPerK(learner.Supply.FlowKgPerS(now.Zone.MaxWaterFlowKgPerS));
        var load = neededW / (PlannedShare * steadyWPerK * output.ExcessK);
        var share = (load - LoadWithoutReserve) / (LoadWithFullReserve - LoadWithoutReserve);
        return Math.Clamp(share, 0, 1) * now.Zone.ComfortBandK;
    }

    private static DecisionReason ReasonToHeat(PlanPoint first, bool occupied)
    {
        if (!occupied)
            return DecisionReason.Preheating;
        var isStoring = first.ZoneTemperatureC > first.LowerC + StoringK;
        return isStoring ? DecisionReason.StoringHeat : DecisionReason.HoldingComfort;
    }

    private Firmness Firmness(in Situation now, double reserveK)
    {
        var firmness = cold.Firmness;
        var sensorMarginK = ResolutionShare * (now.Findings.ResolutionK - UsualResolutionK);
        var leastMarginK = Math.Min(Math.Max(sensorMarginK, reserveK), ColdAccount.MostMarginK);
        return firmness with { MarginK = Math.Max(firmness.MarginK, leastMarginK) };
    }

    /// <summary>Cold at full output is not the plan's fault, and a firmer plan would not mend it.</summary>
    private void BookCold(in Situation now, LagModel model, Plan plan)
    {
        var held = now.Schedule.Before(now.UnixSeconds, now.Forecast.PeopleIn(now.UnixSeconds, now.Measurement));
        var firstThreeBlocksWereFull = plan.Points is [{ Share: 1 }, { Share: 1 }, { Share: 1 }, ..];
        var wasAtFullOutput = now.WasOn && firstThreeBlocksWereFull;
        var countsAiring = now.Findings.WindowOpen && cold.CountsAiring;
        var zoneC = countsAiring ? now.ZoneC : model.SmoothedZoneC;
        var shortfallK = held.Occupied && !wasAtFullOutput && !now.WasBlocked ? held.LowerC - zoneC : 0;
        var stepHours = (double)now.Zone.StepSeconds / HourSeconds;
        cold.Book(shortfallK, stepHours, now.Zone.ColdAllowanceKelvinHoursPerDay);
    }
}
