using BuildingControl.Formats.Tables;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>
/// Columns of numbers in the order of their times, each time once. A missing value is NaN. Logs and prices are both
/// read this way.
/// </summary>
internal sealed record TimedRows(TimeAxis Axis, int[] Lines, double[][] Columns)
{
    public const int MaxMegabytes = 200;
    public const int MaxRows = 2_000_000;

    public long[] Times => Axis.UnixSeconds;

    /// <summary>Sorts rows that are in the file's order, and merges those of one time.</summary>
    public static TimedRows Sort(TimeAxis axis, List<int> lines, List<double>[] columns, List<string> notes)
    {
        var times = axis.UnixSeconds;
        var unordered = CountUnordered(times, lines);
        var fileOrder = Enumerable.Range(0, times.Length);
        var timeOrder = unordered.Count == 0 ? fileOrder : fileOrder.OrderBy(row => times[row]);

        var keptRows = new List<int>(times.Length);
        var doubled = new Tally();
        var conflicting = new Tally();
        foreach (var row in timeOrder)
        {
            if (keptRows.Count == 0 || times[row] != times[keptRows[^1]])
            {
                keptRows.Add(row);
                continue;
            }

            var keptRow = keptRows[^1];
            if (Conflict(columns, keptRow, row))
                conflicting.Add(lines[row]);
            else
                doubled.Add(lines[row]);

            FillMissing(columns, keptRow, row);
        }

        unordered.Report(notes, "rows were out of order and were sorted");
        doubled.Report(notes, "rows repeat an earlier one and were merged with it");
        conflicting.Report(notes, "rows have an earlier row's time but other values, and were left out");

        var keptAxis = axis with { UnixSeconds = Pick(times, keptRows) };
        return new TimedRows(keptAxis, Pick(lines, keptRows), [.. columns.Select(column => Pick(column, keptRows))]);
    }

    private static Tally CountUnordered(long[] times, List<int> lines)
    {
        var unordered = new Tally();
        for (var i = 1; i < times.Length; i++)
        {
            if (times[i] < times[i - 1])
                unordered.Add(lines[i]);
        }

        return unordered;
    }

    /// <summary>Whether two rows differ in a value that both have.</summary>
    private static bool Conflict(List<double>[] columns, int keptRow, int otherRow)
    {
        foreach (var column in columns)
        {
            // Unlike !=, this is false if either is NaN.
            if (Math.Abs(column[otherRow] - column[keptRow]) > 0)
                return true;
        }

        return false;
    }

    /// <summary>Two rows of one time may each hold a part of the values.</summary>
    private static void FillMissing(List<double>[] columns, int keptRow, int otherRow)
    {
        foreach (var column in columns)
        {
            if (double.IsNaN(column[keptRow]))
                column[keptRow] = column[otherRow];
        }
    }

    private static T[] Pick<T>(IReadOnlyList<T> values, List<int> rows) => rows.Select(row => values[row]).ToArray();
}
