using System.Text;
using System.Text.Json;

namespace BuildingControl.Simulation.Results;

/// <summary>Writes <c>steps.csv</c> as the run goes, so that a failed run keeps its steps.</summary>
internal sealed class StepsCsv : IDisposable
{
    public const string FileName = "steps.csv";

    private const int FormatVersion = 1;
    private const int FileBufferChars = 64 * 1024;
    private const int MaxCellChars = 32;
    private const int Decimals = 7;

    private static readonly string[] Modes = [.. Enum.GetValues<V1.Mode>().Select(mode => SnakeCase(mode))];
    private static readonly string[] Reasons = [.. Enum.GetValues<V1.Reason>().Select(reason => SnakeCase(reason))];

    private readonly StreamWriter _file;
    private readonly Signal[] _signals;
    private readonly string[] _zoneNames;
    private readonly bool _hasNoise;
    private readonly bool _hasPrices;
    private readonly bool _isUnderOwnControl;
    private readonly string _modeOfNobody;

    public StepsCsv(string folder, RunSetup setup)
    {
        // The first signal is the zone temperature, whose column holds the reading in place of the truth.
        var sensors = setup.Zones.SelectMany(zone => zone.Wires.Sensors);
        _signals = [.. sensors.Select(wire => wire.Signal).Distinct().Order().Skip(1)];
        _zoneNames = [.. setup.Zones.Select(zone => Text(zone.Name))];
        _hasNoise = setup.Scenario.Noise is not null;
        _hasPrices = setup.Tariff is not null;
        _isUnderOwnControl = setup.IsUnderOwnControl;
        _modeOfNobody = setup.Outside is null ? "bridge" : "outside";

        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        _file = new StreamWriter(Path.Combine(folder, FileName), append: false, encoding, FileBufferChars);
        WriteHeader();
    }

    /// <summary>Users' text as a cell. An apostrophe keeps a spreadsheet from running it as a formula.</summary>
    public static string Text(string text)
    {
        var looksLikeFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        if (looksLikeFormula)
            text = "'" + text;

        var needsQuotes = text.Any(c => c is ',' or ';' or '"' or '|' || char.IsControl(c));
        if (!needsQuotes)
            return text;

        var escaped = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    public void Write(int zone, in ZoneStep step)
    {
        Span<char> buffer = stackalloc char[MaxCellChars];
        step.LocalTime.TryFormat(buffer, out var length, "s", CultureInfo.InvariantCulture);
        _file.Write(buffer[..length]);
        Write(_zoneNames[zone]);
        Write(step.ReadingC);
        foreach (var signal in _signals)
            Write(step.Truth[signal]);
        Write(_isUnderOwnControl ? null : step.SetFlowKgPerS);
        Write(_isUnderOwnControl ? null : step.SetInletC);
        Write(_isUnderOwnControl ? OwnControl.Name : ModeOf(step));
        Write(Reasons[(int)step.Reason]);
        if (_hasNoise)
            Write(step.Truth.ZoneTemperatureC);
        if (_hasPrices)
            Write(step.PricePerKwh);
        Write(FormatVersion);
        _file.Write('\n');
    }

    public void Dispose() => _file.Dispose();

    private static string SnakeCase(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static string ColumnName(Signal signal)
    {
        var name = SignalInfo.Of(signal).Name;
        if (signal < Signal.Neighbour)
            return name;

        var neighbourNumber = signal - Signal.Neighbour + 1;
        return $"{name}_{neighbourNumber}";
    }

    private string ModeOf(in ZoneStep step)
    {
        if (step.IsWarmUp)
            return "warm_up";
        return step.Mode == V1.Mode.Unspecified ? _modeOfNobody : Modes[(int)step.Mode];
    }

    private void WriteHeader()
    {
        _file.Write("time");
        Write("zone");
        Write("zone_temperature_c");
        foreach (var signal in _signals)
            Write(ColumnName(signal));
        Write("set_water_flow_kg_per_s");
        Write("set_inlet_temperature_c");
        Write("mode");
        Write("reason");
        if (_hasNoise)
            Write("true_zone_temperature_c");
        if (_hasPrices)
            Write("price_per_kwh");
        Write("format_version");
        _file.Write('\n');
    }

    private void Write(string text)
    {
        _file.Write(',');
        _file.Write(text);
    }

    private void Write(double? value)
    {
        _file.Write(',');
        if (value is not { } number)
            return;

        Span<char> buffer = stackalloc char[MaxCellChars];
        var rounded = Math.Round(number, Decimals);
        var withoutMinusZero = rounded == 0 ? 0 : rounded;
        if (withoutMinusZero.TryFormat(buffer, out var length, format: default, CultureInfo.InvariantCulture))
            _file.Write(buffer[..length]);
    }
}
