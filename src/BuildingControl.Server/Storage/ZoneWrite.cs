namespace BuildingControl.Server.Storage;

/// <summary>
/// A step, a snapshot, or both. A snapshot drops the stored forecasts, and the history before a clock.
/// </summary>
internal readonly record struct ZoneWrite(long Zone, StoredStep? Step, byte[]? Snapshot, long KeepFromClock);
