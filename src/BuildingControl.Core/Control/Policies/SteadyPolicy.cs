namespace BuildingControl.Core.Control.Policies;

/// <summary>
/// <c>steady</c>: the valve stays open, and the inlet follows a trimmed heating curve. Like the thermostat it heats
/// whoever is in, but it starts ahead of a rising setpoint.
/// </summary>
internal sealed class SteadyPolicy(OptimumStart start, CurveTrim trim) : IPolicy
{
    /// <summary>A room thermostat set this far above the target shuts the valve, as when the sun shines.</summary>
    private const double CutOffK = 0.7;

    public ControlMode Mode => ControlMode.Steady;

    public bool EasesInlet => true;

    public Intent Decide(in StepContext now, ZoneLearner learner, Plan plan)
    {
        var outlook = learner.LookAhead(now, Horizon.Steps(now.Zone.StepSeconds));
        var targetC = start.TargetC(now, now.Comfort.SetpointC, outlook.SetpointC);
        return Intent.Of(Hold(now, learner, targetC));
    }

    public Command Hold(in StepContext now, ZoneLearner learner, double targetC)
    {
        var inletC = trim.InletC(now, targetC);

        // Once the water cannot be made cooler, the thermostat alone holds the target.
        var coolestC = Math.Max(learner.Supply.CoolestC(now.Zone), SharedC(now));
        var shutAtC = inletC > coolestC ? targetC + CutOffK : targetC;
        var command = Thermostat.Decide(now.Zone, shutAtC, now.ZoneC, now.OutdoorC, now.WasOn);
        var reason = command.WaterFlowKgPerS > 0 ? DecisionReason.HoldingComfort : DecisionReason.WarmEnough;
        return command with { InletTemperatureC = inletC, Reason = reason };
    }

    /// <summary>In a circuit, about the water that another zone has asked for.</summary>
    private static double SharedC(in StepContext now) =>
        now.Source.Peers is null ? 0 : now.Last.InletTemperatureC - (2 * CommandLimiter.LeastInletMoveK);
}
