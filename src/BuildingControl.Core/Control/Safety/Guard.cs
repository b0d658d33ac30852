using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Safety;

/// <summary>
/// The chain's last link: the zone's limits, its least on and off times, and the inlet's rate. It may delay a command,
/// but never one that protects from frost.
/// </summary>
internal sealed class Guard
{
    /// <summary>Sources wear with every change, and some write each new value to flash.</summary>
    public const double LeastInletMoveK = 1;

    public const double InletKPerMinute = 1.5;
    private const double MostInletMoveK = 8;
    private const long LongAgo = long.MinValue / 2;

    private long _switchedUnixSeconds = LongAgo;

    /// <summary>Passes a command on.</summary>
    /// <param name="command">The command.</param>
    /// <param name="now">The step.</param>
    /// <param name="easesInlet">Whether to limit the inlet's rate. The paper's controllers set theirs exactly.</param>
    public Command Pass(Command command, in Situation now, bool easesInlet)
    {
        var zone = now.Zone;
        if (now.Restarts)
            _switchedUnixSeconds = LongAgo;

        var flowKgPerS = command.WaterFlowKgPerS > 0 ? Math.Min(command.WaterFlowKgPerS, zone.MaxWaterFlowKgPerS) : 0;
        var againstFrost = flowKgPerS > 0 && now.ZoneC < zone.FrostLimitC;
        var reason = command.Reason;
        var mayWait = !againstFrost && reason is not (DecisionReason.TooWarm or DecisionReason.Overridden);
        if (Switches(flowKgPerS, now) && mayWait && !HasHeldLongEnough(now))
        {
            flowKgPerS = Math.Min(now.Last.WaterFlowKgPerS, zone.MaxWaterFlowKgPerS);
            reason = DecisionReason.MinimumTime;
        }

        if (Switches(flowKgPerS, now))
            _switchedUnixSeconds = now.UnixSeconds;

        var inletC = WithinLimits(command.InletTemperatureC, zone);
        if (easesInlet && !now.Restarts)
        {
            var easedC = Ease(inletC, now);
            var mustRiseAtOnce = againstFrost && inletC > easedC + LeastInletMoveK;
            if (!mustRiseAtOnce)
                inletC = easedC;
        }

        return new Command(flowKgPerS, inletC, reason);
    }

    public SavedGuard Save() => new() { SwitchedUnixSeconds = _switchedUnixSeconds };

    public void Load(SavedGuard saved) => _switchedUnixSeconds = saved.SwitchedUnixSeconds;

    private static bool Switches(double flowKgPerS, in Situation now) => now.WasOn != (flowKgPerS > 0);

    private static double WithinLimits(double inletC, ZoneSettings zone) =>
        double.IsNaN(inletC)
            ? zone.MinInletTemperatureC
            : Math.Clamp(inletC, zone.MinInletTemperatureC, zone.MaxInletTemperatureC);

    private static double Ease(double wantedC, in Situation now)
    {
        var lastC = WithinLimits(now.Last.InletTemperatureC, now.Zone);
        if (Math.Abs(wantedC - lastC) < LeastInletMoveK)
            return lastC;

        var reachK = Math.Clamp(InletKPerMinute * now.Hours * TimeSpan.MinutesPerHour, LeastInletMoveK, MostInletMoveK);
        return Math.Clamp(wantedC, lastC - reachK, lastC + reachK);
    }

    private bool HasHeldLongEnough(in Situation now)
    {
        var heldMinutes = (double)(now.UnixSeconds - _switchedUnixSeconds) / TimeSpan.SecondsPerMinute;
        return heldMinutes >= (now.WasOn ? now.Zone.MinOnMinutes : now.Zone.MinOffMinutes);
    }
}
