using BuildingControl.Simulation.Input;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Days to simulate, both ends included.</summary>
internal sealed record RunPeriod(DateOnly First, DateOnly Last)
{
    /// <summary>October to April, from a Monday.</summary>
    public static RunPeriod HeatingSeason { get; } = new(new(2018, 10, 1), new(2019, 4, 30));

    public IEnumerable<DateOnly> Days => Enumerable.Range(First.DayNumber, Last.DayNumber - First.DayNumber + 1).Select(DateOnly.FromDayNumber);

    /// <summary>Dates a period that has only a weekday: in the year nearest 2017 that fits, and without 29 February unless it names that day.</summary>
    public static RunPeriod Undated(MonthDay from, MonthDay to, DayOfWeek weekday)
    {
        var leapDay = new MonthDay(2, 29);
        return Enumerable.Range(1990, 56).OrderBy(year => Math.Abs(year - 2017.4))
            .Select(year => new RunPeriod(from.In(year), to.OnOrAfter(from.In(year))))
            .First(p => p.First.DayOfWeek == weekday && p.Days.Any(day => MonthDay.Of(day) == leapDay) == (from == leapDay || to == leapDay));
    }

    /// <summary>Other days of the same year, with the weekdays that they have in this period.</summary>
    public RunPeriod Narrowed(MonthDay? from, MonthDay? to)
    {
        var first = from?.OnOrAfter(First) ?? First;
        if (first > Last && first.AddYears(-1) is var earlier && First.DayNumber - earlier.DayNumber < first.DayNumber - Last.DayNumber)
            first = earlier;
        return Undated(MonthDay.Of(first), to ?? MonthDay.Of(Last), first.DayOfWeek);
    }
}

/// <summary>Turns a simulator's clock into dates, in the weather file's standard time.</summary>
/// <param name="Periods">The run periods, in order.</param>
/// <param name="StepSeconds">The time between exchanges.</param>
/// <param name="UtcOffset">The offset of standard time.</param>
/// <param name="HasLeapDay">Whether the weather has 29 February. If not, that day is skipped.</param>
/// <param name="IsOpenEnded">Whether only the start is known, as with a client that has no IDF.</param>
internal sealed record RunCalendar(IReadOnlyList<RunPeriod> Periods, int StepSeconds, TimeSpan UtcOffset, bool HasLeapDay, bool IsOpenEnded = false)
{
    public IEnumerable<DateOnly> Days => Periods.SelectMany(DaysOf);

    /// <summary>Each period has an exchange at its start and one after each step.</summary>
    public int? Exchanges => IsOpenEnded ? null : (Days.Count() * (86400 / StepSeconds)) + Periods.Count;

    public DateTime LocalTime(int period, double seconds)
    {
        var start = Periods[Math.Min(period, Periods.Count - 1)].First.ToDateTime(TimeOnly.MinValue);
        var time = start.AddSeconds(Math.Round(seconds));
        for (var year = start.Year; !HasLeapDay && year <= time.Year; year++)
        {
            if (DateTime.IsLeapYear(year) && new DateTime(year, 2, 29) is var leapDay && leapDay >= start && leapDay < time)
                time = time.AddDays(1);
        }

        return time;
    }

    public long UnixSeconds(DateTime local) => (long)(local - UtcOffset - DateTime.UnixEpoch).TotalSeconds;

    private IEnumerable<DateOnly> DaysOf(RunPeriod period) => period.Days.Where(day => HasLeapDay || day is not { Month: 2, Day: 29 });
}
