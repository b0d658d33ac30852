using BuildingControl.Input;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>The rows' times, in the file's order.</summary>
/// <param name="UnixSeconds">Each row's instant. Times without an offset are taken as standard time at UTC+0 unless their zone is given.</param>
/// <param name="IsAbsolute">Whether the instants are true ones, because of offsets or a given time zone.</param>
/// <param name="Offset">The offset in which to show them.</param>
internal sealed record TimeAxis(long[] UnixSeconds, bool IsAbsolute, TimeSpan Offset)
{
    private const int Hour = 3600;

    /// <summary>Zones that stand for the common daylight-saving rules.</summary>
    private static readonly string[] UsualZones =
    [
        "Europe/Berlin",
        "Europe/London",
        "Europe/Helsinki",
        "America/New_York",
        "Australia/Sydney",
    ];

    /// <summary>Settles day and month, missing years, and daylight saving, from the whole column.</summary>
    public static TimeAxis Resolve(
        string path,
        List<Stamp> stamps,
        List<int> lines,
        LogOptions options,
        List<string> notes
    )
    {
        var order = options.DateOrder ?? FindOrder(path, stamps, lines);
        var seconds = new long[stamps.Count];
        var leap = stamps.Exists(s => s is { Kind: StampKind.NoYear, B: 2, C: 29 });
        var year =
            !leap ? 2017
            : stamps[0].B > 2 ? 2015
            : 2016;
        for (var i = 0; i < seconds.Length; i++)
        {
            // Rows without a year run on into the next one.
            year += i > 0 && stamps[i].Kind == StampKind.NoYear && stamps[i].B < stamps[i - 1].B - 6 ? 1 : 0;
            seconds[i] = stamps[i].ToSeconds(order, year)
                ?? throw new BadInputException(
                    path,
                    "there is no such date. Correct it or, if day and month are the other way round, pass --date-order dmy or mdy.",
                    lines[i]
                );
        }

        if (
            stamps.FindIndex(s => s.OffsetMinutes is null != stamps[0].OffsetMinutes is null) is var odd and >= 0
            && options.TimeZone is null
        )
        {
            throw new BadInputException(
                path,
                "some times have an offset and some have none. Pass --time-zone, such as Europe/Vienna, for those without.",
                lines[odd]
            );
        }

        var zone = options.TimeZone ?? (stamps[0].OffsetMinutes is null ? FindDaylightSaving(seconds) : null);
        if (zone is not null && options.TimeZone is null)
        {
            notes.Add(
                $"The times skip or repeat an hour where the clocks of {zone.Id} do, and were read that way. For times without daylight saving, pass --time-zone +00:00."
            );
        }

        var (met, descending) = (new HashSet<long>(), seconds[0] > seconds[^1]);
        var lastLocal = long.MinValue;
        for (var n = 0; n < seconds.Length; n++)
        {
            var i = descending ? seconds.Length - 1 - n : n;
            var local = seconds[i];
            if (stamps[i].OffsetMinutes is { } minutes)
            {
                seconds[i] -= minutes * 60L;
            }
            else if (zone is not null)
            {
                seconds[i] -= (long)
                    (
                        OffsetAt(zone, local, lastLocal, met)
                        - (options.TimeZone is null ? zone.BaseUtcOffset : default)
                    ).TotalSeconds;
            }

            lastLocal = local;
        }

        var offset = options.TimeZone?.BaseUtcOffset ?? TimeSpan.FromMinutes(stamps[0].OffsetMinutes ?? 0);
        return new(seconds, options.TimeZone is not null || stamps[0].OffsetMinutes is not null, offset);
    }

    private static DateTime Clock(long seconds) =>
        DateTime.SpecifyKind(DateTime.UnixEpoch.AddSeconds(seconds), DateTimeKind.Unspecified);

    /// <summary>In the hour that occurs twice, summer time holds until the clock goes back or repeats itself.</summary>
    private static TimeSpan OffsetAt(TimeZoneInfo zone, long local, long lastLocal, HashSet<long> met)
    {
        if (!zone.IsAmbiguousTime(Clock(local)))
            return zone.GetUtcOffset(Clock(local));
        var wentBack = -1 - (local / 86400);
        if (local < lastLocal && lastLocal - local <= Hour)
            met.Add(wentBack);
        var offsets = zone.GetAmbiguousTimeOffsets(Clock(local));
        return met.Add(local) && !met.Contains(wentBack) ? offsets.Max() : offsets.Min();
    }

    private static DateOrder FindOrder(string path, List<Stamp> stamps, List<int> lines)
    {
        static bool IsOpen(Stamp s) => s.Kind is StampKind.Open or StampKind.Dotted;
        var (dayFirst, monthFirst) = (
            stamps.FindIndex(s => IsOpen(s) && s.A > 12),
            stamps.FindIndex(s => IsOpen(s) && s.B > 12)
        );
        if (dayFirst >= 0 && monthFirst >= 0)
        {
            throw new BadInputException(
                path,
                $"line {lines[dayFirst]} has the day first and line {lines[monthFirst]} the month. Write all dates one way; --date-order ymd reads a two-digit year first.",
                lines[Math.Max(dayFirst, monthFirst)]
            );
        }

        if (dayFirst >= 0 || monthFirst >= 0)
            return dayFirst >= 0 ? DateOrder.Dmy : DateOrder.Mdy;
        if (stamps.FindIndex(s => s.Kind == StampKind.Open && s.A != s.B) is var open and >= 0)
        {
            throw new BadInputException(
                path,
                $"day and month cannot be told apart in {stamps[open].A:00}/{stamps[open].B:00}/{stamps[open].C}, since no day in the file is past the 12th. Pass --date-order dmy or --date-order mdy.",
                lines[open]
            );
        }

        return stamps[0].Kind == StampKind.NoYear ? DateOrder.Mdy : DateOrder.Dmy;
    }

    /// <summary>A zone at each of whose changes the times jump or repeat as its clocks do, and that at least once.</summary>
    private static TimeZoneInfo? FindDaylightSaving(long[] local)
    {
        var rowsInHour = local.CountBy(s => s / Hour).ToDictionary();
        var usual = rowsInHour.Values.Order().ElementAt(rowsInHour.Count / 2);
        return UsualZones
            .Select(TimeZones.Find)
            .FirstOrDefault(zone =>
            {
                var (agrees, contradicts) = (false, false);
                foreach (var (hour, count) in rowsInHour)
                {
                    if (zone is null || contradicts || Clock(hour * Hour).DayOfWeek != DayOfWeek.Sunday)
                        continue;
                    if (zone.IsInvalidTime(Clock(hour * Hour)))
                        contradicts = true;
                    else if (zone.IsInvalidTime(Clock((hour + 1) * Hour)))
                        agrees |= rowsInHour.ContainsKey(hour + 2);
                    else if (zone.IsAmbiguousTime(Clock(hour * Hour)) && rowsInHour.ContainsKey(hour + 1))
                        (agrees, contradicts) = (agrees || count > 1.5 * usual, count <= usual);
                }

                return agrees && !contradicts;
            });
    }
}
