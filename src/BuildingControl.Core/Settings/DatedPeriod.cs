namespace BuildingControl.Core.Zones;

/// <summary>A period that happens once, such as a holiday. One that sets nothing means that nobody is in.</summary>
public sealed record DatedPeriod
{
    /// <summary>When it starts, or null if it has started.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>When it ends. The zone is to be warm by then.</summary>
    public required DateTimeOffset Until { get; init; }

    /// <summary>The setpoint in this period, °C, or null for the usual one.</summary>
    public double? SetpointC { get; init; }

    /// <summary>The comfort band in this period, K, or null for the usual one.</summary>
    public double? ComfortBandK { get; init; }

    /// <summary>Whether the zone counts as occupied, whatever its schedule and its sensor say.</summary>
    public bool? Occupied { get; init; }

    internal bool IsAbsence => Occupied == false || this is { Occupied: null, SetpointC: null, ComfortBandK: null };
}
