namespace BuildingControl.Simulation.Boptest;

/// <summary>BOPTEST's time: the seconds since a year without 29 February began.</summary>
internal static class TestDays
{
    public const int DaysPerYear = 365;
    public const long WeekSeconds = 7 * TimeSpan.SecondsPerDay;

    private const string PeakPeriod = "peak_heat_day";
    private const int CommonYear = 2019;

    public static IReadOnlyList<string> Periods { get; } = [PeakPeriod, "typical_heat_day"];

    public static long SecondOfYear(DateOnly day) =>
        (MonthDay.Of(day).In(CommonYear).DayOfYear - 1) * TimeSpan.SecondsPerDay;

    public static MonthDay DayAt(double second) =>
        MonthDay.Of(
            new DateOnly(CommonYear, month: 1, day: 1).AddDays((int)(second / TimeSpan.SecondsPerDay) % DaysPerYear)
        );

    /// <summary>
    /// The middle of a period: the coldest of the scenario's days, or the median one. It has two weeks before it and
    /// one after it within the year.
    /// </summary>
    public static long MiddleOf(string period, RunSetup scenario)
    {
        var lastSecond = (DaysPerYear * TimeSpan.SecondsPerDay) - WeekSeconds;
        var days = scenario.Calendar.Days.Where(day =>
            SecondOfYear(day) >= 2 * WeekSeconds && SecondOfYear(day) <= lastSecond
        );
        var coldestFirst = days.OrderBy(day => MeanOutdoorC(day, scenario.Weather)).ToList();
        if (coldestFirst.Count == 0 || !scenario.Plant.TakesWeather)
            throw Arguments.Invalid("This test case has no time periods. Choose its days with /initialize.");
        return SecondOfYear(coldestFirst[period == PeakPeriod ? 0 : coldestFirst.Count / 2]);
    }

    private static double MeanOutdoorC(DateOnly day, WeatherYear weather) =>
        Enumerable
            .Range(0, TimeSpan.HoursPerDay)
            .Average(hour => weather.At(day.ToDateTime(new TimeOnly(hour, minute: 0))).OutdoorC);
}
