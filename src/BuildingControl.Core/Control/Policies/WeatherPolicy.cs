using BuildingControl.Core.Control.Actuation;
using BuildingControl.Core.Control.Learning;
using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Planning.Economic;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Policies;

/// <summary>Stands in while the room's sensor is doubted or dead: the heat that such weather has needed before.</summary>
internal sealed class WeatherPolicy : IPolicy
{
    /// <summary>What a dead reading has cost is made up over this time, by at most this share of the need.</summary>
    private const double MakeUpHours = 2;
    private const double MostMakeUpShare = 0.35;

    /// <summary>So many hours of heat more or less make a sound sensor move.</summary>
    private const double ProbingHours = 2.5;

    /// <summary>The balance swings by this many of the emitter's shortest pulses.</summary>
    private const double PulsesOfRipple = 0.5;

    public static WeatherPolicy Instance { get; } = new();

    public ControlMode Mode => ControlMode.Thermostat;

    public Intent Decide(in Situation now, ZoneLearner learner, Plan plan)
    {
        if (IsWarmUpDue(now, learner, out var warmUpC))
        {
            var heat = Thermostat.Decide(now.Zone, warmUpC, now.ZoneC, now.OutdoorC, wasOn: true);
            return Intent.Of(heat with { Reason = DecisionReason.Preheating });
        }

        var targetC = learner.Need.TargetC(now);
        var neededW = NeededW(now, learner, targetC);
        var mostMakeUpW = MostMakeUpShare * neededW;
        var makeUpWh = learner.Need.MissedWh + (ProbeHours(now) * neededW);
        var heatW = neededW + Math.Clamp(makeUpWh / MakeUpHours, -mostMakeUpW, mostMakeUpW);

        var pulseMinutes = EmitterTraits.Of(now.Zone.Emitter).ShortestPulseMinutes;
        var pulseSeconds = Math.Max(TimeSpan.SecondsPerMinute * pulseMinutes, now.Zone.StepSeconds);
        var rippleJ = PulsesOfRipple * pulseSeconds * learner.FullOutput(now.Zone, targetC).HeatW;
        return Intent.Of(HeatRequest.Steady(heatW, rippleJ, DecisionReason.FollowingWeather));
    }

    /// <summary>
    /// A room that rests in its setback moves no sensor. A mere doubt must not cost it the warm-up, which also settles
    /// the doubt.
    /// </summary>
    private static bool IsWarmUpDue(in Situation now, ZoneLearner learner, out double targetC)
    {
        // Where people may come at any time, a warm-up would be due for as long as the doubt lasts.
        var mayBeDue = now.Findings.RoomSensor == SensorHealth.Doubtful && !learner.PeopleComeUnforeseen;
        targetC = mayBeDue ? WarmUpRamp.TargetC(now, learner, PlanLimits.FastestRiseKPerHour) : now.ZoneC;
        var presentC = now.Comfort.Occupied ? now.Comfort.SetpointC : now.Zone.FrostLimitC;
        return targetC > Math.Max(presentC, now.ZoneC);
    }

    /// <summary>A sensor that is only doubted is put to the test, by a nudge towards the setpoint.</summary>
    private static double ProbeHours(in Situation now)
    {
        if (now.Findings.RoomSensor != SensorHealth.Doubtful)
            return 0;
        return now.ZoneC <= now.Comfort.SetpointC ? ProbingHours : -ProbingHours;
    }

    /// <summary>
    /// Weather that needed no heat says nothing of a colder one, so the guess bounds what lies beyond it.
    /// </summary>
    private static double NeededW(in Situation now, ZoneLearner learner, double targetC)
    {
        var liftK = HeatNeed.LiftK(targetC, now.OutdoorC);
        var guessWPerK = GuessWPerK(now, learner, targetC);
        if (learner.Need.HeatW(targetC, now.OutdoorC) is not { } learnedW)
            return guessWPerK * liftK;
        return Math.Max(learnedW, guessWPerK * (liftK - learner.Need.SeenLiftK));
    }

    /// <summary>With no past to go by: the paper's curve is set so that the valve is open about half the time.</summary>
    private static double GuessWPerK(in Situation now, ZoneLearner learner, double targetC)
    {
        const double UsualDutyCycle = 0.5;
        const double ColdDayK = 20;
        var outdoorC = targetC - ColdDayK;
        var curveC = Math.Min(HeatingCurve.PapersC(targetC, outdoorC), now.Zone.MaxInletTemperatureC);
        var heatW = UsualDutyCycle * learner.FullOutput(now.Zone, targetC).WPerK * Math.Max(0, curveC - targetC);
        return heatW / HeatNeed.LiftK(targetC, outdoorC);
    }
}
