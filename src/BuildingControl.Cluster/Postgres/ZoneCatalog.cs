namespace BuildingControl.Cluster.Postgres;

/// <summary>Says which zones and circuits there are, since no node of a cluster has all in its memory.</summary>
internal sealed class ZoneCatalog(Database database)
{
    private const string Entries = "SELECT key, id, circuit, revision FROM zones";

    public Task<List<ZoneEntry>> ListAsync() => database.QueryAsync(Entries, ReadEntry);

    public Task<List<ZoneEntry>> ListDeletedAsync() => database.QueryAsync($"{Entries} WHERE id IS NULL", ReadEntry);

    public Task<List<ZoneEntry>> FindZoneAsync(string id) =>
        database.QueryAsync($"{Entries} WHERE id = $1", ReadEntry, id);

    /// <summary>The circuit's zones, and the others named.</summary>
    public Task<List<ZoneEntry>> FindCircuitAsync(string id, string[] otherZoneIds) =>
        database.QueryAsync($"{Entries} WHERE circuit = $1 OR id = ANY ($2)", ReadEntry, id, otherZoneIds);

    /// <summary>
    /// Raises the revisions of a zone that is in no circuit, or of a circuit's zones. That waits for any write to them
    /// that is being committed, and for the standby to have it. One that is still on its way then names an old
    /// revision.
    /// </summary>
    public Task FenceAsync(string id, bool isCircuit)
    {
        var zones = isCircuit ? "circuit = $1" : "id = $1 AND circuit IS NULL";
        var inLockOrder = $"SELECT key FROM zones WHERE {zones} ORDER BY key FOR NO KEY UPDATE";
        return database.ExecuteAsync(
            $"UPDATE zones SET revision = revision + 1 WHERE key = ANY (ARRAY({inLockOrder}))",
            id
        );
    }

    /// <summary>In their order.</summary>
    public Task<List<string>> ListCircuitIdsAsync() =>
        database.QueryAsync("SELECT id FROM circuits ORDER BY id", row => row.GetString(0));

    /// <summary>Every zone as it was last written.</summary>
    public Task<List<(string Id, string? CircuitId, ZoneSummary ZoneSummary)>> SurveyAsync() =>
        database.QueryAsync("SELECT id, circuit, glance FROM zones WHERE id IS NOT NULL", row =>
            (row.GetString(0), row.IsDBNull(1) ? null : row.GetString(1), ZoneSummaries.Read((byte[])row[2]))
        );

    /// <summary>Shows the zone as damaged, unless it has been written since. Its state stays as it is.</summary>
    public Task MarkDamagedAsync(long zone, long revision) =>
        database.ExecuteAsync(
            "UPDATE zones SET glance = $3 WHERE key = $1 AND revision = $2 AND glance <> $3",
            zone,
            revision,
            ZoneSummary.Damaged.ToBytes()
        );

    private static ZoneEntry ReadEntry(NpgsqlDataReader row) =>
        new(
            Key: row.GetInt64(0),
            Id: row.IsDBNull(1) ? null : row.GetString(1),
            CircuitId: row.IsDBNull(2) ? null : row.GetString(2),
            Revision: row.GetInt64(3)
        );
}
