namespace BuildingControl.Simulation.Scenarios;

/// <summary>
/// Where a signal comes from or goes: by name, by position from 1, or a constant. The zone's value is
/// scale × the simulator's + offset.
/// </summary>
internal sealed record Connection(
    int Line,
    string? Name = null,
    int? Position = null,
    double? Constant = null,
    double Scale = 1,
    double Offset = 0
)
{
    /// <summary>Whether the scenario states a scale or an offset, even if it is 1 or 0.</summary>
    public bool IsScaled { get; init; }

    /// <summary>That of an FMU's variable, in the place of what the FMU declares.</summary>
    public string? Unit { get; init; }
}
