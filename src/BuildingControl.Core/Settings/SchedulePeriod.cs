namespace BuildingControl.Core.Zones;

/// <summary>A stretch of the week.</summary>
public sealed record SchedulePeriod
{
    /// <summary>The days on which it starts. Empty means every day.</summary>
    public IReadOnlyList<DayOfWeek> Days { get; init; } = [];

    /// <summary>The local time at which it starts.</summary>
    public TimeOnly From { get; init; }

    /// <summary>The local time at which it ends. At or before <see cref="From"/>, that is on the next day.</summary>
    public TimeOnly To { get; init; }

    /// <summary>The setpoint in this period, °C, or null for the zone's.</summary>
    public double? SetpointC { get; init; }

    /// <summary>The comfort band in this period, K, or null for the zone's.</summary>
    public double? ComfortBandK { get; init; }

    /// <summary>
    /// Whether the zone counts as occupied, whatever its sensor says; null leaves that open. Once any period says true,
    /// a zone without an occupancy signal is empty outside such periods, unless
    /// <see cref="ZoneSettings.OccupiedOutsideSchedule"/> says otherwise.
    /// </summary>
    public bool? Occupied { get; init; }
}
