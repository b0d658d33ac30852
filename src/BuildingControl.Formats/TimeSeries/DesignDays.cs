using BuildingControl.Formats.Dates;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>
/// EnergyPlus writes its design days before the run period, unmarked. Each is one whole day, and the next row does not
/// follow it.
/// </summary>
internal static class DesignDays
{
    public static void RemoveFrom(Track track)
    {
        var stamps = track.Stamps;
        List<MonthDay> days = [];
        var start = 0;
        while (FindRowAfterLoneDay(stamps, start) is { } next)
        {
            days.Add(new MonthDay(stamps[start].Middle, stamps[start].Right));
            start = next;
        }

        if (start == 0)
            return;

        var dates = string.Join(", ", days.Distinct());
        track.Notes.Add(
            $"{days.Count} design days ({dates}) were left out. The run period begins on line {track.Lines[start]}."
        );
        track.RemoveFirst(start);
    }

    private static int? FindRowAfterLoneDay(List<Stamp> stamps, int start)
    {
        var end = stamps.FindIndex(start, stamp =>
            stamp.Kind != StampKind.NoYear || stamp.Seconds == TimeSpan.SecondsPerDay
        );
        if (end < 0 || end + 1 == stamps.Count || stamps[end].Kind != StampKind.NoYear)
            return null;

        var isOneDay = (stamps[start].Middle, stamps[start].Right) == (stamps[end].Middle, stamps[end].Right);
        return isOneDay && !IsNextDay(stamps[end], stamps[end + 1]) ? end + 1 : null;
    }

    private static bool IsNextDay(Stamp before, Stamp after)
    {
        var isNextInMonth = after.Middle == before.Middle && after.Right == before.Right + 1;
        var endsMonth = (before with { Right = before.Right + 1 }).ToSeconds(DateOrder.Mdy, Stamp.CommonYear) is null;
        var isNextMonth = after.Middle == (before.Middle % LocalTimes.LastMonth) + 1;
        return isNextInMonth || (endsMonth && isNextMonth && after.Right == 1);
    }
}
