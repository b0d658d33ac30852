using BuildingControl.Formats.Dates;

namespace BuildingControl.Formats.Tests.Dates;

public class RunPeriodTests
{
    [Theory]
    [InlineData(9, 15, DayOfWeek.Saturday)]
    [InlineData(1, 13, DayOfWeek.Sunday)]
    [InlineData(5, 10, DayOfWeek.Friday)]
    public void Other_days_keep_the_weekdays_of_the_season(int month, int day, DayOfWeek weekday) =>
        Assert.Equal(
            weekday,
            RunPeriod.HeatingSeason.Narrowed(new MonthDay(month, day), new MonthDay(6, 1)).First.DayOfWeek
        );
}
