namespace BuildingControl.Server.Zones;

/// <summary>A step that a zone has taken. Its forecast is known only until the next snapshot.</summary>
internal readonly record struct PastStep(
    V1.StepRecord Record,
    Core.Forecasting.Forecast? Forecast,
    long ForecastChecksum,
    long? ReceivedUnixSeconds = null
)
{
    /// <summary>Where it is in the store, if it was read from there.</summary>
    public long? StoredClock { get; init; }

    /// <summary>As the zone's controller got it, and with the answer that it was given.</summary>
    public ZoneInput Input =>
        new(
            (Record.UnsharedMeasurement ?? Record.Measurement).ToCore() with
            {
                FlowWasBelowZero = Record.FlowWasBelowZero,
            },
            Forecast,
            Record.ClockRestarted,
            Record.Answer.ToCore()
        );
}

/// <summary>What the service notes of a step's arrival, beside its values.</summary>
/// <param name="ForecastChecksum">That of its <see cref="StoredForecast"/>.</param>
/// <param name="UnixSeconds">When it came, by the server's clock.</param>
/// <param name="LeftOut">What could not be used, or null.</param>
internal readonly record struct Receipt(
    long ForecastChecksum,
    long? UnixSeconds = null,
    List<Core.Settings.Violation>? LeftOut = null
);
