using System.Globalization;
using BuildingControl.Core.Signals;
using BuildingControl.Formats.Tables;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Formats.Logs;

/// <summary>A log at even steps, with a note for everything that was repaired or left out.</summary>
internal sealed record Log(Series Series, IReadOnlyList<LogColumn> Columns, IReadOnlyList<string> Notes);

/// <summary>Reads a building's log as people really save it.</summary>
internal static class LogReader
{
    /// <exception cref="BadInputException">The file cannot be read without guessing.</exception>
    public static Log Read(string path, LogOptions options)
    {
        var log = Parse(path, TextFile.Read(path, TimedRows.MaxMegabytes), options);
        LargeArrays.ReleaseAfter(log.Series.Length);
        return log;
    }

    public static Log Parse(string path, string text, LogOptions options)
    {
        var problems = new Problems();
        var table = new Table(path, text);
        var layout = LogLayout.Find(table, options.Columns, problems.Notes);
        var rows = TimedRows.Read(
            table,
            layout.FirstDataLine,
            layout.Time,
            [.. layout.Columns.Select(c => (c.Index, c.Header))],
            options,
            problems.Notes,
            ZoneFilter(table, layout, options.Zone)
        );
        LargeArrays.ReleaseAfter(rows.Times.Length);
        foreach (var (column, values) in layout.Columns.Zip(rows.Columns))
            ConvertUnit(path, column, values, rows.Lines, problems);
        problems.ThrowIfAny();

        var signals = layout.Columns.Select(c => c.Signal.Signal).ToList();
        var stepSeconds = options.StepSeconds
            ?? FindStep(path, rows.Times, rows.Columns[signals.IndexOf(Signal.ZoneTemperature)]);
        if ((rows.Times[^1] - rows.Times[0]) / stepSeconds >= TimedRows.MaxRows)
        {
            var widest = Enumerable.Range(1, rows.Times.Length - 1).MaxBy(i => rows.Times[i] - rows.Times[i - 1]);
            throw new BadInputException(
                path,
                $"the times span more than {TimedRows.MaxRows} steps. The longest gap ends here: check this date and that of line {rows.Lines[widest - 1]}.",
                rows.Lines[widest]
            );
        }

        var series = Resampler.ToEvenSteps(rows.Times, signals, rows.Columns, stepSeconds, problems.Notes);
        return new(series with { Start = series.Start.ToOffset(rows.Axis.Offset) }, layout.Columns, problems.Notes);
    }

