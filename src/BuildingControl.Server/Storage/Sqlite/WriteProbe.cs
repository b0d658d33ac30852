namespace BuildingControl.Server.Storage.Sqlite;

/// <summary>
/// Finds out whether a step would fit, by writing as much as one can need. To spare the disk it writes only where there
/// is doubt: the first time, after a write has failed, and while space is short. Thread-safe.
/// </summary>
internal sealed class WriteProbe(GroupWriter writer, string folder)
{
    /// <summary>A step with its zone's snapshot. A circuit's can be larger, which its failure shows.</summary>
    private const int LeastBytes = 128 * 1024;

    private const long ShortOfSpaceBytes = 16 * 1024 * 1024;

    private readonly Lock _lock = new();
    private Task<string?>? _latest;
    private long _failuresBefore;

    public Task<string?> FindFaultAsync()
    {
        lock (_lock)
        {
            // Callers share a probe that is under way.
            if (_latest is null || (_latest.IsCompleted && IsInDoubt()))
            {
                _failuresBefore = writer.Failures;
                _latest = ProbeAsync();
            }

            return _latest;
        }
    }

    /// <summary>Without the checkpoint, the probes themselves would fill what space is left.</summary>
    private static void Clear(GroupWriter db)
    {
        db.Execute("DELETE FROM probe");
        db.CheckpointSoon();
    }

    /// <summary>A probe that has failed counts among the failures since it began.</summary>
    private bool IsInDoubt() => writer.Failures != _failuresBefore || IsShortOfSpace();

    private bool IsShortOfSpace()
    {
        try
        {
            return new DriveInfo(folder).AvailableFreeSpace < ShortOfSpaceBytes;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return true;
        }
    }

    /// <summary>Two commits, since a row that never reaches the disk proves nothing.</summary>
    private async Task<string?> ProbeAsync()
    {
        try
        {
            var filling = new byte[Math.Max(LeastBytes, writer.FailedBytes)];
            Random.Shared.NextBytes(filling);
            await writer.WriteAsync(db => db.Execute("INSERT INTO probe VALUES ($1)", filling));
            await writer.WriteAsync(Clear);
            return null;
        }
        catch (StoreException e)
        {
            return e.Message;
        }
    }
}
