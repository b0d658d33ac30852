namespace BuildingControl.Server.Storage;

/// <summary>A step as it is stored. The forecast is kept only until the next snapshot.</summary>
internal readonly record struct StoredStep(long Clock, long ForecastChecksum, byte[] Record, byte[]? Forecast = null)
{
    /// <summary>When it came, by the server's clock. A step from a store before format 3 does not say.</summary>
    public long? ReceivedUnixSeconds { get; init; }
}
