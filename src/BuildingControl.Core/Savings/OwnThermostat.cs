namespace BuildingControl.Core.Savings;

/// <summary>The thermostat of a room that is only watched, as far as the room's flow has shown one.</summary>
internal readonly record struct OwnThermostat(double SumOfShutC, int ThrottledSteps, int RunningSteps)
{
    /// <summary>An opening that is this near to shut or to open does not tell where the thermostat stands.</summary>
    private const double TellingOpening = 0.1;

    /// <summary>Fewer throttled steps than this may be those in which the pump started or stopped.</summary>
    private const double LeastThrottledShare = 0.15;

    /// <summary>The same with one more step.</summary>
    public OwnThermostat With(double opening, double roomC) =>
        opening switch
        {
            <= 0 => this,
            > TellingOpening and < 1 - TellingOpening => new OwnThermostat(
                SumOfShutC + roomC + (opening * Physics.ProportionalBandK),
                ThrottledSteps + 1,
                RunningSteps + 1
            ),
            _ => this with { RunningSteps = RunningSteps + 1 },
        };

    /// <summary>The share of the flow that it lets through. It is taken to stand no lower than the setpoint.</summary>
    public double Opening(double roomC, double setpointC)
    {
        if (ThrottledSteps <= LeastThrottledShare * RunningSteps)
            return 1;

        var shutC = Math.Max(SumOfShutC / ThrottledSteps, setpointC + (Physics.ProportionalBandK / 2));
        return Math.Clamp((shutC - roomC) / Physics.ProportionalBandK, 0, 1);
    }
}
