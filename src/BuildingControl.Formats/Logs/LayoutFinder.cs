using System.Globalization;
using BuildingControl.Core.Signals;
using BuildingControl.Formats.Tables;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Formats.Logs;

/// <summary>Finds which column of a log holds what: first by the user's mappings, and then by the headers.</summary>
internal sealed class LayoutFinder
{
    private const string Flag = ColumnMapping.Flag;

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
    private static readonly Dictionary<Signal, string> EnergyPlusEndings = new()
    {
        [Signal.ZoneTemperature] = ":Zone Mean Air Temperature",
        [Signal.OutdoorTemperature] = ":Site Outdoor Air Drybulb Temperature",
        [Signal.WaterFlow] = ":Zone Radiant HVAC Mass Flow Rate",
        [Signal.InletTemperature] = ":Zone Radiant HVAC Inlet Temperature",
        [Signal.OutletTemperature] = ":Zone Radiant HVAC Outlet Temperature",
        [Signal.AirFlow] = ":Zone Ventilation Current Density Volume Flow Rate",
        [Signal.SolarGain] = " Windows Total Transmitted Solar Radiation Rate",
        [Signal.InternalGain] = ":Zone Total Internal Total Heating Rate",
        [Signal.Occupancy] = ":Zone People Occupant Count",
    };

    private readonly string _path;
    private readonly LogHead _head;
    private readonly List<ColumnMapping> _mappings;
    private readonly List<string> _notes;
    private readonly Problems _problems = new();
    private readonly List<LogColumn> _columns = [];

    /// <summary>The positions of the columns that no mapping names.</summary>
    private readonly List<int> _unmapped;

    private int? _mappedTimeIndex;

    private LayoutFinder(string path, LogHead head, List<ColumnMapping> mappings, List<string> notes)
    {
        _path = path;
        _head = head;
        _mappings = mappings;
        _notes = notes;
        _unmapped = [.. Enumerable.Range(0, Headers.Length)];
    }

    private string[] Headers => _head.Header.Cells;

    public static LogLayout Find(Table table, IReadOnlyList<string> mappingTexts, List<string> notes)
    {
        var mappings = ColumnMapping.ParseAll(mappingTexts);
        var head = LogHead.Find(table, mappings);
        return new LayoutFinder(table.Path, head, mappings, notes).FindColumns();
    }

    private LogLayout FindColumns()
    {
        foreach (var mapping in _mappings)
            AddMapped(mapping);
        foreach (var signal in SignalInfo.Named.Where(signal => !IsMapped(signal)))
            AddByHeader(signal);
        AddNeighboursByHeader();

        CheckColumns();
        _problems.ThrowIfAny();

        NumberNeighbours();
        var time = TimeColumn.At(FindTimeIndex(), _head.FirstData.Cells);
        return new LogLayout(_head.FirstData.Line, time, FindZoneIndex(), _columns);
    }

    private bool IsMapped(SignalInfo signal) => _mappings.Exists(mapping => mapping.Signal?.Name == signal.Name);

    private void AddMapped(ColumnMapping mapping)
    {
        if (Locate(mapping.Header) is not { } index)
            return;

        _unmapped.Remove(index);
        if (mapping.Signal is null)
            _mappedTimeIndex ??= index;
        else
            AddColumn(mapping.Signal, index, mapping.Unit);
    }

    /// <summary>The one column that a mapping names, by its header or as #3. Anything else is a problem.</summary>
    private int? Locate(string wanted)
    {
        var found = HeaderText.Matches(Headers, wanted);
        if (found.Count == 0)
        {
            var index = IndexFromPosition(wanted);
            if (index is null)
                AddProblem(WhyNotFound(wanted));
            return index;
        }

        if (found.Count == 1 || wanted.Length == 0)
            return found[0];

        AddProblem(
            $"{found.Count} columns are named \"{wanted}\". Choose one by its position, such as #{found[0] + 1}."
        );
        return null;
    }

    private int? IndexFromPosition(string wanted)
    {
        if (!wanted.StartsWith('#') || !int.TryParse(wanted.AsSpan(1), CultureInfo.InvariantCulture, out var position))
            return null;

        return position >= 1 && position <= Headers.Length ? position - 1 : null;
    }

    private string WhyNotFound(string wanted)
    {
        var colon = wanted.LastIndexOf(':');
        var matchesUpToColon = colon > 0 && HeaderText.Matches(Headers, wanted[..colon]).Count > 0;
        if (matchesUpToColon)
        {
            var unitName = wanted[(colon + 1)..];
            return $"\"{unitName}\" in {Flag} is not a known unit. Use C, K, F, kg/s, l/h, l/min, m3/h, m3/s, W or kW.";
        }

        var suggestion = Spelling.Suggest(wanted, Headers);
        return $"no column is named \"{Spelling.Shorten(wanted)}\", as {Flag} says. {suggestion}";
    }

