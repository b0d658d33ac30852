namespace BuildingControl.Core.Control.Situations;

/// <summary>How far the room's sensor can be believed.</summary>
internal enum SensorHealth
{
    Sound,

    /// <summary>It should have moved by now. No policy steers by it, but the supervisor still heats by it.</summary>
    Doubtful,

    /// <summary>It is stuck or lost. Nothing steers by it.</summary>
    Dead,
}
