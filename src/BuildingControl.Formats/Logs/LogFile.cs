using BuildingControl.Core.Signals;
using BuildingControl.Formats.Tables;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Formats.Logs;

/// <summary>One file of a log, and the points in it.</summary>
internal sealed class LogFile
{
    private readonly TimeColumnFinder _finder;

    /// <exception cref="BadInputException">It has no times.</exception>
    public LogFile(Table table, List<ColumnMapping> mappings)
    {
        Table = table;
        Head = TimedHead.Find(table, cells => CountKnownNames(cells, mappings));
        _finder = new TimeColumnFinder(table, Head);

        var times = FindTimes(mappings.Find(mapping => mapping.Signal is null));
        var others = Head.Columns.Except(times.SelectMany(time => time.Indexes)).ToList();
        var groups = GroupTimes(times, others);
        ZoneColumn = others.Cast<int?>().FirstOrDefault(column => IsZoneColumn(column!.Value, mappings));
        LongTable = groups is [var only]
            ? LongTable.Find(table, Head, only, others.FindAll(column => column != ZoneColumn))
            : null;
        var columns = others.Select(column => PointOf(column, TimeOf(column, groups, others)));
        Points =
        [
            .. columns.Where(point => LongTable?.Mixes(point.Column) != true && LongTable?.IsKey(point.Column) != true),
            .. LongTable?.ListPoints() ?? [],
        ];
        Time = groups[0];
    }

    public Table Table { get; }

    public string Path => Table.Path;

    public TimedHead Head { get; }

    /// <summary>The time of the first point.</summary>
    public TimeColumn Time { get; }

    public int? ZoneColumn { get; }

    public LongTable? LongTable { get; }

    public List<Point> Points { get; }

    public List<string> Notes { get; } = [];

    /// <summary>The point that the file's own name stands for, if it holds just one series.</summary>
    public Point? OnlyPoint
    {
        get
        {
            var values = Points.FindAll(point => LongTable.IsValueHeader(point.Name));
            var candidates =
                values.Count > 0
                    ? values
                    : Points.FindAll(point => Head.HoldsNumbers(point.Column) || HoldsStates(point));
            return
                candidates
                    .DistinctBy(point => (point.Column, LongTable?.Mixes(point.Column) == true ? point.Entity : null))
                    .ToList()
                    is [var only]
                ? only
                : null;
        }
    }

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>The points of that name: by their own, by another, by position, or by the file's.</summary>
    public List<Point> Find(string wanted)
    {
        var byName = HeaderText.Matches(Points.ConvertAll(point => point.Name), wanted);
        if (byName.Count > 0)
            return byName.ConvertAll(i => Points[i]);

        var byOtherName = Points.FindAll(point => HeaderText.Matches(point.OtherNames, wanted).Count > 0);
        if (byOtherName.Count > 0)
            return byOtherName;

        if (HeaderText.Position(wanted, Head.Headers.Length) is { } position)
            return Points.FindAll(point => point.Column == position && point.Entity is null);

        string[] fileNames = [Path, System.IO.Path.GetFileName(Path), Stem];
        return fileNames.Contains(wanted, StringComparer.OrdinalIgnoreCase) && OnlyPoint is { } only ? [only] : [];
    }

    /// <summary>A name that finds this point alone.</summary>
    public string NameOf(Point point) =>
        point.Entity is not null || Find(point.Name).Count == 1 ? point.Name : $"#{point.Column + 1}";

    private static int CountKnownNames(string[] cells, List<ColumnMapping> mappings)
    {
        var byOwnName = cells.Count(cell => SignalInfo.Find(HeaderText.Bare(cell)) is not null);
        var byMapping = mappings.Count(mapping =>
            mapping.Header.Length > 0 && HeaderText.Matches(cells, mapping.Header).Count > 0
        );

        // The names of a row of points may stand above a header of "Timestamp" and "Value".
        return cells.Count(LongTable.IsValueHeader) > 1 ? int.MaxValue : byOwnName + byMapping;
    }

    /// <summary>The time to the value's left, unless each pair has its value first.</summary>
    private static TimeColumn TimeOf(int column, List<TimeColumn> groups, List<int> others)
    {
        var hasValuesFirst = others[0] < groups[0].Index && others[^1] < groups[^1].Index;
        return hasValuesFirst
            ? groups.First(time => time.Index > column)
            : groups.LastOrDefault(time => time.Index < column, groups[0]);
    }

