namespace BuildingControl.Server.Storage;

/// <summary>A zone as its store lists it. One without an id is deleted, and has yet to be purged.</summary>
internal readonly record struct ZoneEntry(long Key, string? Id, string? CircuitId, long Revision)
{
    public const long FirstRevision = 1;
}
