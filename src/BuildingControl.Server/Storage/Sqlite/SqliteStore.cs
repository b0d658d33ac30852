using System.Collections.Concurrent;
using BuildingControl.Server.Settings;
using Microsoft.Data.Sqlite;

namespace BuildingControl.Server.Storage.Sqlite;

/// <summary>The zones in one SQLite file, which one service at a time may use.</summary>
internal sealed class SqliteStore : IZoneStore
{
    private const int PurgeRows = 2000;
    private const string SaveSnapshot = "INSERT OR REPLACE INTO snapshots VALUES ($1, $2, $3)";

    private readonly string _path;
    private readonly FileStream _lock;
    private readonly ConcurrentBag<SqliteConnection> _readers = [];

    private SqliteStore(string path, FileStream folderLock, SqliteConnection connection) =>
        (_path, _lock, Writer) = (path, folderLock, new(connection));

    public string? WriteFault => Writer.Fault;

    internal GroupWriter Writer { get; }

    /// <exception cref="StartFailedException">The folder is in use, or its store cannot be used.</exception>
    public static SqliteStore Open(string folder, bool durable)
    {
        var (path, lockPath) = (Path.Combine(folder, StoreFile.Name), Path.Combine(folder, "server.lock"));
        FileStream? folderLock = null;
        try
        {
            Directory.CreateDirectory(folder);
            folderLock = new(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            return new(path, folderLock, StoreFile.OpenForWriting(path, durable));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or SqliteException or StoreException)
        {
            folderLock?.Dispose();
            throw new StartFailedException(
                e switch
                {
                    IOException when folderLock is null && File.Exists(lockPath) =>
                        $"Another server is already using {folder}. Stop it, or name another folder with --data.",
                    SqliteException sqlite => $"{path}: {sqlite.ToStoreException().Message}",
                    StoreException => $"{path}: {e.Message}",
                    _ => $"The data folder {folder} cannot be used. {e.Message} Name another with --data.",
                }
            );
        }
    }

    public List<(long Key, string? Id)> ListZones() =>
        Query("SELECT key, id FROM zones", row => (row.GetInt64(0), row.IsDBNull(1) ? null : row.GetString(1)));

    public async Task<long> CreateAsync(string id, byte[] snapshot)
    {
        var key = 0L;
        await Writer.WriteAsync(db =>
            db.Execute(
                SaveSnapshot,
                key = db.Insert("INSERT INTO zones (id) VALUES ($1) RETURNING key", id),
                Checksum.Of(snapshot),
                snapshot
            )
        );
        return key;
    }

    public Task WriteAsync(long zone, StoredStep? step, byte[]? snapshot, long keepFromClock) =>
        Writer.WriteAsync(db =>
        {
            if (step is { } s)
            {
                db.Execute(
                    "INSERT INTO steps VALUES ($1, $2, $3, $4, $5)",
                    zone,
                    s.Clock,
                    s.ForecastChecksum,
                    Checksum.Of(s.Record),
                    s.Record
                );
            }

            if (snapshot is null)
            {
                if (step is { Forecast: { } forecast })
                    db.Execute("INSERT INTO forecasts VALUES ($1, $2, $3)", zone, step.Value.Clock, forecast);
                return;
            }

            db.Execute(SaveSnapshot, zone, Checksum.Of(snapshot), snapshot);
            db.Execute("DELETE FROM forecasts WHERE zone = $1", zone);
            DeleteSteps(db, zone, keepFromClock);
        });

    public Task DeleteAsync(long zone) =>
        Writer.WriteAsync(db => db.Execute("UPDATE zones SET id = NULL WHERE key = $1", zone));

    /// <summary>Works in portions, so that other zones' steps get in between.</summary>
    public async Task PurgeAsync(long zone)
    {
        try
        {
            for (var deleted = 1; deleted > 0; )
                await Writer.WriteAsync(db => deleted = DeleteSteps(db, zone, long.MaxValue));
            await Writer.WriteAsync(db =>
                db.Execute(
                    "DELETE FROM forecasts WHERE zone = $1; DELETE FROM snapshots WHERE zone = $1; DELETE FROM zones WHERE key = $1",
                    zone
                )
            );
        }
        catch (StoreException)
        {
            // The zone is gone for its users all the same.
        }
    }

    public byte[] ReadSnapshot(long zone) =>
        Query(
                "SELECT state, checksum FROM snapshots WHERE zone = $1",
                row => Checksum.Verified((byte[])row[0], row.GetInt64(1)),
                zone
            )
            .FirstOrDefault()
        ?? throw StoreException.Damaged("a zone has no snapshot");

    public List<StoredStep> ReadSteps(long zone, long fromClock, int limit) =>
        Query(
            "SELECT clock, forecast_checksum, record, checksum FROM steps WHERE zone = $1 AND clock >= $2 ORDER BY clock LIMIT $3",
            ReadStep,
            zone,
            fromClock,
            limit
        );

    public Dictionary<long, byte[]> ReadForecasts(long zone) =>
        Query("SELECT clock, forecast FROM forecasts WHERE zone = $1", row => (row.GetInt64(0), (byte[])row[1]), zone)
            .ToDictionary();

    public void Dispose()
    {
        while (_readers.TryTake(out var reader))
            reader.Dispose();
        Writer.Dispose();
        _lock.Dispose();
    }

    private static StoredStep ReadStep(SqliteDataReader row) =>
        new(row.GetInt64(0), row.GetInt64(1), Checksum.Verified((byte[])row[2], row.GetInt64(3)));

    private static int DeleteSteps(GroupWriter db, long zone, long beforeClock) =>
        db.Execute(
            "DELETE FROM steps WHERE zone = $1 AND clock IN (SELECT clock FROM steps WHERE zone = $1 AND clock < $2 ORDER BY clock LIMIT $3)",
            zone,
            beforeClock,
            PurgeRows
        );

    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<long> values)
    {
        SqliteConnection? connection = null;
        try
        {
            connection = _readers.TryTake(out var idle) ? idle : StoreFile.Connect(_path, SqliteOpenMode.ReadOnly);
            using var command = new SqliteCommand(sql, connection);
            for (var i = 0; i < values.Length; i++)
                command.Parameters.AddWithValue($"${i + 1}", values[i]);
            using var row = command.ExecuteReader();
            List<T> rows = [];
            while (row.Read())
                rows.Add(read(row));
            return rows;
        }
        catch (SqliteException e)
        {
            throw e.ToStoreException();
        }
        catch (Exception e) when (e is InvalidCastException or InvalidOperationException)
        {
            throw StoreException.Damaged("a value has the wrong type");
        }
        finally
        {
            if (connection is not null)
                _readers.Add(connection);
        }
    }
}