    /// <summary>Looks for the signal's own name, and then for EnergyPlus's.</summary>
    private void AddByHeader(SignalInfo signal)
    {
        var byOwnName = FindUnmapped(header => Spelling.Same(HeaderText.Bare(header).Replace(' ', '_'), signal.Name));
        if (byOwnName.Count > 1)
        {
            AddProblem(
                $"{byOwnName.Count} columns are named {signal.Name}. "
                    + $"Choose one by its position, as in {Flag} {signal.Name}=#{byOwnName[0] + 1}."
            );
            return;
        }

        var found = byOwnName.Count == 1 ? byOwnName : FindByEnergyPlusName(signal);
        if (found.Count == 1)
        {
            AddColumn(signal, found[0], givenUnit: null);
        }
        else if (found.Count > 1)
        {
            _notes.Add(
                $"{found.Count} columns could be {signal.Name}, so none is used. "
                    + $"Choose one, as in {Flag} {signal.Name}=#{found[0] + 1}."
            );
        }
    }

    private List<int> FindByEnergyPlusName(SignalInfo signal)
    {
        if (!EnergyPlusEndings.TryGetValue(signal.Signal, out var ending))
            return [];

        return FindUnmapped(header => HeaderText.Bare(header).EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }

    private void AddNeighboursByHeader()
    {
        var neighbour = SignalInfo.Of(Signal.Neighbour);
        if (IsMapped(neighbour))
            return;

        var found = FindUnmapped(header => header.StartsWith(neighbour.Name, StringComparison.OrdinalIgnoreCase));
        foreach (var index in found)
            AddColumn(neighbour, index, givenUnit: null);
    }

    private List<int> FindUnmapped(Func<string, bool> headerFits) => _unmapped.FindAll(i => headerFits(Headers[i]));

    private void AddColumn(SignalInfo signal, int index, Unit? givenUnit)
    {
        var header = Spelling.Shorten(Headers[index]);
        var unitInHeader = HeaderText.StatedUnit(Headers[index]);
        var cellBelowHeader = _head.Units.ElementAtOrDefault(index) ?? "";
        var unitBelowHeader = cellBelowHeader.Trim('[', ']', '(', ')');
        var unit = givenUnit ?? Unit.Find(unitInHeader, signal) ?? Unit.Find(unitBelowHeader, signal);
        if (unit is null && unitInHeader.Length > 0 && Unit.For(signal).Any())
        {
            _notes.Add(
                $"\"{unitInHeader}\" in \"{header}\" is not a known unit, so the column is read in {signal.Unit}. "
                    + $"If that is wrong, convert it, or add :UNIT to its {Flag}."
            );
        }

        _columns.Add(new LogColumn(signal, index, header, unit));
    }

    private void CheckColumns()
    {
        if (_columns.Count(column => column.Signal.Signal == Signal.Neighbour) > Measurement.MaxNeighbours)
            AddProblem($"there are more than {Measurement.MaxNeighbours} neighbours. Map only the nearest.");

        var hasZoneTemperature = _columns.Exists(column => column.Signal.Signal == Signal.ZoneTemperature);
        if (_problems.Count == 0 && !hasZoneTemperature)
        {
            var suggestion = Spelling.Suggest("zone_temperature_c", Headers);
            AddProblem($"no column is the zone temperature. Pass {Flag} zone_temperature_c=HEADER. {suggestion}");
        }
    }

    /// <summary>Each neighbour's column is found as the first neighbour, and here gets a signal of its own.</summary>
    private void NumberNeighbours()
    {
        var next = Signal.Neighbour;
        for (var i = 0; i < _columns.Count; i++)
        {
            if (_columns[i].Signal.Signal == Signal.Neighbour)
            {
                _columns[i] = _columns[i] with { Signal = SignalInfo.Of(next) };
                next++;
            }
        }
    }

    /// <summary>The mapped column, or else the first that holds a time, by preference under a usual header.</summary>
    private int FindTimeIndex()
    {
        if (_mappedTimeIndex is { } mapped)
            return mapped;

        var cells = _head.FirstData.Cells;
        var withTimes = Enumerable.Range(0, cells.Length).Where(i => Stamp.IsTime(cells[i])).ToList();
        return withTimes.FirstOrDefault(HasTimeHeader, defaultValue: withTimes[0]);
    }

    private bool HasTimeHeader(int index)
    {
        var header = HeaderText.Bare(Headers.ElementAtOrDefault(index) ?? "");
        return TimeHeaders.Contains(header, StringComparer.OrdinalIgnoreCase);
    }

    private int? FindZoneIndex()
    {
        var found = FindUnmapped(header => Spelling.Same(header, "zone"));
        return found.Count > 0 ? found[0] : null;
    }

    private void AddProblem(string message) => _problems.Add(_path, _head.Header.Line, message);
}