    private bool HoldsStates(Point point) => Head.Mostly(point.Column, CellReader.IsState);

    private bool IsZoneColumn(int column, List<ColumnMapping> mappings) =>
        Spelling.Same(Head.Headers[column], "zone")
        && !mappings.Exists(mapping =>
            Spelling.Same(mapping.Header, "zone") || HeaderText.Position(mapping.Header, Head.Headers.Length) == column
        );

    private List<TimeColumn> FindTimes(ColumnMapping? mapping)
    {
        if (mapping is not null)
        {
            var index = LocateTime(mapping.Header);
            return
            [
                mapping.ElapsedUnitSeconds is { } unitSeconds
                    ? _finder.Elapsed(index, unitSeconds)
                    : RequireTimes(index),
            ];
        }

        var found = _finder.FindAll();
        return found.Count > 0 ? found : throw NoTimes(_finder.FindRising());
    }

    private int LocateTime(string wanted)
    {
        var found = HeaderText.Matches(Head.Headers, wanted);
        if (found.Count > 1 && wanted.Length > 0)
        {
            throw Refusal(
                $"{found.Count} columns are named \"{wanted}\". "
                    + $"Leave time out, so that each point takes its own, or choose one, such as #{found[0] + 1}."
            );
        }

        var index = found.Count > 0 ? found[0] : HeaderText.Position(wanted, Head.Headers.Length);
        return index
            ?? throw Refusal(
                $"no column is named \"{Spelling.Shorten(wanted)}\", as {ColumnMapping.Flag} says. "
                    + $"{Spelling.Suggest(wanted, Head.Headers)}"
            );
    }

    private TimeColumn RequireTimes(int index) =>
        Head.HoldsNumbers(index) && !Head.Mostly(index, TimeRange.StartsWithTime)
            ? throw NoTimes(index)
            : _finder.At(index);

    private BadInputException NoTimes(int? rising)
    {
        if (rising is not { } index)
            return Refusal("no column holds times. Write them as 2019-02-01 10:40.");

        var name = Spelling.Shorten(Head.Name(index));
        return Refusal(
            $"\"{name}\" holds numbers, but no dates. If it counts seconds, "
                + $"pass {ColumnMapping.Write("time", name, "s")}; :min, :h and :d are known too."
        );
    }

    /// <summary>
    /// Times with no value between them are one time in several forms. The best of each group stands for it.
    /// </summary>
    private List<TimeColumn> GroupTimes(List<TimeColumn> times, List<int> others)
    {
        var values = others.FindAll(column =>
            !Head.HoldsText(column) || Head.Mostly(column, cell => Quantity.IsOne(cell) || CellReader.IsState(cell))
        );
        var groups = times
            .GroupBy(time => values.Count(column => column < time.Index))
            .Select(group => _finder.Best(group, prefersUtc: false))
            .ToList();

        // A point's own time is followed by its value, or follows it. A last time after a first one tells of the whole
        // row.
        var isAtBothEnds = values.Count > 0 && groups[0].Index < values[0] && groups[^1].Index > values[^1];
        if (isAtBothEnds)
            groups.RemoveAt(groups.Count - 1);

        var ownTimes = groups.FindAll(time => _finder.Varies(time) || Head.Cells(time.Index).Count < Head.Sample.Count);
        return ownTimes.Count > 0 ? ownTimes : [groups[0]];
    }

    private Point PointOf(int column, TimeColumn time)
    {
        var header = Head.Headers[column];
        var above = Head.Above(column);
        var isNamedAbove =
            above.Length > 0 && LongTable.IsValueHeader(header) && Head.Headers.Count(LongTable.IsValueHeader) > 1;
        var timeHeader = time.Index == column - 1 ? Head.Headers[time.Index] : "";
        var isNamedAtTime = header.Length == 0 && timeHeader.Length > 0 && !TimeHeaders.IsTime(timeHeader);
        var name = isNamedAbove ? above : Head.Name(column);
        return new Point(isNamedAtTime ? timeHeader : name, column, time)
        {
            OtherNames = [header],
            StatedUnits =
            [
                .. Unit.StatedIn(header),
                Head.Below(column).Trim('[', ']', '(', ')'),
                .. Unit.StatedIn(name),
            ],
        };
    }

    private BadInputException Refusal(string message) => new(Path, message, Head.HeaderLine);
}
