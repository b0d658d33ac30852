namespace BuildingControl.Core.Settings;

/// <summary>When a change of the source's setting, or a move of a valve, is worth one of a day's few.</summary>
internal sealed record WearTuning
{
    /// <summary>With the whole budget left, a change is worth water that is 1 K too cool for this long.</summary>
    public double InletChangeHours { get; init; } = 0.5;

    /// <summary>
    /// Water that is too hot only costs energy, and counts this much of water that is as much too cool.
    /// </summary>
    public double TooHotWeight { get; init; } = 0.5;

    /// <summary>A controller without a plan is taken to want its present water for this long.</summary>
    public double UnplannedHours { get; init; } = 3;

    /// <summary>
    /// With the whole budget left, a move is worth keeping the room from cooling this much in an hour.
    /// </summary>
    public double ValveMoveK { get; init; } = 0.03;

    /// <summary>
    /// A surplus counts this much of a lack. A valve that throttles for each passing surplus has no move left to open.
    /// </summary>
    public double SurplusWeight { get; init; } = 0.15;

    /// <summary>That holds until the room is this far above its setpoint.</summary>
    public double PassingK { get; init; } = 0.5;
}
