namespace BuildingControl.Core.Planning;

/// <summary>What a controller asks for, before the zone's limits and minimum times.</summary>
internal readonly record struct Command(double WaterFlowKgPerS, double InletTemperatureC, DecisionReason Reason)
{
    /// <summary>The room temperature that it aims at, if it aims at one.</summary>
    public double? AimC { get; init; }
}
