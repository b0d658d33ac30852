namespace BuildingControl.Formats.Dates;

/// <summary>Days to simulate, both ends included.</summary>
internal sealed record RunPeriod(DateOnly First, DateOnly Last)
{
    /// <summary>October to April, from a Monday.</summary>
    public static RunPeriod HeatingSeason { get; } = new(new(2018, 10, 1), new(2019, 4, 30));

    public IEnumerable<DateOnly> Days =>
        Enumerable.Range(First.DayNumber, Last.DayNumber - First.DayNumber + 1).Select(DateOnly.FromDayNumber);

    /// <summary>Dates a period that has only a weekday: in the year nearest 2017 that fits, and without 29 February unless it names that day.</summary>
    public static RunPeriod Undated(MonthDay from, MonthDay to, DayOfWeek weekday)
    {
        var leapDay = new MonthDay(2, 29);
        return Enumerable
            .Range(1990, 56)
            .OrderBy(year => Math.Abs(year - 2017.4))
            .Select(year => new RunPeriod(from.In(year), to.OnOrAfter(from.In(year))))
            .First(p =>
                p.First.DayOfWeek == weekday
                && p.Days.Any(day => MonthDay.Of(day) == leapDay) == (from == leapDay || to == leapDay)
            );
    }

    /// <summary>Other days of the same year, with the weekdays that they have in this period.</summary>
    public RunPeriod Narrowed(MonthDay? from, MonthDay? to)
    {
        var first = from?.OnOrAfter(First) ?? First;
        if (
            first > Last
            && first.AddYears(-1) is var earlier
            && First.DayNumber - earlier.DayNumber < first.DayNumber - Last.DayNumber
        )
        {
            first = earlier;
        }

        return Undated(MonthDay.Of(first), to ?? MonthDay.Of(Last), first.DayOfWeek);
    }
}
