namespace BuildingControl.Core.Settings;

/// <summary>Tables with an entry for each minute of the week, from Monday 00:00.</summary>
internal static class WeekMinutes
{
    private const int DaysPerWeek = 7;
    private const int DayMinutes = (int)TimeSpan.MinutesPerDay;

    public const int Count = DaysPerWeek * DayMinutes;

    public static int Of(int secondOfWeek) => secondOfWeek / (int)TimeSpan.SecondsPerMinute;

    /// <summary>
    /// Sets the minutes of a period. No days means all, and an end that is not later is the next day's.
    /// </summary>
    public static void Mark<T>(T[] table, IReadOnlyList<DayOfWeek> days, TimeOnly from, TimeOnly to, T value)
    {
        var fromMinute = MinuteOfDay(from);
        var toMinute = MinuteOfDay(to);
        if (toMinute <= fromMinute)
            toMinute += DayMinutes;

        foreach (var day in days.Count == 0 ? Enum.GetValues<DayOfWeek>() : days.Distinct())
        {
            var midnightMinute = DaysSinceMonday(day) * DayMinutes;
            for (var minute = fromMinute; minute < toMinute; minute++)
                table[(midnightMinute + minute) % Count] = value;
        }
    }

    private static int MinuteOfDay(TimeOnly time) => (int)time.ToTimeSpan().TotalMinutes;

    private static int DaysSinceMonday(DayOfWeek day) => (day - DayOfWeek.Monday + DaysPerWeek) % DaysPerWeek;
}
