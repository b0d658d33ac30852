namespace BuildingControl.Core.Control.Safety;

/// <summary>What the supervisor keeps in a step. By default that is the frost limit and the upper limit.</summary>
internal readonly record struct SupervisorScope
{
    /// <summary>Whether a person has waived both.</summary>
    public bool IgnoresLimits { get; init; }

    /// <summary>
    /// Whether it keeps the comfort band too. An override is meant to leave it. A conventional controller gives a cold
    /// room the heating curve by itself, and is left to that until it has proved too little.
    /// </summary>
    public bool KeepsBand { get; init; }

    /// <summary>
    /// Whether the heating curve has proved too little, so that a room below its band gets the hottest inlet.
    /// </summary>
    public bool CurveFallsShort { get; init; }

    /// <summary>Whether it also stops heat that has no reason, well before the upper limit.</summary>
    public bool KeepsNearSetpoint { get; init; }

    /// <summary>Whether the source has few changes to spend, so that the band gets hotter water only in need.</summary>
    public bool SparesSource { get; init; }

    /// <summary>Whether the least off time has passed. The band waits for that, and frost does not.</summary>
    public bool MayOpen { get; init; }

    /// <summary>Whether the heat that is asked for is known not to arrive.</summary>
    public bool HeatIsMissing { get; init; }
}

/// <summary>
/// Why the supervisor has replaced a command. Heat against frost alone is no fault of the controller's.
/// </summary>
internal enum Veto
{
    None,
    TooCold,
    TooWarm,
}
