namespace BuildingControl.Core.Control.Actuation;

/// <summary>Leaves a valve as it is, unless the room would stray far enough to be worth one of its moves.</summary>
internal static class ValveHold
{
    /// <summary>No budget keeps a valve from a room that is this far below its band, or above its setpoint.</summary>
    private const double TooColdK = 0.5;

    private const double TooWarmK = 2.5;

    /// <summary>This much of the budget is kept for such moves, and for warming up.</summary>
    private const double ReservedShare = 0.1;

    /// <summary>The command, or the last flow in its place.</summary>
    /// <param name="command">What is wanted.</param>
    /// <param name="heat">The heat that it is meant to give, if a policy has decided in heat.</param>
    /// <param name="now">The step.</param>
    /// <param name="learner">What the zone has learned.</param>
    /// <param name="moves">The valve's budget.</param>
    public static Command Apply(
        Command command,
        in HeatRequest? heat,
        in StepContext now,
        ZoneLearner learner,
        ChangeBudget moves
    )
    {
        var lastKgPerS = now.Last.WaterFlowKgPerS;
        var opens = command.WaterFlowKgPerS > lastKgPerS;
        var isWarmUp = opens && command.Reason == DecisionReason.Preheating && heat is null or { WantsAll: true };
        var isFree = now.Restarts || now.Last.Shadow || isWarmUp || LeavesBand(now, opens);
        if (isFree || command.WaterFlowKgPerS == lastKgPerS)
            return command;

        var tooWarmK = heat is { } request
            ? SurplusK(request, command.InletTemperatureC, now, learner)
            : (now.ZoneC - command.AimC) ?? (opens ? -TooWarmK : TooWarmK);
        var mayPass =
            now.Zone.Valve == ValveKind.Modulating
            && now.Comfort.Occupied
            && now.ZoneC < now.Comfort.SetpointC + now.Tuning.Wear.PassingK;
        var strayK = opens ? -tooWarmK : tooWarmK * (mayPass ? now.Tuning.Wear.SurplusWeight : 1);
        var scarcity = moves.Scarcity((int?)(now.Zone.ValveMoveLimit * (1 - ReservedShare)), lowers: !opens);
        var isWorthMove = strayK >= now.Tuning.Wear.ValveMoveK * scarcity;
        return isWorthMove
            ? command
            : command with
            {
                WaterFlowKgPerS = lastKgPerS,
                Reason = DecisionReason.SparingValve,
            };
    }

    /// <summary>Whether the room needs a move in this direction, whatever that costs.</summary>
    public static bool LeavesBand(in StepContext now, bool opens) =>
        opens ? now.ZoneC < now.Comfort.LowerC - TooColdK : now.ZoneC > now.Comfort.SetpointC + TooWarmK;

    /// <summary>How much warmer than planned the room gets in an hour if the valve stays. Negative is colder.</summary>
    private static double SurplusK(in HeatRequest request, double inletC, in StepContext now, ZoneLearner learner)
    {
        var heldKgPerS = learner.Supply.FlowKgPerS(now.Last.WaterFlowKgPerS);
        var heldW = learner.Model.Emitter.HeatNowW(heldKgPerS, inletC - now.ZoneC);
        var surplusJ = (heldW - request.NowW) * TimeSpan.SecondsPerHour;
        return now.Tuning.PulseSwingK * surplusJ / request.MinPulseJ;
    }
}
