namespace BuildingControl.Core.Forecasting;

/// <summary>Turns instants into local seconds since Monday 00:00.</summary>
internal static class WeekClock
{
    public const int DaySeconds = 86400;
    public const int WeekSeconds = 7 * DaySeconds;

    private const int EpochSecondOfWeek = 3 * DaySeconds; // 1970 began on a Thursday.

    public static int SecondOfWeek(long unixSeconds, TimeZoneInfo zone)
    {
        var offsetSeconds = (long)zone.GetUtcOffset(DateTimeOffset.FromUnixTimeSeconds(unixSeconds)).TotalSeconds;
        return (int)((((unixSeconds + offsetSeconds + EpochSecondOfWeek) % WeekSeconds) + WeekSeconds) % WeekSeconds);
    }

    /// <summary>The middle of each coming step. The time zone is asked about every step only when its offset changes on the way.</summary>
    public static void FillAhead(long unixSeconds, int stepSeconds, TimeZoneInfo zone, Span<int> secondOfWeek)
    {
        var first = unixSeconds + (stepSeconds / 2);
        var second = SecondOfWeek(first, zone);
        for (var k = 0; k < secondOfWeek.Length; k++)
        {
            secondOfWeek[k] = second;
            second += second + stepSeconds < WeekSeconds ? stepSeconds : stepSeconds - WeekSeconds;
        }

        if (secondOfWeek[^1] == SecondOfWeek(first + ((secondOfWeek.Length - 1L) * stepSeconds), zone))
            return;
        for (var k = 0; k < secondOfWeek.Length; k++)
            secondOfWeek[k] = SecondOfWeek(first + ((long)k * stepSeconds), zone);
    }
}
