using System.Globalization;
using System.Text.RegularExpressions;
using BuildingControl.Core.Signals;
using BuildingControl.Formats.Tables;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Formats.Logs;

/// <summary>A column that holds a signal. The unit is null where neither the file nor the user states one.</summary>
internal sealed record LogColumn(SignalInfo Signal, int Index, string Header, Unit? Unit);

/// <summary>Where a log's header is, and which column holds what.</summary>
internal sealed partial record LogLayout(
    int FirstDataLine,
    TimeColumn Time,
    int? ZoneColumn,
    IReadOnlyList<LogColumn> Columns
)
{
    private const string Flag = "--column";
    private const int HeadRows = 60;

    private static readonly string[] TimeHeaders =
    [
        "time",
        "timestamp",
        "datetime",
        "date/time",
        "date_time",
        "date",
        "datum",
        "zeit",
    ];

    /// <summary>EnergyPlus's output variables that need no mapping while there is only one of each.</summary>
    private static readonly (Signal Signal, string Ending)[] EnergyPlusNames =
    [
        (Signal.ZoneTemperature, ":Zone Mean Air Temperature"),
        (Signal.OutdoorTemperature, ":Site Outdoor Air Drybulb Temperature"),
        (Signal.WaterFlow, ":Zone Radiant HVAC Mass Flow Rate"),
        (Signal.InletTemperature, ":Zone Radiant HVAC Inlet Temperature"),
        (Signal.OutletTemperature, ":Zone Radiant HVAC Outlet Temperature"),
        (Signal.AirFlow, ":Zone Ventilation Current Density Volume Flow Rate"),
        (Signal.SolarGain, " Windows Total Transmitted Solar Radiation Rate"),
        (Signal.InternalGain, ":Zone Total Internal Total Heating Rate"),
        (Signal.Occupancy, ":Zone People Occupant Count"),
    ];

    public static LogLayout Find(Table table, IReadOnlyList<string> mappings, List<string> notes)
    {
        var problems = new Problems();
        var wanted = mappings.Select(m => ParseMapping(m, problems)).OfType<Mapping>().ToList();
        problems.ThrowIfAny();

        var head = table.Head(HeadRows);
        var firstData = head.FindIndex(row =>
            row.Cells.Any(c => Stamp.Parse(c) is not null)
            && row.Cells.Any(IsNumeric)
            && 2 * row.Cells.Count(IsText) < row.Cells.Length
        );
        if (firstData <= 0)
        {
            throw new BadInputException(
                table.Path,
                head.Count == 0 ? "the file is empty."
                    : head.Count == 1 && firstData < 0
                        ? "the file has one row and no data below it. Export it again, with a header and the rows."
                    : firstData == 0 ? "there is no header row above the data. Add one that names the columns."
                    : "no row has both a time and numbers. Write times as 2019-02-01 10:40, and separate the cells by commas, semicolons or tabs.",
                head.Count == 0 ? 0 : head[Math.Min(head.Count - 1, firstData == 0 ? 0 : 1)].Line
            );
        }

        // Above the data may be titles, the header, and a row of units. The header names the most signals.
        int Named(string[] cells) =>
            cells.Count(c => SignalInfo.Find(Bare(c)) is not null)
            + wanted.Count(w => w.Header.Length > 0 && Matches(cells, w.Header).Count > 0);
        var headerRow = Enumerable
            .Range(0, firstData)
            .MaxBy(i => (Named(head[i].Cells), head[i].Cells.Count(IsText), i));
        var (line, headers) = head[headerRow];
        var units = headerRow + 1 < firstData ? head[headerRow + 1].Cells : [];

        var located = wanted
            .Select(w => (Mapping: w, Index: Locate(w.Header, headers, table.Path, line, problems)))
            .Where(w => w.Index >= 0)
            .ToList();
        var columns = located
            .Where(w => w.Mapping.Signal is not null)
            .Select(w => Column(w.Mapping.Signal!, w.Index, w.Mapping.Unit))
            .ToList();
        var unmapped = Enumerable.Range(0, headers.Length).Where(i => !located.Exists(w => w.Index == i)).ToList();
        bool IsMapped(SignalInfo signal) => wanted.Exists(w => w.Signal?.Name == signal.Name);
        foreach (var signal in SignalInfo.Named.Where(s => !IsMapped(s)))
        {
            var ending = Array.Find(EnergyPlusNames, n => n.Signal == signal.Signal).Ending;
            var byName = unmapped.FindAll(i => Spelling.Same(Bare(headers[i]).Replace(' ', '_'), signal.Name));
            var found =
                byName.Count > 0
                    ? byName
                    : unmapped.FindAll(i =>
                        ending is not null && Bare(headers[i]).EndsWith(ending, StringComparison.OrdinalIgnoreCase)
                    );
            if (found.Count == 1)
            {
                columns.Add(Column(signal, found[0], null));
            }
            else if (byName.Count > 1)
            {
                problems.Add(
                    table.Path,
                    line,
                    $"{byName.Count} columns are named {signal.Name}. Choose one by its position, as in {Flag} {signal.Name}=#{byName[0] + 1}."
                );
            }
            else if (found.Count > 1)
            {
                notes.Add(
                    $"{found.Count} columns could be {signal.Name}, so none is used. Choose one, as in {Flag} {signal.Name}=#{found[0] + 1}."
                );
            }
        }

        if (SignalInfo.Of(Signal.Neighbour) is var neighbour && !IsMapped(neighbour))
        {
            columns.AddRange(
                unmapped
                    .Where(i => headers[i].StartsWith(neighbour.Name, StringComparison.OrdinalIgnoreCase))
                    .Select(i => Column(neighbour, i, null))
            );
        }

        if (columns.Count(c => c.Signal.Signal == Signal.Neighbour) > Measurement.MaxNeighbours)
        {
            problems.Add(
                table.Path,
                line,
                $"there are more than {Measurement.MaxNeighbours} neighbours. Map only the nearest."
            );
        }

        if (problems.Count == 0 && !columns.Exists(c => c.Signal.Signal == Signal.ZoneTemperature))
        {
            problems.Add(
                table.Path,
                line,
                $"no column is the zone temperature. Pass {Flag} zone_temperature_c=HEADER. {Spelling.Suggest("zone_temperature_c", headers)}"
            );
        }

        problems.ThrowIfAny();

        var data = head[firstData].Cells;
        var timed = Enumerable.Range(0, data.Length).Where(i => Stamp.Parse(data[i]) is not null).ToList();
        var time = located
            .Where(w => w.Mapping.Signal is null)
            .Select(w => w.Index)
            .Concat(
                timed.Where(i =>
                    TimeHeaders.Contains(Bare(headers.ElementAtOrDefault(i) ?? ""), StringComparer.OrdinalIgnoreCase)
                )
            )
            .Concat(timed)
            .First();
        var zone = unmapped.Where(i => Spelling.Same(headers[i], "zone")).Select(i => (int?)i).FirstOrDefault();
        return new(head[firstData].Line, TimeColumn.At(time, data), zone, Number(columns));

        LogColumn Column(SignalInfo signal, int index, Unit? unit)
        {
            var (header, stated) = (
                Spelling.Shorten(headers[index]),
                Suffix().Match(headers[index]).Groups["unit"].Value
            );
            unit ??= Unit.Find(stated, signal)
                ?? Unit.Find((units.ElementAtOrDefault(index) ?? "").Trim('[', ']', '(', ')'), signal);
            if (unit is null && stated.Length > 0 && Unit.For(signal).Any())
            {
                notes.Add(
                    $"\"{stated}\" in \"{header}\" is not a known unit, so the column is read in {signal.Unit}. If that is wrong, convert it, or add :UNIT to its {Flag}."
                );
            }

            return new(signal, index, header, unit);
        }
    }

    private static bool IsNumeric(string cell) => new NumberReader('.').TryRead(cell, out _);

    private static bool IsText(string cell) =>
        !NumberReader.IsNoValue(cell) && !IsNumeric(cell) && Stamp.Parse(cell) is null && !Stamp.IsTimeOfDay(cell);

    private static string Bare(string header) => Suffix().Replace(header, "").TrimStart('#', ' ');

    private static List<LogColumn> Number(List<LogColumn> columns)
    {
        var next = Signal.Neighbour;
        return
        [
            .. columns.Select(c => c.Signal.Signal == Signal.Neighbour ? c with { Signal = SignalInfo.Of(next++) } : c),
        ];
    }

    private static List<int> Matches(string[] headers, string wanted)
    {
        Func<string, bool>[] tests =
        [
            h => h == wanted,
            h => Spelling.Same(h, wanted),
            h => Spelling.Same(Bare(h), Bare(wanted)),
        ];
        return tests
            .Select(test => Enumerable.Range(0, headers.Length).Where(i => test(headers[i])).ToList())
            .FirstOrDefault(found => found.Count > 0)
            ?? [];
    }

    private static int Locate(string wanted, string[] headers, string path, int line, Problems problems)
    {
        var found = Matches(headers, wanted);
        if (
            found.Count == 0
            && wanted.StartsWith('#')
            && int.TryParse(wanted.AsSpan(1), CultureInfo.InvariantCulture, out var position)
            && position >= 1
            && position <= headers.Length
        )
        {
            return position - 1;
        }

        if (found.Count == 1 || (found.Count > 1 && wanted.Length == 0))
            return found[0];

        var colon = wanted.LastIndexOf(':');
        problems.Add(
            path,
            line,
            found.Count > 1
                    ? $"{found.Count} columns are named \"{wanted}\". Choose one by its position, such as #{found[0] + 1}."
                : colon > 0 && Matches(headers, wanted[..colon]).Count > 0
                    ? $"\"{wanted[(colon + 1)..]}\" in {Flag} is not a known unit. Use C, K, F, kg/s, l/h, l/min, m3/h, m3/s, W or kW."
                : $"no column is named \"{Spelling.Shorten(wanted)}\", as {Flag} says. {Spelling.Suggest(wanted, headers)}"
        );
        return -1;
    }

    private static Mapping? ParseMapping(string text, Problems problems)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var header])
        {
            problems.Add(
                Flag,
                0,
                $"\"{text}\" is not SIGNAL=HEADER[:UNIT]. Write it like water_flow_kg_per_s=Flow:l/h."
            );
            return null;
        }

        if (Spelling.Same(name, "time"))
            return new(null, header, null);
        if (SignalInfo.Find(name) is not { } signal)
        {
            problems.Add(
                Flag,
                0,
                $"\"{name}\" is not a signal. {Spelling.Suggest(name, ["time", .. SignalInfo.Named.Select(s => s.Name), SignalInfo.NeighbourName])}"
            );
            return null;
        }

        var colon = header.LastIndexOf(':');
        if (colon < 0 || !Unit.IsKnown(header[(colon + 1)..]))
            return new(signal, header, null);
        var unit = Unit.Find(header[(colon + 1)..], signal);
        if (unit is null)
        {
            problems.Add(
                Flag,
                0,
                $"{signal.Name} cannot be in {header[(colon + 1)..]}. {Spelling.Suggest("unit", Unit.For(signal).Select(u => u.Name))}"
            );
        }

        return new(signal, header[..colon].Trim(), unit);
    }

    /// <summary>A unit in brackets at the end of a header, with EnergyPlus's reporting frequency after it.</summary>
    [GeneratedRegex(@" ?(\[(?<unit>[^\[\]]{0,20})\](\(\w{1,12}\))?|\((?<unit>[^()]{0,20})\))\z")]
    private static partial Regex Suffix();

    /// <summary>What one <c>--column</c> says. No signal means the time.</summary>
    private sealed record Mapping(SignalInfo? Signal, string Header, Unit? Unit);
}
