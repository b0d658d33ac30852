using System.Data;

namespace BuildingControl.Server.Storage;

/// <summary>A step as it is stored. The forecast is kept only until the next snapshot.</summary>
internal readonly record struct StoredStep(long Clock, long ForecastChecksum, byte[] Record, byte[]? Forecast = null)
{
    /// <summary>When it came, by the server's clock. A step from a store before format 3 does not say.</summary>
    public long? ReceivedUnixSeconds { get; init; }

    /// <summary>Reads a row of clock, forecast's checksum, record, checksum and time of receipt.</summary>
    /// <exception cref="StoreException">The record does not match its checksum.</exception>
    public static StoredStep Read(IDataRecord row) =>
        new(
            Clock: row.GetInt64(0),
            ForecastChecksum: row.GetInt64(1),
            Record: Checksum.Verified((byte[])row[2], checksum: row.GetInt64(3))
        )
        {
            ReceivedUnixSeconds = row.IsDBNull(4) ? null : row.GetInt64(4),
        };
}
