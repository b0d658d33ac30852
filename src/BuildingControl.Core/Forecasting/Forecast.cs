using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Forecasting;

/// <summary>
/// What the caller knows of the time ahead. Element i of a series holds for the i-th interval after the step.
/// Series that are not empty must have one length. What is left out, or lies past their end, is learned from the zone's
/// past.
/// </summary>
public sealed record Forecast
{
    internal const int MaxLength = 2880;
    internal const double MaxPricePerKwh = 1e6;

    private const int MinIntervalSeconds = 60;
    private const int MaxIntervalSeconds = 86400;

    private static readonly SignalInfo Price = new(
        Signal: default,
        Name: "price_per_kwh",
        Unit: "a kWh",
        Min: -MaxPricePerKwh,
        Max: MaxPricePerKwh
    );

    /// <summary>The length of one interval, 60 to 86,400 seconds. Zero means the zone's step.</summary>
    public int IntervalSeconds { get; init; }

    /// <summary>Outdoor temperature, °C.</summary>
    public IReadOnlyList<double> OutdoorTemperatureC { get; init; } = [];

    /// <summary>Solar gain, W, on the scale of the measured one.</summary>
    public IReadOnlyList<double> SolarGainW { get; init; } = [];

    /// <summary>Internal gain, W.</summary>
    public IReadOnlyList<double> InternalGainW { get; init; } = [];

    /// <summary>Ventilation air flow, m³/s.</summary>
    public IReadOnlyList<double> AirFlowM3PerS { get; init; } = [];

    /// <summary>People present.</summary>
    public IReadOnlyList<double> Occupancy { get; init; } = [];

    /// <summary>The price of energy for each kWh, in any currency. It may be negative.</summary>
    public IReadOnlyList<double> PricePerKwh { get; init; } = [];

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

        var commonLength = 0;
        foreach (var signal in Signals)
        {
            var info = SignalInfo.Of(signal);
            CheckLength(this[signal].Count, info, ref commonLength, ref violations);
            CheckValues(this[signal], info, ref violations);
        }

        CheckLength(PricePerKwh.Count, Price, ref commonLength, ref violations);
        CheckValues(PricePerKwh, Price, ref violations);
    }

    /// <summary>The first series that is neither empty nor too long sets the common length.</summary>
    private static void CheckLength(int count, SignalInfo info, ref int commonLength, ref List<Violation>? violations)
    {
        if (count == 0)
            return;

        if (count > MaxLength)
        {
            var description = $"has {count} values, but at most {MaxLength} are allowed";
            Violation.AddTo(ref violations, $"forecast.{info.Name}", description);
        }
        else if (commonLength > 0 && count != commonLength)
        {
            var description = $"has {count} values, but the series before it has {commonLength}: give them one length";
            Violation.AddTo(ref violations, $"forecast.{info.Name}", description);
        }
        else
        {
            commonLength = count;
        }
    }

    /// <summary>Reports only the first value that is out of range.</summary>
    private static void CheckValues(IReadOnlyList<double> series, SignalInfo info, ref List<Violation>? violations)
    {
        var count = series.Count;
        for (var i = 0; i < count; i++)
        {
            if (!info.Allows(series[i]))
            {
                Violation.AddTo(ref violations, $"forecast.{info.Name}[{i}]", info.Complaint(series[i]));
                return;
            }
        }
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
