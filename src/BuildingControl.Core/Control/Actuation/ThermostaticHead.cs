namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// Drives a thermostatic head, which takes a target and moves its valve by its own sensor. That sensor sits on the
/// radiator and misreads the room, so a PI loop on the room's own sensor trims the target.
/// </summary>
internal sealed class ThermostaticHead
{
    private const double ResolutionK = 0.5;
    private const double LeastTargetC = 5;
    private const double MostTargetC = 30;
    private const double GainKPerK = 1;
    private const double ResetHours = 8;
    private const double MostTrimK = 4;

    /// <summary>A room that is further from its aim is on its way there, and says nothing of the head.</summary>
    private const double SettledK = 1.5;

    /// <summary>In milder weather, a room may be warm with its head shut.</summary>
    private const double LeastLiftK = 8;

    private double _trimK;

    /// <summary>The target for a command. One that aims at no temperature opens or shuts the head.</summary>
    public double TargetC(in Command command, in StepContext now, ChangeBudget moves)
    {
        if (command.AimC is not { } aimC || command.Reason == DecisionReason.TooWarm)
        {
            var opens = command.WaterFlowKgPerS > 0;
            return Settable(opens ? now.Zone.MaxZoneTemperatureC + MostTrimK : now.Zone.FrostLimitC);
        }

        var errorK = now.Validity.ReadingMisleads ? 0 : Math.Clamp(aimC - now.ZoneC, -SettledK, SettledK);
        var isSettled = Math.Abs(errorK) < SettledK && aimC - now.OutdoorC is not < LeastLiftK;
        if (isSettled && !now.Last.Shadow && !now.WasBlocked)
            _trimK = Math.Clamp(_trimK + (errorK * now.Hours / ResetHours), -MostTrimK, MostTrimK);

        var wantedC = aimC + _trimK + (GainKPerK * errorK);
        if (now.Last.TargetTemperatureC is not { } lastC)
            return Settable(wantedC);

        var scarcity = moves.Scarcity(now.Zone.ValveMoveLimit, lowers: wantedC < lastC);
        var changeK = Math.Abs(wantedC - lastC);
        var isUrgent = changeK >= Physics.ProportionalBandK / 2 && ValveHold.LeavesBand(now, opens: wantedC > lastC);
        return isUrgent || changeK >= ResolutionK * scarcity ? Settable(wantedC) : lastC;
    }

    /// <summary>The share of its full flow that the head is expected to pass at a target.</summary>
    public double Opening(double targetC, in StepContext now) =>
        Math.Clamp(0.5 + ((targetC - _trimK - now.ZoneC) / Physics.ProportionalBandK), 0, 1);

    public SavedThermostaticHead Save() => new() { TrimK = _trimK };

    public void Load(SavedThermostaticHead saved) => _trimK = saved.TrimK;

    private static double Settable(double targetC) =>
        Math.Clamp(ResolutionK * Math.Round(targetC / ResolutionK), LeastTargetC, MostTargetC);
}
