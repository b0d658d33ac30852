namespace BuildingControl.Core.Control.Policies;

/// <summary><c>mpc</c>: plans the heat ahead for the least cost, and asks for the plan's beginning.</summary>
internal sealed class EconomicPolicy(IActuator actuator, ColdAccount cold, IPolicy whileLearning) : IPolicy
{
    private const int HourSeconds = (int)TimeSpan.SecondsPerHour;

    /// <summary>The times ahead that the heats of a <see cref="HeatRequest"/> cover.</summary>
    private const int SoonSeconds = HeatRequest.SoonHours * HourSeconds;
    private const int LaterSeconds = 5 * HourSeconds;

    /// <summary>A room planned this far above its band is being used as a store.</summary>
    private const double StoringK = 1;

    public ControlMode Mode => ControlMode.Mpc;

    public bool EasesInlet => true;

    public IPolicy WhileLearning => whileLearning;

    public bool KeepsBandWithoutHeat(in StepContext now, ZoneLearner learner)
    {
        var steps = StepCount.In(now.Tuning.CoastingHours, now.Zone.StepSeconds);
        var (outlook, responses) = Predict(now, learner);
        for (var k = 0; k < steps; k++)
        {
            if (responses.FreeC[k] < outlook.LowerC[k])
                return false;
        }

        return true;
    }

    public Intent Decide(in StepContext now, ZoneLearner learner, Plan plan)
    {
        var model = (LagModel)learner.Model;
        BookCold(now, model);
        var (outlook, responses) = Predict(now, learner);
        learner.Errors.Offer(model.SmoothedZoneC, responses.FreeC, model.LagWeights);

        var limits = actuator.Limits(now, learner);
        var inputs = new PlanInputs(
            now.Zone,
            outlook,
            responses,
            limits,
            now.Source,
            cold.RiskLevel(now.Tuning).SlackK
        );
        var status = EconomicPlanner.ForThisThread.Replan(plan, inputs);
        return status == SolverStatus.Solved ? Intent.Of(RequestOf(plan, inputs, now.Comfort.Occupied)) : Intent.Failed;
    }

    /// <summary>
    /// A day ahead, or three where that matters: if the next warm-up lies beyond the day, or if it pays to store heat
    /// and the building still holds much of it a day later.
    /// </summary>
    private static Outlook LookAhead(in StepContext now, ZoneLearner learner, Responses responses)
    {
        var daySteps = Horizon.Steps(now.Zone.StepSeconds);
        var outlook = learner.LookAhead(now, daySteps);
        responses.TakeHeat((LagModel)learner.Model, daySteps);
        var lacksUsualWarmth = Simd.Max(outlook.LowerC) < now.Schedule.HighestWeeklyLowerC;
        var secondsToDate = now.Schedule.NextDatedWarmUp(now.UnixSeconds) - now.UnixSeconds;
        var isDateInSight = secondsToDate <= Horizon.MostDays * TimeSpan.SecondsPerDay;
        var awaitsWarmUp = now.Tuning.LooksToWarmUp && (lacksUsualWarmth || isDateInSight);
        var storesForDays = Band.StoringMayPay(now.Zone, outlook) && responses.LastingShare() > now.Tuning.LastingShare;
        if (!awaitsWarmUp && !storesForDays)
            return outlook;

        responses.TakeHeat((LagModel)learner.Model, Horizon.MostDays * daySteps);
        return learner.LookAhead(now, Horizon.MostDays * daySteps);
    }

    private static HeatRequest RequestOf(Plan plan, in PlanInputs inputs, bool occupied)
    {
        var (zone, outlook, responses, limits, source, _) = inputs;
        var tuning = zone.Tuning;
        var planner = EconomicPlanner.ForThisThread;
        var minPulseWh = Math.Min(
            tuning.PulseSwingK / responses.SteepestKPerWh,
            tuning.LongestMinPulseHours * limits.UnitW
        );
        var nowSeconds = Math.Max(Math.Min(tuning.NowSeconds, planner.SecondsToBreak), zone.StepSeconds);
        var nowW = plan.MeanHeatW(nowSeconds);
        var ifLateSteps = StepCount.In(tuning.IfLateHours, zone.StepSeconds);
        return new HeatRequest
        {
            NowW = nowW,
            SoonW = plan.MeanHeatW(SoonSeconds),
            LaterW = plan.MeanHeatW(LaterSeconds),
            IfLateW = responses.HeatIfLateW(outlook.LowerC[..(ifLateSteps + 1)], tuning.TooLateK),
            MinPulseJ = minPulseWh * HourSeconds,
            CheapestW = planner.LeastPulseW,
            WantsAll = nowW > tuning.AllShare * planner.FullW,
            IsBlocked = source.IsBlocked(outlook.SecondOfWeek[0]),
            IsAtSourceLimit = planner.BeginsAtSourceLimit,
            IsTimed = outlook.HasDearAndCheapTimes,
            SeesSurplus = true,
            ReasonIfOn = ReasonToHeat(plan.Points[0], occupied),
            ReasonIfOff = occupied ? DecisionReason.WarmEnough : DecisionReason.Coasting,
        };
    }

