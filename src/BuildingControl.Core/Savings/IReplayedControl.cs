namespace BuildingControl.Core.Savings;

/// <summary>The control that a <see cref="Counterfactual"/> runs in the place of the recorded one.</summary>
internal interface IReplayedControl
{
    /// <summary>Fills in each room's command for the interval that begins.</summary>
    /// <param name="interval">That interval.</param>
    /// <param name="rooms">The rooms at its start.</param>
    /// <param name="commands">One for each room.</param>
    void Decide(in ReplayedInterval interval, ReadOnlySpan<RoomTwin> rooms, Span<Command> commands);
}

/// <summary>An interval of the past, with each room's steps around it.</summary>
/// <param name="StartUnixSeconds">When it begins.</param>
/// <param name="FollowsGap">Whether the one before it was not replayed.</param>
/// <param name="Before">The last steps up to its start.</param>
/// <param name="After">The steps that report it.</param>
internal readonly record struct ReplayedInterval(
    long StartUnixSeconds,
    bool FollowsGap,
    RecordedStep[] Before,
    RecordedStep[] After
);
