using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Forecasting;

/// <summary>
/// What the caller knows of the time ahead. Element i of a series holds for the i-th interval after the step.
/// Series that are not empty must have one length. What is left out, or lies past their end, is learned from the zone's past.
/// </summary>
public sealed record Forecast
{
    internal const int MaxLength = 2880;
    internal const double MaxPricePerKwh = 1e6;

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
        if (IntervalSeconds is not (0 or (>= 60 and <= 86400)))
        {
            (violations ??= []).Add(
                new("forecast.interval_seconds", $"is {IntervalSeconds}, but must be from 60 to 86400, or left out")
            );
        }

        var length = 0;
        foreach (var signal in Signals)
        {
            var info = SignalInfo.Of(signal);
            CheckSeries(this[signal], info, ref length, ref violations);
        }

        CheckSeries(PricePerKwh, Price, ref length, ref violations);
    }

    private static SignalInfo Price { get; } = new(default, "price_per_kwh", "a kWh", -MaxPricePerKwh, MaxPricePerKwh);

    private static void CheckSeries(
        IReadOnlyList<double> series,
        SignalInfo info,
        ref int length,
        ref List<Violation>? violations
    )
    {
        var count = series.Count;
        if (count > MaxLength)
        {
            (violations ??= []).Add(
                new($"forecast.{info.Name}", $"has {count} values, but at most {MaxLength} are allowed")
            );
        }
        else if (count > 0 && length > 0 && count != length)
        {
            (violations ??= []).Add(
                new(
                    $"forecast.{info.Name}",
                    $"has {count} values, but the series before it has {length}: give them one length"
                )
            );
        }
        else if (count > 0)
        {
            length = count;
        }

        for (var i = 0; i < count; i++)
        {
            if (info.Allows(series[i]))
                continue;
            (violations ??= []).Add(new($"forecast.{info.Name}[{i}]", info.Complaint(series[i])));
            return;
        }
    }
}
