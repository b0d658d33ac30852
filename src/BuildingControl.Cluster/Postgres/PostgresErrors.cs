using System.Net.Sockets;
using BuildingControl.Server.Storage;
using Npgsql;

namespace BuildingControl.Cluster.Postgres;

/// <summary>Turns Npgsql's errors into the store's. Clients read those, so they name no host or user.</summary>
internal static class PostgresErrors
{
    public static bool IsOfDatabase(this Exception error) =>
        error is NpgsqlException or TimeoutException or SocketException or IOException;

    public static StoreException ToStoreException(this Exception error) =>
        (error as PostgresException)?.SqlState switch
        {
            PostgresErrorCodes.UniqueViolation => Conflict(),
            PostgresErrorCodes.DiskFull => new StoreException(
                StoreFault.Full,
                "The database's disk is full, so nothing was stored. Free some space.",
                error
            ),
            PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted => StoreException.Damaged(
                "PostgreSQL finds its own files corrupt"
            ),
            _ => new StoreException(StoreFault.Unavailable, "The database is not available. Try again shortly.", error)
            {
                IsReportedElsewhere = true,
            },
        };

    public static StoreException Conflict() =>
        new(StoreFault.Conflict, "Another node has changed the zone meanwhile. Try again.")
        {
            IsReportedElsewhere = true,
        };

    /// <summary>What went wrong, for the operator.</summary>
    public static string Cause(this StoreException error) =>
        error.InnerException switch
        {
            null => error.Message,
            PostgresException refusal => $"It says: {refusal.MessageText}.",
            TimeoutException or { InnerException: TimeoutException } => "It does not answer in time.",
            var other => $"{other.GetBaseException().Message.TrimEnd('.')}.",
        };
}
