using Microsoft.Data.Sqlite;

namespace BuildingControl.Server.Storage;

internal enum StoreFault
{
    Unavailable,
    Full,
    Damaged,
}

/// <summary>The store could not do something. What it held before is untouched.</summary>
internal sealed class StoreException(StoreFault fault, string message) : Exception(message)
{
    private const int SqliteCorrupt = 11, SqliteFull = 13, SqliteNotADatabase = 26;

    public StoreFault Fault { get; } = fault;

    public static StoreException Damaged(string cause) =>
        new(StoreFault.Damaged, $"The store is damaged ({cause}). It has been left as it is: restore a backup, or move it away to start afresh.");

    public static StoreException From(SqliteException e) => e.SqliteErrorCode switch
    {
        SqliteFull => new(StoreFault.Full, "The disk is full, so nothing was stored or changed. Free some space and send the request again."),
        SqliteCorrupt or SqliteNotADatabase => Damaged(e.Message.TrimEnd('.')),
        _ => new(StoreFault.Unavailable, $"The store cannot be used, so nothing was changed. {e.Message} Check the disk's space and the folder's permissions."),
    };
}
