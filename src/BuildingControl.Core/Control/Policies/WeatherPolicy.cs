namespace BuildingControl.Core.Control.Policies;

/// <summary>
/// Stands in while the room's sensor is doubted or dead: the heat that such weather has needed before.
/// </summary>
internal sealed class WeatherPolicy : IPolicy
{
    public static WeatherPolicy Instance { get; } = new();

    public ControlMode Mode => ControlMode.Thermostat;

    public Intent Decide(in StepContext now, ZoneLearner learner, Plan plan)
    {
        if (now.Validity.MayBeFahrenheit && SafeEitherWay(now, learner) is { } safe)
            return Intent.Of(safe);

        if (IsWarmUpDue(now, learner, out var warmUpC))
        {
            var heat = Thermostat.Decide(now.Zone, warmUpC, now.ZoneC, now.OutdoorC, wasOn: true);
            return Intent.Of(heat with { Reason = DecisionReason.Preheating });
        }

        var targetC = learner.Need.TargetC(now);
        var neededW = NeededW(now, learner, targetC);
        var mostMakeUpW = now.Tuning.Weather.MostMakeUpShare * neededW;
        var makeUpWh = learner.Need.MissedWh + (ProbeHours(now) * neededW);
        var heatW = neededW + Math.Clamp(makeUpWh / now.Tuning.Weather.MakeUpHours, -mostMakeUpW, mostMakeUpW);

        var pulseMinutes = EmitterTraits.Of(now.Zone.Emitter).ShortestPulseMinutes;
        var pulseSeconds = Math.Max(TimeSpan.SecondsPerMinute * pulseMinutes, now.Zone.StepSeconds);
        var minPulseJ = now.Tuning.Weather.MinPulseShare * pulseSeconds * learner.FullOutput(now.Zone, targetC).HeatW;
        var request = HeatRequest.Steady(heatW, minPulseJ, DecisionReason.FollowingWeather);
        return Intent.Of(request with { LeastInletC = LeastInletC(now, learner), AimC = targetC });
    }

    /// <summary>
    /// For a room that is either far too warm or freezing. Water at its upper limit cools the first, and thaws the
    /// second. Without such water it gets none while nothing can freeze. Null where no command is safe both ways.
    /// </summary>
    private static Command? SafeEitherWay(in StepContext now, ZoneLearner learner)
    {
        var coolestC = learner.Supply.CoolestC(now.Zone);
        var inletIsKnown = now.Sensed.Has(Signal.InletTemperature) || now.Zone.HeatPump is not null;
        if (inletIsKnown && coolestC < now.Validity.ReadingC)
        {
            return new Command(
                now.Zone.MaxWaterFlowKgPerS,
                now.Zone.MaxZoneTemperatureC,
                DecisionReason.FrostProtection
            );
        }

        return now.OutdoorC > 0 ? new Command(WaterFlowKgPerS: 0, coolestC, DecisionReason.TooWarm) : null;
    }

    /// <summary>
    /// A room that rests in its setback moves no sensor. A mere doubt must not cost it the warm-up, which also settles
    /// the doubt.
    /// </summary>
    private static bool IsWarmUpDue(in StepContext now, ZoneLearner learner, out double targetC)
    {
        targetC = now.ZoneC;
        if (now.Validity.RoomSensor != SensorHealth.Doubtful)
            return false;

        // While people are overdue, a warm-up would be due for as long as the doubt lasts.
        var outlook = learner.LookAhead(now, Horizon.Steps(now.Zone.StepSeconds));
        if (outlook.Occupied[0] > 0 && !now.Comfort.Occupied)
            return false;

        targetC = WarmUpRamp.TargetC(outlook, now.Zone.StepSeconds, now.Tuning.Weather.RiseKPerHour);
        var presentC = now.Comfort.Occupied ? now.Comfort.SetpointC : now.Zone.FrostLimitC;
        return targetC > Math.Max(presentC, now.ZoneC);
    }

    /// <summary>
    /// A source that no sensor checks may give its own temperature whatever is asked. The need holds only for the water
    /// that it was learned with, since cooler water would open the valve for longer.
    /// </summary>
    private static double? LeastInletC(in StepContext now, ZoneLearner learner) =>
        now.Sensed.InletTemperatureC is null ? learner.Need.UsualInletC ?? now.CurveC : null;

    /// <summary>A sensor that is only doubted is put to the test, by a nudge towards the setpoint.</summary>
    private static double ProbeHours(in StepContext now)
    {
        if (now.Validity.RoomSensor != SensorHealth.Doubtful)
            return 0;
        // One that is overdue should have moved already, so more heat would prove nothing.
        var forCoarseSensorHours = now.Validity.ReadingIsOverdue
            ? 0
            : now.Tuning.Weather.ProbingHoursPerK * now.Validity.ResolutionK;
        var hours = Math.Max(now.Tuning.Weather.ProbingHours, forCoarseSensorHours);
        return now.ZoneC <= now.Comfort.SetpointC ? hours : -hours;
    }

    /// <summary>What was learned, as far as it can be relied on, and else a guess.</summary>
    private static double NeededW(in StepContext now, ZoneLearner learner, double targetC)
    {
        var outdoorC = learner.Need.OutdoorC(now.OutdoorC);
        var guessWPerK = GuessWPerK(now, learner, targetC);
        var guessW = guessWPerK * Math.Max(0, targetC - outdoorC - now.Tuning.Weather.GuessedFreeWarmingK);
        if (learner.Need.HeatW(targetC, outdoorC) is not { } learnedW)
            return guessW;

        // Weather that needed no heat says nothing of a colder one, and a short past may be of a room that was cooling.
        var beyondSeenW = guessWPerK * (learner.Need.LiftK(targetC, outdoorC) - learner.Need.SeenLiftK);
        return Math.Max(learnedW, Math.Max(beyondSeenW, (1 - learner.Need.Maturity) * guessW));
    }

    /// <summary>
    /// With no past to go by: on a cold day, the paper's curve keeps a valve open about half the time.
    /// </summary>
    private static double GuessWPerK(in StepContext now, ZoneLearner learner, double targetC)
    {
        const double UsualDutyCycle = 0.5;
        const double ColdDayK = 20;
        var curveC = Math.Min(HeatingCurve.PapersC(targetC, targetC - ColdDayK), now.Zone.MaxInletTemperatureC);
        var flowKgPerS = learner.Supply.FlowKgPerS(now.Zone.MaxWaterFlowKgPerS);
        var steadyWPerK = learner.Model.Emitter.SteadyWPerK(flowKgPerS);
        return UsualDutyCycle
            * steadyWPerK
            * Math.Max(0, curveC - targetC)
            / (ColdDayK - now.Tuning.Weather.GuessedFreeWarmingK);
    }
}
