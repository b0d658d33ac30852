using System.Text.Json;
using BuildingControl.Core.Control.Context;
using BuildingControl.V1;

namespace BuildingControl.Server.Zones;

/// <summary>
/// A zone's history as a log that <c>identify</c> reads: a column for each signal that it has ever sent, under the
/// tool's own names. It holds numbers and fixed words only.
/// </summary>
internal sealed class HistoryCsv
{
    private const int FormatVersion = 1;

    private static readonly string[] ModeNames = NamesOf<Mode>();
    private static readonly string[] ReasonNames = NamesOf<Reason>();

    private readonly ZoneSettings _zone;
    private readonly ZoneSettings _earlierSettings;
    private readonly Signal[] _signals;
    private readonly HashSet<Signal> _measured = [];

    /// <summary>Reads the rows once, to find the columns.</summary>
    public HistoryCsv(ZoneHistory history, IEnumerable<HistoryRow> rows)
    {
        foreach (var row in rows)
        {
            var measurement = row.Record.Measurement.ToCore();
            for (Signal signal = 0; (int)signal < Core.Signals.Measurement.SignalCount; signal++)
            {
                if (measurement.Has(signal))
                    _measured.Add(signal);
            }
        }

        _zone = history.Settings;
        _earlierSettings = history.EarlierSettings;
        _signals = [.. _measured.Union([Signal.ZoneTemperature, Signal.WaterFlow, Signal.InletTemperature]).Order()];
    }

    /// <summary>The header and then a line for each row, each with its line end.</summary>
    public IEnumerable<string> Lines(IEnumerable<HistoryRow> rows)
    {
        yield return $"time,{string.Join(',', _signals.Select(HeaderOf))},"
            + "set_water_flow_kg_per_s,set_inlet_temperature_c,setpoint_c,lower_limit_c,price_per_kwh,"
            + "mode,reason,format_version\n";

        StepRecord? before = null;
        foreach (var row in rows)
        {
            yield return LineOf(row.Record, before);
            before = row.Record;
        }
    }

    private static string[] NamesOf<T>()
        where T : struct, Enum => [.. Enum.GetNames<T>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    private static string HeaderOf(Signal signal) =>
        signal >= Signal.Neighbour
            ? $"{SignalInfo.NeighbourName}_{signal - Signal.Neighbour + 1}"
            : SignalInfo.Of(signal).Name;

    private string LineOf(StepRecord record, StepRecord? before)
    {
        var invariant = CultureInfo.InvariantCulture;
        var instant = record.Time.ToDateTimeOffset();
        var time = instant.ToOffset(_zone.Clock.OffsetAt(instant));
        var line = new StringBuilder().Append(invariant, $"{time:yyyy-MM-ddTHH:mm:sszzz},");

        // The command stands in for a water sensor that does not exist, but never for one that has failed.
        var sent = record.Believed();
        var applied = StepLedger.AsApplied(record, before, _earlierSettings);
        if (before is { Answer.Shadow: true } && OtherControl.Shows(sent, _zone))
            applied.WaterFlowKgPerS = OtherControl.FlowKgPerS(sent, _zone);

        foreach (var signal in _signals)
        {
            var hasSensor = _measured.Contains(signal) || record.Answer.HasLeftOut(SignalInfo.Of(signal).Name);
            line.Append(invariant, $"{(hasSensor ? sent[signal] : applied[signal])},");
        }

        var answer = record.Answer;
        double? pricePerKwh = record.HasPricePerKwh ? record.PricePerKwh : null;
        line.Append(invariant, $"{answer.Setpoints.WaterFlowKgPerS},{answer.Setpoints.InletTemperatureC},");
        line.Append(invariant, $"{record.SetpointC},{record.LowerLimitC},{pricePerKwh},");

        // A newer release in the same cluster may have answered with what this one has no name for.
        var mode = ModeNames.ElementAtOrDefault((int)answer.Mode);
        var reason = ReasonNames.ElementAtOrDefault((int)answer.Reason);
        line.Append(invariant, $"{mode},{reason},{FormatVersion}\n");
        return line.ToString();
    }
}