    private static Table.RowVisitor? ZoneFilter(Table table, LogLayout layout, string? wanted)
    {
        if (layout.ZoneColumn is not { } column)
        {
            return wanted is null
                ? null
                : throw new BadInputException("--zone", $"{table.Path} has no column named zone. Leave the flag out.");
        }

        var zones = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        table.Visit(row =>
        {
            if (
                row.Line >= layout.FirstDataLine
                && !zones.GetAlternateLookup<ReadOnlySpan<char>>().Contains(Name(row[column]))
                && layout.Time.Read(row) is not null
            )
            {
                zones.Add(Name(row[column]).ToString());
            }

            return zones.Count < 1000;
        });
        if (wanted is null && zones.Count <= 1)
            return null;
        return wanted is not null && zones.Contains(wanted)
            ? row => Name(row[column]).Equals(wanted, StringComparison.OrdinalIgnoreCase)
            : throw new BadInputException(
                table.Path,
                $"{(wanted is null ? "the file holds several zones" : $"no zone is named \"{wanted}\"")}. Pass --zone NAME. {Spelling.Suggest(wanted ?? "?????????", zones)}"
            );

        // steps.csv puts an apostrophe before a name that a spreadsheet would run.
        static ReadOnlySpan<char> Name(ReadOnlySpan<char> cell) =>
            cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
    }

    private static void ConvertUnit(string path, LogColumn column, double[] values, int[] lines, Problems problems)
    {
        var signal = column.Signal;
        var sample = values
            .Where((v, i) => !double.IsNaN(v) && v != 0 && i % (1 + (values.Length / 50_000)) == 0)
            .Order()
            .ToList();
        if (signal.Signal == Signal.ZoneTemperature && Array.TrueForAll(values, double.IsNaN))
        {
            problems.Add(
                path,
                lines[0],
                $"\"{column.Header}\" holds no numbers. Name another column with --column {signal.Name}=HEADER."
            );
        }

        if (sample.Count == 0)
            return;

        var median = sample[sample.Count / 2];
        bool Plausible(Unit? unit, bool strictly) =>
            (unit?.Convert(median) ?? median) is var v
            && signal.Allows(v)
            && (
                !strictly
                || signal.Signal switch
                {
                    Signal.ZoneTemperature or >= Signal.Neighbour => v is > -20 and < 45,
                    Signal.OutdoorTemperature => v < 38,
                    Signal.InletTemperature or Signal.OutletTemperature => v < 90,
                    Signal.WaterFlow => v < 3 || Spelling.Same(column.Header, signal.Name),
                    _ => true,
                }
            );
        if (!Plausible(column.Unit, strictly: column.Unit is null))
        {
            var units = Unit.For(signal)
                .Where(u => Plausible(u, strictly: true))
                .Select(u => $":{u.Name}")
                .DefaultIfEmpty(":UNIT")
                .ToList();
            problems.Add(
                path,
                lines[Array.IndexOf(values, median)],
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"\"{column.Header}\" is typically {median:G5}, which {signal.Name} cannot well be in {column.Unit?.Name ?? signal.Unit}. State its unit: --column \"{signal.Name}={column.Header}{units[0]}\"{(units.Count > 1 ? $" (or {string.Join(", ", units.Skip(1))})" : "")}."
                )
            );
            return;
        }

        if (signal.Signal is Signal.ZoneTemperature or >= Signal.Neighbour)
            RemoveDropouts(column, values, lines, median, problems.Notes);
        var impossible = new Tally();
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = column.Unit?.Convert(values[i]) ?? values[i];
            // A flow meter at rest may read a little below zero.
            if (
                signal.Signal is Signal.WaterFlow or Signal.AirFlow
                && values[i] < 0
                && values[i] > -0.05 * Math.Abs(column.Unit?.Convert(median) ?? median)
            )
            {
                values[i] = 0;
            }

            if (double.IsNaN(values[i]) || signal.Allows(values[i]))
                continue;
            impossible.Add(lines[i], values[i].ToString("G5", CultureInfo.InvariantCulture));
            values[i] = double.NaN;
        }

        if (impossible.Count > Math.Max(5, values.Length / 20))
        {
            problems.Add(
                path,
                impossible.FirstLine,
                $"{impossible.Count} values under \"{column.Header}\", such as {impossible.FirstText}, are impossible in {signal.Unit}. Correct them, or state the unit: --column \"{signal.Name}={column.Header}:UNIT\"."
            );
        }

        impossible.Report(
            problems.Notes,
            $"values under \"{column.Header}\", such as {impossible.FirstText} {signal.Unit}, are impossible and count as missing"
        );
        if (signal.Signal == Signal.Heat && column.Unit is null && sample[^1] < 200)
            problems.Notes.Add($"\"{column.Header}\" never passes 200 W. If it is in kW, add :kW to its --column.");
    }

    /// <summary>Some loggers write 0 for a lost reading. A room that truly cools to zero gets there by degrees.</summary>
    private static void RemoveDropouts(
        LogColumn column,
        double[] values,
        int[] lines,
        double median,
        List<string> notes
    )
    {
        const double MaxJumpK = 8;
        var (dropouts, last) = (new Tally(), median);
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] == 0 && Math.Abs(last) > MaxJumpK)
            {
                dropouts.Add(lines[i], "");
                values[i] = double.NaN;
            }

            last = double.IsNaN(values[i]) ? last : values[i];
        }

        dropouts.Report(notes, $"sudden zeros under \"{column.Header}\" count as lost readings");
    }

    /// <summary>The usual time between readings, in whole minutes, and a round number of them if one is near.</summary>
    private static int FindStep(string path, long[] times, double[] zoneC)
    {
        var read = times.Where((_, i) => !double.IsNaN(zoneC[i])).ToList();
        var gaps = read.Skip(1).Zip(read, (later, earlier) => later - earlier).Order().ToList();
        var minutes = gaps.Count == 0 ? 1 : gaps[gaps.Count / 2] / 60.0;
        var round = ((int[])[1, 2, 3, 5, 6, 10, 12, 15, 20, 30, 60]).MinBy(m => Math.Abs(Math.Log(m / minutes)));
        return minutes > 66
            ? throw new BadInputException(
                path,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the rows are {minutes:0} minutes apart. A thermal model needs a reading at least every hour."
                )
            )
            : 60 * (minutes % 1 == 0 && minutes <= 60 ? (int)minutes : round);
    }
}
