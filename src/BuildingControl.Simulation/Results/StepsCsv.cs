using System.Globalization;
using System.Text;
using BuildingControl.Core.Signals;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Results;

/// <summary>Writes <c>steps.csv</c> as the run goes, so that a failed run keeps its steps.</summary>
internal sealed class StepsCsv : IDisposable
{
    public const string FileName = "steps.csv";

    private const int FormatVersion = 1;

    private static readonly string[] Modes =
    [
        .. Enum.GetValues<V1.Mode>().Select(m => m == V1.Mode.Unspecified ? "bridge" : Words(m)),
    ];
    private static readonly string[] Reasons = [.. Enum.GetValues<V1.Reason>().Select(r => Words(r))];

    private readonly StreamWriter _file;
    private readonly Signal[] _signals;
    private readonly string[] _names;
    private readonly bool _noisy;
    private readonly bool _priced;

    public StepsCsv(string folder, RunSetup setup)
    {
        _signals = [.. setup.Zones.SelectMany(z => z.Wires.Sensors).Select(w => w.Signal).Distinct().Order().Skip(1)];
        _names = [.. setup.Zones.Select(z => Text(z.Name))];
        (_noisy, _priced) = (setup.Scenario.Noise is not null, setup.Tariff is not null);
        _file = new(Path.Combine(folder, FileName), append: false, new UTF8Encoding(false), 1 << 16);
        var signals = _signals.Select(s =>
            SignalInfo.Of(s).Name + (s >= Signal.Neighbour ? $"_{s - Signal.Neighbour + 1}" : "")
        );
        _file.Write(
            string.Join(
                ',',
                [
                    "time",
                    "zone",
                    "zone_temperature_c",
                    .. signals,
                    "set_water_flow_kg_per_s",
                    "set_inlet_temperature_c",
                    "mode",
                    "reason",
                ]
            )
        );
        _file.Write(
            $"{(_noisy ? ",true_zone_temperature_c" : "")}{(_priced ? ",price_per_kwh" : "")},format_version\n"
        );
    }

    /// <summary>Users' text as a cell. An apostrophe keeps a spreadsheet from running it as a formula.</summary>
    public static string Text(string text)
    {
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
        return text.Any(c => c is ',' or ';' or '"' or '|' || char.IsControl(c))
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    public void Write(int zone, in ZoneStep step)
    {
        Span<char> buffer = stackalloc char[32];
        step.LocalTime.TryFormat(buffer, out var length, "s", CultureInfo.InvariantCulture);
        _file.Write(buffer[..length]);
        Write(_names[zone]);
        Write(step.ReadingC);
        foreach (var signal in _signals)
            Write(step.Truth[signal]);
        Write(step.SetFlowKgPerS);
        Write(step.SetInletC);
        Write(Modes[(int)step.Mode]);
        Write(Reasons[(int)step.Reason]);
        if (_noisy)
            Write(step.Truth.ZoneTemperatureC);
        if (_priced)
            Write(step.PricePerKwh);
        Write(FormatVersion);
        _file.Write('\n');
    }

    public void Dispose() => _file.Dispose();

    private static string Words(Enum value) =>
        System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private void Write(string text)
    {
        _file.Write(',');
        _file.Write(text);
    }

    private void Write(double? value)
    {
        _file.Write(',');
        Span<char> buffer = stackalloc char[32];
        if (
            value is { } number
            && Math.Round(number, 7).TryFormat(buffer, out var length, default, CultureInfo.InvariantCulture)
        )
        {
            _file.Write(buffer[..length]);
        }
    }
}
