namespace BuildingControl.Server.Storage;

/// <summary>
/// Keeps zones as a snapshot and the steps since. Steps are deterministic, so replaying those brings back the exact
/// state, and a step writes some 200 bytes instead of the zone's 45 KB. The same rows are the history.
/// A store is thread-safe. A write completes once it is durable, or throws a <see cref="StoreException"/> and has
/// changed nothing. A read throws one for what it cannot vouch for. Only one process may have a store open, and
/// opening must refuse a second.
/// </summary>
internal interface IZoneStore : IDisposable
{
    /// <summary>Why a step could not be stored now, or null if it could. It never throws.</summary>
    Task<string?> FindWriteFaultAsync();

    /// <summary>The zones' keys and ids. One without an id was being deleted when the service stopped.</summary>
    List<(long Key, string? Id)> ListZones();

    /// <summary>Returns the new zone's key, which no other zone has ever had.</summary>
    Task<long> CreateAsync(string id, byte[] snapshot);

    Task WriteAsync(ZoneWrite write);

    /// <summary>The circuit of each zone that has one, by the zone's key.</summary>
    Dictionary<long, string> ListCircuitZones();

    /// <summary>Stores all of it or nothing. With a snapshot of the circuit, these zones become its own.</summary>
    Task WriteCircuitAsync(string id, byte[]? snapshot, IReadOnlyList<ZoneWrite> zones);

    /// <summary>Frees the circuit's zones, and stores these writes with that.</summary>
    Task DeleteCircuitAsync(string id, IReadOnlyList<ZoneWrite> zones);

    /// <summary>The circuit's snapshot that was written last.</summary>
    byte[] ReadCircuit(string id);

    /// <summary>Frees the zone's id. Its rows stay until they are purged.</summary>
    Task DeleteAsync(long zone);

    /// <summary>Removes a deleted zone's rows. It never throws: what is left goes at the next start.</summary>
    Task PurgeAsync(long zone);

    /// <summary>The snapshot that was written last.</summary>
    byte[] ReadSnapshot(long zone);

    /// <summary>Steps from a clock on, oldest first, without their forecasts.</summary>
    List<StoredStep> ReadSteps(long zone, long fromClock, int limit);

    /// <summary>The forecasts of the steps since the snapshot, by their clocks.</summary>
    Dictionary<long, byte[]> ReadForecasts(long zone);
}
