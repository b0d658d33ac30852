namespace BuildingControl.Formats.Dates;

/// <summary>Days to simulate, both ends included.</summary>
internal sealed record RunPeriod(DateOnly First, DateOnly Last)
{
    private const int EarliestUndatedYear = 1990;
    private const int UndatedYears = 56;

    /// <summary>The fraction settles a tie: of two years equally far from 2017, the later one is nearer.</summary>
    private const double PreferredYear = 2017.4;

    private static readonly MonthDay LeapDay = MonthDay.LeapDay;

    /// <summary>October to April, from a Monday.</summary>
    public static RunPeriod HeatingSeason { get; } = new(new DateOnly(2018, 10, 1), new DateOnly(2019, 4, 30));

    /// <summary>Whether its years were stated, and not chosen to suit a weekday.</summary>
    public bool IsDated { get; init; }

    public IEnumerable<DateOnly> Days =>
        Enumerable.Range(First.DayNumber, Last.DayNumber - First.DayNumber + 1).Select(DateOnly.FromDayNumber);

    private bool HasLeapDay => Days.Any(day => MonthDay.Of(day) == LeapDay);

    /// <summary>
    /// Dates a period that has only a weekday: in the year nearest 2017 that fits, and without 29 February unless it
    /// names that day.
    /// </summary>
    public static RunPeriod Undated(MonthDay from, MonthDay to, DayOfWeek weekday)
    {
        var namesLeapDay = from == LeapDay || to == LeapDay;
        var yearsNearestFirst = Enumerable
            .Range(EarliestUndatedYear, UndatedYears)
            .OrderBy(year => Math.Abs(year - PreferredYear));
        var candidates = yearsNearestFirst.Select(year => new RunPeriod(from.In(year), to.OnOrAfter(from.In(year))));
        return candidates.First(period => period.First.DayOfWeek == weekday && period.HasLeapDay == namesLeapDay);
    }

    /// <summary>Other days, with the weekdays that they have in this period. Stated years are kept.</summary>
    /// <remarks>
    /// Where there is no 29 February, a run from then begins on 1 March, and one until then ends on the 28th.
    /// </remarks>
    public RunPeriod Narrowed(MonthDay? from, MonthDay? to, bool hasLeapDay = false)
    {
        var first = from is { } day ? DateOf(day) : First;
        var firstDay = MonthDay.Of(first);
        if (from == LeapDay)
        {
            var exists = hasLeapDay && (!IsDated || firstDay == LeapDay);
            first = firstDay != LeapDay || !exists ? first.AddDays(1) : first;
            firstDay = exists ? LeapDay : MonthDay.Of(first);
        }

        var lastDay = to ?? MonthDay.Of(Last);
        if (lastDay == LeapDay && !hasLeapDay)
            lastDay = new MonthDay(Month: 2, Day: 28);
        if (!IsDated)
            return Undated(firstDay, lastDay, first.DayOfWeek);

        var keepsEnd = to is null && first <= Last;
        return this with { First = first, Last = keepsEnd ? Last : lastDay.OnOrAfter(first) };
    }

    /// <summary>
    /// A day outside the period lies both before and after it. The one in a stated year is meant, or else the nearer.
    /// </summary>
    private DateOnly DateOf(MonthDay day)
    {
        var later = day.OnOrAfter(First);
        if (later <= Last)
            return later;

        var earlier = day.In(later.Year - 1);
        if (IsInStatedYear(earlier) != IsInStatedYear(later))
            return IsInStatedYear(earlier) ? earlier : later;

        var daysBefore = First.DayNumber - earlier.DayNumber;
        var daysAfter = later.DayNumber - Last.DayNumber;
        return daysBefore < daysAfter ? earlier : later;
    }

    private bool IsInStatedYear(DateOnly date) => IsDated && date.Year >= First.Year && date.Year <= Last.Year;
}
