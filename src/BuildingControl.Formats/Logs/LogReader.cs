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
    /// <summary>An hour, with a tenth to spare.</summary>
    private const double MaxReadingIntervalMinutes = 66;

    private static readonly int[] RoundStepsMinutes = [1, 2, 3, 5, 6, 10, 12, 15, 20, 30, 60];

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
        var layout = LayoutFinder.Find(table, options.Columns, problems.Notes);
        var rows = ReadRows(table, layout, options, problems.Notes);
        LargeArrays.ReleaseAfter(rows.Times.Length);

        foreach (var (column, values) in layout.Columns.Zip(rows.Columns))
            new ColumnConverter(path, column, values, rows.Lines, problems).Convert();
        problems.ThrowIfAny();

        var signals = layout.Columns.Select(column => column.Signal.Signal).ToList();
        var zoneC = rows.Columns[signals.IndexOf(Signal.ZoneTemperature)];
        var stepSeconds = options.StepSeconds ?? FindStepSeconds(path, rows.Times, zoneC);
        CheckStepCount(path, rows, stepSeconds);

        var series = Resampler.ToEvenSteps(rows.Times, signals, rows.Columns, stepSeconds, problems.Notes);
        var localStart = series.Start.ToOffset(rows.Axis.Offset);
        return new Log(series with { Start = localStart }, layout.Columns, problems.Notes);
    }

    private static TimedRows ReadRows(Table table, LogLayout layout, LogOptions options, List<string> notes)
    {
        var columns = layout.Columns.Select(column => new ValueColumn(column.Index, column.Header)).ToArray();
        var isOfZone = ZoneFilter.For(table, layout, options.Zone);
        return TimedRowReader.Read(table, layout.FirstDataLine, layout.Time, columns, options, notes, isOfZone);
    }

    /// <summary>The usual time between readings, in whole minutes, and a round number of them if one is near.</summary>
    private static int FindStepSeconds(string path, long[] times, double[] zoneC)
    {
        var intervalMinutes = MedianIntervalMinutes(times, zoneC);
        if (intervalMinutes > MaxReadingIntervalMinutes)
        {
            throw new BadInputException(
                path,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the rows are {intervalMinutes:0} minutes apart. "
                        + $"A thermal model needs a reading at least every hour."
                )
            );
        }

        var isUsableAsStep = double.IsInteger(intervalMinutes) && intervalMinutes <= TimeSpan.MinutesPerHour;
        var stepMinutes = isUsableAsStep ? (int)intervalMinutes : NearestRoundStepMinutes(intervalMinutes);
        return stepMinutes * (int)TimeSpan.SecondsPerMinute;
    }

    private static double MedianIntervalMinutes(long[] times, double[] zoneC)
    {
        var readingTimes = times.Where((_, i) => !double.IsNaN(zoneC[i])).ToList();
        var intervals = readingTimes.Skip(1).Zip(readingTimes, (later, earlier) => later - earlier);
        var sortedSeconds = intervals.Order().ToList();
        if (sortedSeconds.Count == 0)
            return 1;

        return sortedSeconds[sortedSeconds.Count / 2] / (double)TimeSpan.SecondsPerMinute;
    }

    /// <summary>Nearest by ratio, not by difference.</summary>
    private static int NearestRoundStepMinutes(double minutes) =>
        RoundStepsMinutes.MinBy(step => Math.Abs(Math.Log(step / minutes)));

    private static void CheckStepCount(string path, TimedRows rows, int stepSeconds)
    {
        var times = rows.Times;
        var steps = (times[^1] - times[0]) / stepSeconds;
        if (steps < TimedRows.MaxRows)
            return;

        var rowAfterLongestGap = Enumerable.Range(1, times.Length - 1).MaxBy(i => times[i] - times[i - 1]);
        throw new BadInputException(
            path,
            $"the times span more than {TimedRows.MaxRows} steps. "
                + $"The longest gap ends here: check this date and that of line {rows.Lines[rowAfterLongestGap - 1]}.",
            rows.Lines[rowAfterLongestGap]
        );
    }
}
