using System.Text.Json.Nodes;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;

namespace BuildingControl.Charts;

/// <summary>One step as the charts show it.</summary>
internal readonly record struct ChartPoint(
    long UnixSeconds,
    Measurement Measurement,
    Comfort Comfort,
    V1.Mode Mode,
    double? PredictedInOneHourC,
    double? PricePerKwh
);

/// <summary>Steps as columns for <c>charts.js</c>. Each is whole numbers, as differences, which keeps a season small.</summary>
internal static class ChartSeries
{
    private static readonly (string Name, double Scale, Func<ChartPoint, double?> Value)[] Columns =
    [
        ("time", 1, p => p.UnixSeconds),
        ("zone", 100, p => p.Measurement.ZoneTemperatureC),
        ("lower", 100, p => p.Comfort.Occupied ? p.Comfort.LowerC : null),
        ("setpoint", 100, p => p.Comfort.SetpointC),
        ("predicted", 100, p => p.PredictedInOneHourC),
        ("flow", 10000, p => p.Measurement.WaterFlowKgPerS),
        ("inlet", 10, p => p.Measurement.WaterFlowKgPerS > 0 ? p.Measurement.InletTemperatureC : null),
        ("outdoor", 10, p => p.Measurement.OutdoorTemperatureC),
        ("solar", 0.1, p => p.Measurement.SolarGainW),
        ("price", 10000, p => p.PricePerKwh),
        ("mode", 1, p => (int)p.Mode),
    ];

    public static JsonObject ToJson(IReadOnlyList<ChartPoint> points) =>
        new(Columns.Select(c => KeyValuePair.Create<string, JsonNode?>(c.Name, Pack(points.Select(c.Value), c.Scale))));

    /// <summary>A column: the differences of value × scale, separated by commas, with nothing for a missing value.</summary>
    public static JsonObject Pack(IEnumerable<double?> values, double scale)
    {
        var (text, last) = (new System.Text.StringBuilder(), 0L);
        foreach (var value in values)
        {
            if (value is { } number && Math.Abs(number * scale) < 1e15)
                text.Append(-last + (last = (long)Math.Round(number * scale)));
            text.Append(',');
        }

        return new() { ["scale"] = scale, ["deltas"] = text.ToString() };
    }
}