    private static DecisionReason ReasonToHeat(PlanPoint first, bool occupied)
    {
        if (!occupied)
            return DecisionReason.Preheating;
        var isStoring = first.ZoneTemperatureC > first.LowerC + StoringK;
        return isStoring ? DecisionReason.StoringHeat : DecisionReason.HoldingComfort;
    }

    /// <summary>What comes without heat, and the band less the back-off for the errors of such predictions.</summary>
    private (Outlook Outlook, Responses Responses) Predict(in StepContext now, ZoneLearner learner)
    {
        var model = (LagModel)learner.Model;
        var responses = Responses.ForThisThread;
        var outlook = LookAhead(now, learner, responses);
        responses.TakeFree(model, outlook);
        if (now.Schedule.HasDates)
            Band.KeepDatesInReach(outlook, now.Zone.StepSeconds, now.Schedule, DailyRecoveryK(now, learner, responses));

        Span<double> backOffK = stackalloc double[learner.Errors.MeasuredSteps];
        learner.Errors.FillErrorsK(now.Validity.ResolutionK, backOffK);
        var deviations = cold.RiskLevel(now.Tuning).Deviations;
        var reserveK = ScreedReserve.Kelvin(now, learner, outlook);
        foreach (ref var kelvin in backOffK)
            kelvin = Math.Max(reserveK, deviations * Math.Min(now.Tuning.MostCountedErrorK, kelvin));

        var warmUpShare = now.Tuning.WarmUpDeviations * learner.Errors.MissedShare();
        Band.Narrow(
            outlook,
            now.Zone,
            WithinReachC(now, learner, responses),
            backOffK,
            warmUpShare,
            mayStore: !now.Source.Overheats
        );
        return (outlook, responses);
    }

    /// <summary>
    /// The temperature that the room has, or could have in a moment. A warm-up's margin is for the rest of its rise. If
    /// it went by the air alone, it would shrink with each burst of heat and grow with each pause, and the inlet would
    /// saw.
    /// </summary>
    private double WithinReachC(in StepContext now, ZoneLearner learner, Responses responses)
    {
        var zoneC = ((LagModel)learner.Model).SmoothedZoneC;
        var limits = actuator.Limits(now, learner);
        var steps = StepCount.In(now.Tuning.MomentHours, now.Zone.StepSeconds);
        var heatW = Math.Min(limits.UnitW, limits.DependableW);
        return Math.Max(zoneC, responses.FreeC[steps - 1] + (heatW * responses.KelvinPerW[steps]));
    }

    private double DailyRecoveryK(in StepContext now, ZoneLearner learner, Responses responses)
    {
        var limits = actuator.Limits(now, learner);
        var capacityW = now.Source.AssuredW(limits.HottestC, now.OutdoorC ?? 0);
        var neededW = learner.Need.HeatW(now.Schedule.HighestWeeklyC, now.OutdoorC) ?? 0;
        var spareW = Math.Max(0, Math.Min(limits.UnitW, capacityW) - neededW);
        return now.Tuning.RecoveredShare * spareW * responses.DayKPerW;
    }

    /// <summary>The model does not follow a room whose window is open, so then the reading counts.</summary>
    private void BookCold(in StepContext now, LagModel model)
    {
        var held = now.Schedule.Before(now.UnixSeconds, now.Forecast.PeopleIn(now.UnixSeconds, now.Measurement));
        var countsAiring = now.Validity.WindowOpen && cold.DebtKelvinHours < now.Tuning.MostAiringDebtKelvinHours;
        var zoneC = countsAiring ? now.ZoneC : model.SmoothedZoneC;
        var isPlansDoing = !now.Last.Shadow && !now.WasBlockedByUtility;
        cold.Book(shortfallK: held.Occupied && isPlansDoing ? held.LowerC - zoneC : 0, now.Zone);
    }
}
