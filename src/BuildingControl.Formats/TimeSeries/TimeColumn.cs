using BuildingControl.Formats.Tables;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>Where the time is: in one cell, or as a date in one and a time of day in the next.</summary>
internal readonly record struct TimeColumn(int Index, bool ClockFollows)
{
    public static TimeColumn At(int index, string[] dataRow)
    {
        var nextIsClock = index + 1 < dataRow.Length && Stamp.IsTimeOfDay(dataRow[index + 1]);
        var clockFollows = nextIsClock && !dataRow[index].Contains(':', StringComparison.Ordinal);
        return new TimeColumn(index, clockFollows);
    }

    public Stamp? Read(TableRow row) =>
        ClockFollows ? Stamp.Parse(string.Concat(row[Index], " ", row[Index + 1])) : Stamp.Parse(row[Index]);
}
