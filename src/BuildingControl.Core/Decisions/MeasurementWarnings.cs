namespace BuildingControl.Core.Zones;

/// <summary>What looked wrong at a step. Those called alarms stay raised until their cause ends.</summary>
[Flags]
public enum MeasurementWarnings
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>Steps were missed before this one.</summary>
    Gap = 1,

    /// <summary>A signal jumped too far, and its last value was used.</summary>
    Spike = 2,

    /// <summary>
    /// Alarm: the zone or outdoor temperature has stood still for too long, or the zone's has failed.
    /// </summary>
    StuckSensor = 4,

    /// <summary>A signal that used to come is missing.</summary>
    MissingSignal = 8,

    /// <summary>The measured flow is far from the one asked for. The measured one is learned from.</summary>
    ValveDisobeyed = 16,

    /// <summary>Alarm: heat is asked for, and does not arrive.</summary>
    NoHeat = 32,

    /// <summary>Alarm: the zone stays cold at full output.</summary>
    Underheated = 64,

    /// <summary>Alarm: the water does not have the inlet temperature asked for.</summary>
    InletIgnored = 128,

    /// <summary>
    /// A reading cannot be right, or contradicts the others, and is set aside. The explanation names it.
    /// </summary>
    ValueLeftOut = 256,

    /// <summary>Alarm: the zone is below its frost limit.</summary>
    Frost = 1024,

    /// <summary>Alarm: the zone is well above its upper limit.</summary>
    Overheated = 2048,

    /// <summary>Alarm: water keeps heating the zone although its valve is told to shut.</summary>
    ValveStuckOpen = 4096,

    /// <summary>A series of the forecast is of no use to this zone. The explanation names it.</summary>
    ForecastUnused = 8192,
}
