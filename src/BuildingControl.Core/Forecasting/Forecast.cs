namespace BuildingControl.Core.Forecasting;

/// <summary>
/// What the caller knows of the time ahead. Element i of a series holds for the i-th interval from the start. Series
/// may differ in length, and NaN is a value that is not known. The zone keeps each series until a newer one overlaps
/// it, and replaces it from its own start on. What is not known, or lies past a series' end, is learned from the past.
/// </summary>
public sealed record Forecast
{
    internal const int MaxLength = 2880;
    internal const double MaxPricePerKwh = 1e6;

    private const int FirstYear = 1900;
    private const int LastYear = 2999;
    private const int MinIntervalSeconds = 60;
    private const int MaxIntervalSeconds = 86400;

    private static readonly SignalInfo Price = new(
        Signal: default,
        Name: UnusedForecasts.PriceName,
        Unit: "a kWh",
        Min: -MaxPricePerKwh,
        Max: MaxPricePerKwh
    );

    private static readonly SignalInfo Surplus = new(
        Signal: default,
        Name: UnusedForecasts.SurplusName,
        Unit: "W",
        Min: 0,
        Max: 1e8
    );

    /// <summary>The length of one interval, 60 to 86,400 seconds. Zero means the zone's step.</summary>
    public int IntervalSeconds { get; init; }

    /// <summary>When the first interval begins, in whole seconds. Null means the step's time.</summary>
    public DateTimeOffset? StartTime { get; init; }

    /// <summary>Outdoor temperature, °C.</summary>
    public IReadOnlyList<double> OutdoorTemperatureC { get; init; } = [];

    /// <summary>Solar gain, W, on the scale of the measured one. If none is measured, this stands in for it.</summary>
    public IReadOnlyList<double> SolarGainW { get; init; } = [];

    /// <summary>Internal gain, W.</summary>
    public IReadOnlyList<double> InternalGainW { get; init; } = [];

    /// <summary>Ventilation air flow, m³/s.</summary>
    public IReadOnlyList<double> AirFlowM3PerS { get; init; } = [];

    /// <summary>People present.</summary>
    public IReadOnlyList<double> Occupancy { get; init; } = [];

    /// <summary>The price of energy for each kWh, in any currency. It may be negative.</summary>
    public IReadOnlyList<double> PricePerKwh { get; init; } = [];

    /// <summary>Solar power that the building's other loads leave over, W. What is not known counts as none.</summary>
    public IReadOnlyList<double> SurplusPowerW { get; init; } = [];

    /// <summary>What a kWh of that earns if it is fed in. It holds until another is sent, and is zero before.</summary>
    public double? FeedInPricePerKwh { get; init; }

    internal static ReadOnlySpan<Signal> Signals =>
        [Signal.OutdoorTemperature, Signal.SolarGain, Signal.InternalGain, Signal.AirFlow, Signal.Occupancy];

    internal IReadOnlyList<double> this[Signal signal] =>
        signal switch
        {
            Signal.OutdoorTemperature => OutdoorTemperatureC,
            Signal.SolarGain => SolarGainW,
            Signal.InternalGain => InternalGainW,
            Signal.AirFlow => AirFlowM3PerS,
            Signal.Occupancy => Occupancy,
            _ => [],
        };

    internal void Check(ref List<Violation>? violations)
    {
        CheckInterval(ref violations);
        CheckStart(ref violations);

        foreach (var signal in Signals)
            CheckSeries(this[signal], SignalInfo.Of(signal), ref violations);
        CheckSeries(PricePerKwh, Price, ref violations);
        CheckSeries(SurplusPowerW, Surplus, ref violations);
        if (FeedInPricePerKwh is { } feedIn && !Price.Allows(feedIn))
            Violation.AddTo(ref violations, "forecast.feed_in_price_per_kwh", Price.Complaint(feedIn));
    }

    /// <summary>Reports only the first value that is out of range.</summary>
    private static void CheckSeries(IReadOnlyList<double> series, SignalInfo info, ref List<Violation>? violations)
    {
        var count = series.Count;
        if (count > MaxLength)
        {
            var description = $"has {count} values, but at most {MaxLength} are allowed";
            Violation.AddTo(ref violations, $"forecast.{info.Name}", description);
            return;
        }

        for (var i = 0; i < count; i++)
        {
            var value = series[i];
            if (!info.Allows(value) && !double.IsNaN(value))
            {
                var complaint = double.IsFinite(value)
                    ? info.Complaint(value)
                    : "must be a finite number, or null if it is not known";
                Violation.AddTo(ref violations, $"forecast.{info.Name}[{i}]", complaint);
                return;
            }
        }
    }

    private void CheckStart(ref List<Violation>? violations)
    {
        const string Complaint = "must be a time with an offset, such as 2027-01-05T00:00:00+01:00";
        if (StartTime?.Year is < FirstYear or > LastYear)
            Violation.AddTo(ref violations, "forecast.start_time", Complaint);
    }

    private void CheckInterval(ref List<Violation>? violations)
    {
        if (IntervalSeconds is 0 or (>= MinIntervalSeconds and <= MaxIntervalSeconds))
            return;

        Violation.AddTo(
            ref violations,
            "forecast.interval_seconds",
            $"is {IntervalSeconds}, but must be from {MinIntervalSeconds} to {MaxIntervalSeconds}, or left out"
        );
    }
}
