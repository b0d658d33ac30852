using System.Text;
using System.Text.Json.Nodes;
using BuildingControl.Core.Signals;

namespace BuildingControl.Api.Charts;

/// <summary>One step as the charts show it.</summary>
internal readonly record struct ChartPoint(
    long UnixSeconds,
    Measurement Measurement,
    Comfort Comfort,
    V1.Mode Mode,
    double? PredictedInOneHourC,
    double? PricePerKwh,
    bool IsAdvice = false
);

/// <summary>
/// Steps as columns for <c>charts.js</c>. Each is whole numbers, as differences, which keeps a season small.
/// </summary>
internal static class ChartSeries
{
    /// <summary>A scaled value from this size on is left out. JavaScript holds smaller whole numbers exactly.</summary>
    private const double ScaledValueLimit = 1e15;

    private static readonly Column<ChartPoint>[] ZoneColumns =
    [
        new("time", Scale: 1, point => point.UnixSeconds),
        new("zone", Scale: 100, point => point.Measurement.ZoneTemperatureC),
        new("lower", Scale: 100, point => point.Comfort.Occupied ? point.Comfort.LowerC : null),
        new("setpoint", Scale: 100, point =>
            point.Comfort.SetpointC > ZoneLimits.NoFrostLimitC ? point.Comfort.SetpointC : null
        ),
        new("predicted", Scale: 100, point => point.PredictedInOneHourC),
        new("flow", Scale: 10000, point => point.Measurement.WaterFlowKgPerS),
        new("inlet", Scale: 10, InletWhileFlowingC),
        new("outdoor", Scale: 10, point => point.Measurement.OutdoorTemperatureC),
        new("solar", Scale: 0.1, point => point.Measurement.SolarGainW),
        new("price", Scale: 10000, point => point.PricePerKwh),
        new("mode", Scale: 1, point => (int)point.Mode),
        new("advice", Scale: 1, point => point.IsAdvice ? 1 : null),
    ];

    /// <summary>What was asked and what was advised are two curves, so that neither passes for the other.</summary>
    private static readonly Column<V1.CircuitStep>[] CircuitColumns =
    [
        new("time", Scale: 1, step => step.Time.Seconds),
        new("asked", Scale: 10, step => step.Answer.Shadow ? null : InletWhilePumpingC(step.Answer)),
        new("advised", Scale: 10, step => step.Answer.Shadow ? InletWhilePumpingC(step.Answer) : null),
        new("measured", Scale: 10, step => step.Shared.HasInletTemperatureC ? step.Shared.InletTemperatureC : null),
        new("outdoor", Scale: 10, step => step.Shared.HasOutdoorTemperatureC ? step.Shared.OutdoorTemperatureC : null),
        new("heat", Scale: 0.1, step => step.HasRoomsHeatW ? step.RoomsHeatW : null),
        new("electricity", Scale: 0.1, step => step.Shared.HasElectricityW ? step.Shared.ElectricityW : null),
    ];

    public static JsonObject ToJson(IReadOnlyList<ChartPoint> points) => ToJson(points, ZoneColumns);

    public static JsonObject ToJson(IReadOnlyList<V1.CircuitStep> steps) => ToJson(steps, CircuitColumns);

    /// <summary>
    /// A column: the differences of value × scale, separated by commas, with nothing for a missing value.
    /// </summary>
    public static JsonObject Pack(IEnumerable<double?> values, double scale)
    {
        var deltas = new StringBuilder();
        var previous = 0L;
        foreach (var value in values)
        {
            if (value is { } number && Math.Abs(number * scale) < ScaledValueLimit)
            {
                var scaled = (long)Math.Round(number * scale);
                deltas.Append(scaled - previous);
                previous = scaled;
            }

            deltas.Append(',');
        }

        return new JsonObject { ["scale"] = scale, ["deltas"] = deltas.ToString() };
    }

    private static JsonObject ToJson<TStep>(IReadOnlyList<TStep> steps, Column<TStep>[] columns)
    {
        var json = new JsonObject();
        foreach (var column in columns)
            json.Add(column.Name, Pack(steps.Select(column.Value), column.Scale));
        return json;
    }

    private static double? InletWhilePumpingC(V1.StepCircuitResponse answer) =>
        answer.PumpOn ? answer.InletTemperatureC : null;

    private static double? InletWhileFlowingC(ChartPoint point) =>
        point.Measurement.WaterFlowKgPerS > 0 ? point.Measurement.InletTemperatureC : null;

    /// <summary>One curve of the charts. Its values are rounded to multiples of 1 / scale.</summary>
    private sealed record Column<TStep>(string Name, double Scale, Func<TStep, double?> Value);
}
