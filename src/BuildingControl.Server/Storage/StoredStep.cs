namespace BuildingControl.Server.Storage;

/// <summary>A step as it is stored. The forecast is kept only until the next snapshot.</summary>
internal readonly record struct StoredStep(long Clock, long ForecastChecksum, byte[] Record, byte[]? Forecast = null);
