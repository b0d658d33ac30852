namespace BuildingControl.Core.Control.Safety;

/// <summary>
/// Spares the plant: the valve's least on and off times before the supervisor, and the inlet's limits and rate after
/// it.
/// </summary>
internal sealed class CommandLimiter
{
    /// <summary>Sources wear with every change, and some write each new value to flash.</summary>
    public const double LeastInletMoveK = 1;

    public const double InletKPerMinute = 1.5;
    private const double MostInletMoveK = 8;
    private const long LongAgo = long.MinValue / 2;

    private long _switchedUnixSeconds = LongAgo;

    /// <summary>Whether the valve has stood as it is for its least time.</summary>
    public bool MaySwitch(in StepContext now)
    {
        var heldMinutes = (double)(now.UnixSeconds - _switchedUnixSeconds) / TimeSpan.SecondsPerMinute;
        return now.Restarts || heldMinutes >= (now.WasOn ? now.Zone.MinOnMinutes : now.Zone.MinOffMinutes);
    }

    /// <summary>Leaves the valve as it is until then.</summary>
    public Command KeepLeastTimes(Command command, in StepContext now)
    {
        if (!Switches(command.WaterFlowKgPerS, now) || MaySwitch(now))
            return command;
        return command with { WaterFlowKgPerS = now.Last.WaterFlowKgPerS, Reason = DecisionReason.MinimumTime };
    }

    /// <summary>Brings a command within what the plant may be asked. Against frost the inlet rises at once.</summary>
    /// <param name="command">The command.</param>
    /// <param name="now">The step.</param>
    /// <param name="easesInlet">Whether to limit the inlet's rate. The paper's controllers set theirs exactly.</param>
    public static Command KeepLimits(Command command, in StepContext now, bool easesInlet)
    {
        var zone = now.Zone;
        var flowKgPerS = command.WaterFlowKgPerS > 0 ? Math.Min(command.WaterFlowKgPerS, zone.MaxWaterFlowKgPerS) : 0;
        var inletC = WithinLimits(command.InletTemperatureC, zone);
        if (easesInlet && !now.Restarts)
        {
            var easedC = Ease(inletC, now);
            var againstFrost = flowKgPerS > 0 && now.Validity.LimitReadingC < zone.FrostLimitC;
            var mustRiseAtOnce = againstFrost && inletC > easedC + LeastInletMoveK;
            if (!mustRiseAtOnce)
                inletC = easedC;
        }

        return command with
        {
            WaterFlowKgPerS = flowKgPerS,
            InletTemperatureC = inletC,
        };
    }

    /// <summary>Takes the flow that a step was answered with.</summary>
    public void NoteFlow(double flowKgPerS, in StepContext now)
    {
        if (Switches(flowKgPerS, now))
            _switchedUnixSeconds = now.UnixSeconds;
        else if (now.Restarts)
            _switchedUnixSeconds = LongAgo;
    }

    public SavedCommandLimiter Save() => new() { SwitchedUnixSeconds = _switchedUnixSeconds };

    public void Load(SavedCommandLimiter saved) => _switchedUnixSeconds = saved.SwitchedUnixSeconds;

    private static bool Switches(double flowKgPerS, in StepContext now) => now.WasOn != (flowKgPerS > 0);

    private static double WithinLimits(double inletC, ZoneSettings zone) =>
        double.IsNaN(inletC)
            ? zone.MinInletTemperatureC
            : Math.Clamp(inletC, zone.MinInletTemperatureC, zone.MaxInletTemperatureC);

    private static double Ease(double wantedC, in StepContext now)
    {
        var lastC = WithinLimits(now.Last.InletTemperatureC, now.Zone);
        if (Math.Abs(wantedC - lastC) < LeastInletMoveK)
            return lastC;

        var reachK = Math.Clamp(InletKPerMinute * now.Hours * TimeSpan.MinutesPerHour, LeastInletMoveK, MostInletMoveK);
        var easedC = Math.Clamp(wantedC, lastC - reachK, lastC + reachK);

        // From nearer than the least move, the hottest inlet could never be reached.
        var maxC = now.Zone.MaxInletTemperatureC;
        var belowMaxC = Math.Max(maxC - LeastInletMoveK, now.Zone.MinInletTemperatureC);
        if (easedC <= belowMaxC || easedC == maxC)
            return easedC;
        return maxC - lastC <= reachK && easedC > lastC ? maxC : belowMaxC;
    }
}
