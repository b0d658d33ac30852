using BuildingControl.Input;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>The rows' times, in the file's order.</summary>
/// <param name="UnixSeconds">
/// Each row's instant. Times without an offset are taken as standard time at UTC+0 unless their zone is given.
/// </param>
/// <param name="IsAbsolute">Whether the instants are true ones, because of offsets or a given time zone.</param>
/// <param name="Offset">The offset in which to show them.</param>
internal sealed record TimeAxis(long[] UnixSeconds, bool IsAbsolute, TimeSpan Offset)
{
    /// <summary>Settles day and month, missing years, and daylight saving, from the whole column.</summary>
    public static TimeAxis Resolve(
        string path,
        List<Stamp> stamps,
        List<int> lines,
        LogOptions options,
        List<string> notes
    )
    {
        var seconds = LocalTimes.Of(path, stamps, lines, options.DateOrder);
        if (options.TimeZone is { } givenZone)
        {
            SubtractOffsets(seconds, stamps, givenZone, keptOffset: TimeSpan.Zero);
            return new TimeAxis(seconds, IsAbsolute: true, givenZone.BaseUtcOffset);
        }

        RequireOffsetsOnAllOrNone(path, stamps, lines);
        if (stamps[0].OffsetMinutes is { } firstOffsetMinutes)
        {
            SubtractOffsets(seconds, stamps, zone: null, keptOffset: TimeSpan.Zero);
            return new TimeAxis(seconds, IsAbsolute: true, TimeSpan.FromMinutes(firstOffsetMinutes));
        }

        if (DaylightSaving.FindZone(seconds) is { } likeZone)
        {
            notes.Add(
                $"The times skip or repeat an hour where the clocks of {likeZone.Id} do, and were read that way. "
                    + "For times without daylight saving, pass --time-zone +00:00."
            );

            // The zone stands only for its rule, so the times lose their daylight saving and nothing more.
            SubtractOffsets(seconds, stamps, likeZone, keptOffset: likeZone.BaseUtcOffset);
        }

        return new TimeAxis(seconds, IsAbsolute: false, TimeSpan.Zero);
    }

    private static void RequireOffsetsOnAllOrNone(string path, List<Stamp> stamps, List<int> lines)
    {
        var firstHasOffset = stamps[0].OffsetMinutes.HasValue;
        var oddRow = stamps.FindIndex(stamp => stamp.OffsetMinutes.HasValue != firstHasOffset);
        if (oddRow >= 0)
        {
            throw new BadInputException(
                path,
                "some times have an offset and some have none. "
                    + "Pass --time-zone, such as Europe/Vienna, for those without.",
                lines[oddRow]
            );
        }
    }

    /// <summary>Takes from each time its stamp's own offset, or else the zone's less the part that is kept.</summary>
    private static void SubtractOffsets(long[] seconds, List<Stamp> stamps, TimeZoneInfo? zone, TimeSpan keptOffset)
    {
        var daylightSaving = zone is null ? null : new DaylightSaving(zone);
        var isNewestFirst = seconds[0] > seconds[^1];
        var previousLocalSeconds = long.MinValue;
        for (var i = 0; i < seconds.Length; i++)
        {
            var row = isNewestFirst ? seconds.Length - 1 - i : i;
            var localSeconds = seconds[row];
            if (stamps[row].OffsetMinutes is { } offsetMinutes)
            {
                seconds[row] -= offsetMinutes * TimeSpan.SecondsPerMinute;
            }
            else if (daylightSaving is not null)
            {
                var offset = daylightSaving.OffsetAt(localSeconds, previousLocalSeconds) - keptOffset;
                seconds[row] -= (long)offset.TotalSeconds;
            }

            previousLocalSeconds = localSeconds;
        }
    }
}
