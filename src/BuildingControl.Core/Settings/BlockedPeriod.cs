namespace BuildingControl.Core.Zones;

/// <summary>A stretch of the week in which a heat pump may not run.</summary>
public sealed record BlockedPeriod
{
    /// <summary>The days on which it starts. Empty means every day.</summary>
    public IReadOnlyList<DayOfWeek> Days { get; init; } = [];

    /// <summary>The local time at which it starts.</summary>
    public TimeOnly From { get; init; }

    /// <summary>The local time at which it ends. At or before <see cref="From"/>, that is on the next day.</summary>
    public TimeOnly To { get; init; }
}
