namespace BuildingControl.Formats.Weather;

/// <summary>Where the weather is. Longitude is east, and the offset is that of standard time.</summary>
internal sealed record Site(string Name, double LatitudeDegrees, double LongitudeDegrees, TimeSpan UtcOffset);

/// <summary>The temperature at the end of an hour, and the sunshine during it.</summary>
internal readonly record struct WeatherHour(
    double OutdoorC,
    double GlobalWPerM2,
    double DirectNormalWPerM2,
    double DiffuseWPerM2
);

/// <summary>Hourly weather by month, day and hour, whatever the year.</summary>
/// <param name="site">Where it is.</param>
/// <param name="hours">One for each hour of a leap year; null where the file has none.</param>
/// <param name="observesLeapDay">Whether the file says that it has 29 February.</param>
/// <param name="epwText">The same weather as a clean EPW file.</param>
internal sealed class WeatherYear(Site site, WeatherHour?[] hours, bool observesLeapDay, Func<string> epwText)
{
    public const int HoursInLeapYear = 366 * 24;

    public Site Site { get; } = site;

    public bool HasLeapDay => observesLeapDay && Covers(new(2000, 2, 29));

    public static int HourIndex(int month, int day, int hour) =>
        ((new DateOnly(2000, month, day).DayOfYear - 1) * 24) + hour;

    public string ToEpw() => epwText();

    public bool Covers(DateOnly day) => !hours.AsSpan(HourIndex(day.Month, day.Day, 0), 24).Contains(null);

    /// <summary>The weather at a local standard time. Where the file has nothing, the nearest earlier day stands in.</summary>
    public WeatherHour At(DateTime time)
    {
        // Temperatures stand at the ends of their hours, and sunshine in the middles.
        var (ending, endShare) = Around(time);
        var (middle, middleShare) = Around(time.AddMinutes(30));
        var (before, after) = (Hour(middle.AddHours(-1)), Hour(middle));
        return new(
            double.Lerp(Hour(ending.AddHours(-1)).OutdoorC, Hour(ending).OutdoorC, endShare),
            double.Lerp(before.GlobalWPerM2, after.GlobalWPerM2, middleShare),
            double.Lerp(before.DirectNormalWPerM2, after.DirectNormalWPerM2, middleShare),
            double.Lerp(before.DiffuseWPerM2, after.DiffuseWPerM2, middleShare)
        );
    }

    private static (DateTime Hour, double Share) Around(DateTime time) =>
        (time.Date.AddHours(time.Hour), time.TimeOfDay.TotalHours - time.Hour);

    private WeatherHour Hour(DateTime start)
    {
        var index = HourIndex(start.Month, start.Day, start.Hour);
        if (hours[index] is { } hour)
            return hour;
        if (hours[(index + 1) % HoursInLeapYear] is { } following && start is not { Month: 2, Day: 29 })
            return following;
        for (var back = 24; back < HoursInLeapYear; back += 24)
        {
            if (hours[(index - back + HoursInLeapYear) % HoursInLeapYear] is { } earlier)
                return earlier;
        }

        return default;
    }
}
