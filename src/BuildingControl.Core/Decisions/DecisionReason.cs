namespace BuildingControl.Core.Zones;

/// <summary>Why the heating is on or off.</summary>
public enum DecisionReason
{
    /// <summary>On: the zone is below its setpoint.</summary>
    BelowSetpoint = 1,

    /// <summary>Off: the zone is warm enough.</summary>
    WarmEnough = 2,

    /// <summary>Off: nobody is in.</summary>
    ZoneEmpty = 3,

    /// <summary>On: the zone is at its frost limit.</summary>
    FrostProtection = 4,

    /// <summary>On: heat is needed for an arrival or a higher setpoint.</summary>
    Preheating = 5,

    /// <summary>On: the occupied zone would otherwise leave its band.</summary>
    HoldingComfort = 6,

    /// <summary>On: heat is stored for a colder or dearer time.</summary>
    StoringHeat = 7,

    /// <summary>Off: the zone is empty, and heat can wait.</summary>
    Coasting = 8,

    /// <summary>Off: the zone has reached its upper limit.</summary>
    TooWarm = 9,

    /// <summary>As before: the valve's minimum on or off time has not passed.</summary>
    MinimumTime = 10,

    /// <summary>As a manual override says.</summary>
    Overridden = 11,

    /// <summary>On or off: without a zone temperature, the zone gets the heat that such weather has needed.</summary>
    FollowingWeather = 12,

    /// <summary>Off: the utility blocks the heat pump.</summary>
    SourceBlocked = 13,

    /// <summary>
    /// On or off: a pulse test finds out whether the emitter is no screed, and so may get hotter water.
    /// </summary>
    TestingEmitter = 14,

    /// <summary>On: the zone has no valve to shut, and the water runs for others.</summary>
    SharingWater = 15,

    /// <summary>As before: a move is not worth one of those that the valve has left.</summary>
    SparingValve = 16,
}
