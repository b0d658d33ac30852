using BuildingControl.Api.Messages;

namespace BuildingControl.Server.Zones;

/// <summary>A step that a zone has taken. Its forecast is known only until the next snapshot.</summary>
internal readonly record struct PastStep(
    V1.StepRecord Record,
    Core.Forecasting.Forecast? Forecast,
    long ForecastChecksum
)
{
    /// <summary>Whether it was sent with this content. A circuit may have added a neighbour to it.</summary>
    public bool HasContent(Core.Signals.Measurement measurement, long forecastChecksum)
    {
        var sent = measurement.ToMessage();
        if (Record.HasCircuitShare && sent.NeighbourTemperatureC.Count == 0)
            sent.NeighbourTemperatureC.AddRange(Record.Measurement.NeighbourTemperatureC);

        return forecastChecksum == ForecastChecksum && Record.Measurement.Equals(sent);
    }
}
