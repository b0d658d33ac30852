namespace BuildingControl.Formats.Weather;

/// <summary>The typical and extreme weeks of a northern year. Some models size their plant on these.</summary>
internal static class TypicalWeeks
{
    private const int WeekDays = 7;

    private static readonly int[] Winter = [12, 1, 2];
    private static readonly int[] Spring = [3, 4, 5];
    private static readonly int[] Summer = [6, 7, 8];
    private static readonly int[] Autumn = [9, 10, 11];

    /// <summary>What follows TYPICAL/EXTREME PERIODS in an EPW file. EnergyPlus relies on these names.</summary>
    public static string HeaderFields(double[] dailyMeansC, int year)
    {
        var weeks = dailyMeansC
            .Chunk(WeekDays)
            .Where(days => days.Length == WeekDays)
            .Select((days, i) => new Week(new DateOnly(year, 1, 1).AddDays(i * WeekDays), days.Average()))
            .ToList();
        List<Week> In(int[] months) => weeks.FindAll(week => months.Contains(week.First.Month));

        string[] periods =
        [
            Describe("Summer", "Max", "Extreme", In(Summer).MaxBy(week => week.MeanC)!),
            Typical("Summer", In(Summer)),
            Describe("Winter", "Min", "Extreme", In(Winter).MinBy(week => week.MeanC)!),
            Typical("Winter", In(Winter)),
            Typical("Autumn", In(Autumn)),
            Typical("Spring", In(Spring)),
        ];
        return $"{periods.Length},{string.Join(',', periods)}";
    }

    private static string Typical(string season, List<Week> weeks)
    {
        var meanC = weeks.Average(week => week.MeanC);
        return Describe(season, "Average", "Typical", weeks.MinBy(week => Math.Abs(week.MeanC - meanC))!);
    }

    private static string Describe(string season, string nearest, string kind, Week week)
    {
        var (first, last) = (week.First, week.First.AddDays(WeekDays - 1));
        var name = $"{season} - Week Nearest {nearest} Temperature For Period";
        return $"{name},{kind},{first.Month}/{first.Day},{last.Month}/{last.Day}";
    }

    private sealed record Week(DateOnly First, double MeanC);
}
