using BuildingControl.Formats.Tables;
using BuildingControl.Input;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>Where the time is: in one cell, or as a date in one and a time of day in the next.</summary>
internal readonly record struct TimeColumn(int Index, bool ClockFollows)
{
    public static TimeColumn At(int index, string[] dataRow) =>
        new(
            index,
            index + 1 < dataRow.Length
                && !dataRow[index].Contains(':', StringComparison.Ordinal)
                && Stamp.IsTimeOfDay(dataRow[index + 1])
        );

    public Stamp? Read(TableRow row) =>
        ClockFollows ? Stamp.Parse(string.Concat(row[Index], " ", row[Index + 1])) : Stamp.Parse(row[Index]);
}

/// <summary>Columns of numbers in the order of their times, each time once. A missing value is NaN. Logs and prices are both read this way.</summary>
internal sealed record TimedRows(TimeAxis Axis, int[] Lines, double[][] Columns)
{
    public const int MaxMegabytes = 200;
    public const int MaxRows = 2_000_000;

    public long[] Times => Axis.UnixSeconds;

    /// <summary>Reads the rows from a line on. Whatever is left out is counted in the notes.</summary>
    public static TimedRows Read(
        Table table,
        int firstLine,
        TimeColumn time,
        IReadOnlyList<(int Index, string Header)> columns,
        LogOptions options,
        List<string> notes,
        Table.RowVisitor? keep = null
    )
    {
        var numbers = new NumberReader(options.DecimalMark ?? FindDecimalMark(table, firstLine, time, columns));
        var (stamps, lines) = (new List<Stamp>(), new List<int>());
        var values = columns.Select(_ => new List<double>()).ToArray();
        var (untimed, empty, unreadable) = (new Tally(), new Tally[columns.Count], new Tally[columns.Count]);
        table.Visit(row =>
        {
            if (row.Line < firstLine || keep?.Invoke(row) == false)
                return true;
            if (time.Read(row) is not { } stamp)
            {
                untimed.Add(row.Line, row[time.Index]);
                return true;
            }

            stamps.Add(
                stamps.Count < MaxRows
                    ? stamp
                    : throw new BadInputException(
                        table.Path,
                        $"the file has more than {MaxRows} rows. Cut it down to the time that is needed.",
                        row.Line
                    )
            );
            lines.Add(row.Line);
            for (var c = 0; c < values.Length; c++)
            {
                var cell = row[columns[c].Index];
                var (value, none) = (double.NaN, NumberReader.IsNoValue(cell));
                if (none || !(numbers.TryRead(cell, out value) || TryReadSwitch(cell, out value)))
                {
                    (none ? ref empty[c] : ref unreadable[c]).Add(row.Line, cell);
                    value = double.NaN;
                }

                values[c].Add(value);
            }

            return true;
        });

        if (stamps.Count < 2 || untimed.Count > Math.Max(5, stamps.Count / 10))
        {
            throw untimed.Count == 0
                ? new BadInputException(table.Path, "there are fewer than two rows of data.")
                : new BadInputException(
                    table.Path,
                    $"\"{untimed.FirstText}\" is not a time, and {untimed.Count} rows are like it. Write times as 2019-02-01 10:40, or name another column with --column time=HEADER.",
                    untimed.FirstLine
                );
        }

        untimed.Report(notes, "rows without a readable time were left out");
        for (var c = 0; c < values.Length; c++)
        {
            if (unreadable[c].Count > Math.Max(5, stamps.Count / 10))
            {
                throw new BadInputException(
                    table.Path,
                    $"\"{unreadable[c].FirstText}\" under \"{columns[c].Header}\" is not a number, and {unreadable[c].Count} cells are like it. Keep units and text out of the cells.",
                    unreadable[c].FirstLine
                );
            }

            empty[c].Report(notes, $"cells under \"{columns[c].Header}\" have no value");
            unreadable[c].Report(notes, $"cells under \"{columns[c].Header}\" are not numbers and count as missing");
        }

        return Sort(TimeAxis.Resolve(table.Path, stamps, lines, options, notes), lines, values, notes);
    }

    private static bool TryReadSwitch(ReadOnlySpan<char> cell, out double value)
    {
        var known = bool.TryParse(cell, out var on);
        value = on ? 1 : 0;
        return known;
    }

    private static char FindDecimalMark(
        Table table,
        int firstLine,
        TimeColumn time,
        IReadOnlyList<(int Index, string Header)> columns
    )
    {
        var (points, commas, unsettled) = (0, 0, new Tally());
        table.Visit(row =>
        {
            for (var c = 0; row.Line >= firstLine && c < columns.Count && time.Read(row) is not null; c++)
            {
                var cell = row[columns[c].Index];
                var mark = NumberReader.MarkShownBy(cell);
                (points, commas) = (points + (mark == '.' ? 1 : 0), commas + (mark == ',' ? 1 : 0));
                if (mark is null && cell.Contains(','))
                    unsettled.Add(row.Line, cell);
            }

            return points + commas < 100;
        });
        return points + commas > 0 || unsettled.Count == 0
            ? (commas > points ? ',' : '.')
            : throw new BadInputException(
                table.Path,
                $"the comma in {unsettled.FirstText} may be a decimal mark or group thousands. Pass --decimal-mark comma or --decimal-mark point.",
                unsettled.FirstLine
            );
    }

    private static TimedRows Sort(TimeAxis axis, List<int> lines, List<double>[] values, List<string> notes)
    {
        var times = axis.UnixSeconds;
        var (unordered, doubled, conflicting) = (new Tally(), new Tally(), new Tally());
        for (var i = 1; i < times.Length; i++)
        {
            if (times[i] < times[i - 1])
                unordered.Add(lines[i], "");
        }

        List<int> kept = new(times.Length);
        var order = Enumerable.Range(0, times.Length);
        foreach (var i in unordered.Count == 0 ? order : order.OrderBy(i => times[i]))
        {
            if (kept.Count == 0 || times[i] != times[kept[^1]])
            {
                kept.Add(i);
                continue;
            }

            // Two rows of one time may each hold a part of the values.
            var conflict = false;
            foreach (var column in values)
            {
                conflict |= Math.Abs(column[i] - column[kept[^1]]) > 0;
                column[kept[^1]] = double.IsNaN(column[kept[^1]]) ? column[i] : column[kept[^1]];
            }

            (conflict ? ref conflicting : ref doubled).Add(lines[i], "");
        }

        unordered.Report(notes, "rows were out of order and were sorted");
        doubled.Report(notes, "rows repeat an earlier one and were merged with it");
        conflicting.Report(notes, "rows have an earlier row's time but other values, and were left out");
        return new(
            axis with
            {
                UnixSeconds = [.. kept.Select(i => times[i])],
            },
            [.. kept.Select(i => lines[i])],
            [.. values.Select(column => kept.Select(i => column[i]).ToArray())]
        );
    }
}
