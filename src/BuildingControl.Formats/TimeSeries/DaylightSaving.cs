using BuildingControl.Input;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>Follows a zone's clock changes through the times of one file, given in seconds since 1970.</summary>
internal sealed class DaylightSaving(TimeZoneInfo zone)
{
    /// <summary>An hour with more than this many times the usual rows was logged twice.</summary>
    private const double RepeatedHourRowFactor = 1.5;

    /// <summary>Zones that stand for the common daylight-saving rules.</summary>
    private static readonly string[] UsualZones =
    [
        "Europe/Berlin",
        "Europe/London",
        "Europe/Helsinki",
        "America/New_York",
        "Australia/Sydney",
    ];

    private readonly HashSet<long> _ambiguousTimesMet = [];
    private readonly HashSet<long> _daysClockWentBack = [];

    /// <summary>
    /// A zone at each of whose changes the times jump or repeat as its clocks do, and that at least once.
    /// </summary>
    public static TimeZoneInfo? FindZone(long[] localSeconds)
    {
        var rowsInHour = localSeconds.CountBy(seconds => seconds / TimeSpan.SecondsPerHour).ToDictionary();
        var usualRows = rowsInHour.Values.Order().ElementAt(rowsInHour.Count / 2);
        foreach (var name in UsualZones)
        {
            if (TimeZones.Find(name) is { } candidate && FollowsClockChanges(candidate, rowsInHour, usualRows))
                return candidate;
        }

        return null;
    }

    /// <summary>
    /// The zone's offset at a row's time. In the hour that occurs twice, summer time holds until the clock goes back
    /// or repeats itself, so ask for the rows from the earliest to the latest.
    /// </summary>
    public TimeSpan OffsetAt(long localSeconds, long previousLocalSeconds)
    {
        var clock = Clock(localSeconds);
        if (!zone.IsAmbiguousTime(clock))
            return zone.GetUtcOffset(clock);

        var day = localSeconds / TimeSpan.SecondsPerDay;
        var goesBack =
            localSeconds < previousLocalSeconds && previousLocalSeconds - localSeconds <= TimeSpan.SecondsPerHour;
        if (goesBack)
            _daysClockWentBack.Add(day);

        var isNewTime = _ambiguousTimesMet.Add(localSeconds);
        var isSummerTime = isNewTime && !_daysClockWentBack.Contains(day);
        var offsets = zone.GetAmbiguousTimeOffsets(clock);
        return isSummerTime ? offsets.Max() : offsets.Min();
    }

    private static bool FollowsClockChanges(TimeZoneInfo candidate, Dictionary<long, int> rowsInHour, int usualRows)
    {
        var showsChange = false;
        foreach (var (hour, rows) in rowsInHour)
        {
            // All the usual zones change their clocks on Sundays.
            var start = StartOf(hour);
            if (start.DayOfWeek != DayOfWeek.Sunday)
                continue;

            // The file has rows in the hour that the clocks skip.
            if (candidate.IsInvalidTime(start))
                return false;

            if (candidate.IsInvalidTime(StartOf(hour + 1)))
            {
                // The clocks skip the next hour. The file shows it if it goes on right after.
                showsChange |= rowsInHour.ContainsKey(hour + 2);
            }
            else if (candidate.IsAmbiguousTime(start) && rowsInHour.ContainsKey(hour + 1))
            {
                // The clocks repeat this hour, so it should have about twice the rows.
                if (rows <= usualRows)
                    return false;

                showsChange |= rows > RepeatedHourRowFactor * usualRows;
            }
        }

        return showsChange;
    }

    private static DateTime StartOf(long hour) => Clock(hour * TimeSpan.SecondsPerHour);

    private static DateTime Clock(long seconds) =>
        DateTime.SpecifyKind(DateTime.UnixEpoch.AddSeconds(seconds), DateTimeKind.Unspecified);
}
