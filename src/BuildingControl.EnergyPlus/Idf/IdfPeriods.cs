using BuildingControl.Formats.Dates;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Idf;

/// <summary>A model's time step and run periods. BCVTB messages carry no date, so it comes from here.</summary>
internal static class IdfPeriods
{
    /// <summary>The only field of a <c>Timestep</c> object.</summary>
    public const int StepsPerHourField = 0;

    private const int DefaultStepsPerHour = 6;

    /// <summary>Stands in for a step that was refused, so that the other mistakes can still be found.</summary>
    private const int StandInStepSeconds = 300;

    /// <summary>A period that names neither a year nor a weekday gets the weekdays of this year.</summary>
    private const int DefaultYear = 2017;

    private const int MinYear = 1900;
    private const int MaxYearExclusive = 2900;

    public static int StepSeconds(IdfFile model, Problems problems)
    {
        var timestep = model["Timestep"].FirstOrDefault();
        var stepsPerHour = timestep?.Number(StepsPerHourField) ?? DefaultStepsPerHour;
        if (GivesWholeMinutes(stepsPerHour))
            return (int)(TimeSpan.SecondsPerHour / stepsPerHour);

        problems.Add(
            model.Path,
            timestep!.Line,
            $"the Timestep is {timestep.Name}. Use a number that divides 60, such as 12."
        );
        return StandInStepSeconds;
    }

    public static List<RunPeriod> Read(IdfFile model, Problems problems)
    {
        List<RunPeriod> periods = [];
        var layout = PeriodLayout.Of(model);
        foreach (var period in model["RunPeriod"])
        {
            if (ReadDay(period, layout.BeginMonth) is not { } from || ReadDay(period, layout.EndMonth) is not { } to)
            {
                problems.Add(
                    model.Path,
                    period.Line,
                    "this RunPeriod does not begin and end on days that exist. Correct its months and days."
                );
                continue;
            }

            if (ReadYear(period, layout.BeginYear) is not { } beginYear)
            {
                var weekday = ReadWeekday(period, layout.Weekday) ?? from.In(DefaultYear).DayOfWeek;
                periods.Add(RunPeriod.Undated(from, to, weekday));
                continue;
            }

            var first = from.In(beginYear);
            var last = ReadYear(period, layout.EndYear) is { } endYear ? to.In(endYear) : to.OnOrAfter(first);
            if (last < first)
                problems.Add(model.Path, period.Line, "this RunPeriod ends before it begins. Correct its years.");
            else
                periods.Add(new RunPeriod(first, last));
        }

        return periods;
    }

    /// <summary>Puts the periods in the place of the model's, keeping its other choices, such as holidays.</summary>
    public static void Write(IdfFile model, IdfEditor editor, IReadOnlyList<RunPeriod> periods)
    {
        var layout = PeriodLayout.Of(model);
        var originals = model["RunPeriod"].ToList();
        originals.ForEach(editor.Remove);
        foreach (var (i, period) in periods.Index())
            editor.Add("RunPeriod", FieldsOf(period, layout, originals.ElementAtOrDefault(i)));
    }

    private static bool GivesWholeMinutes(double stepsPerHour)
    {
        var isInRange = stepsPerHour is >= 1 and <= TimeSpan.MinutesPerHour;
        var isWhole = stepsPerHour % 1 == 0;
        return isInRange && isWhole && TimeSpan.MinutesPerHour % stepsPerHour == 0;
    }

    private static MonthDay? ReadDay(IdfObject period, int monthField)
    {
        var month = period.Number(monthField);
        var day = period.Number(monthField + 1);
        return MonthDay.Parse(FormattableString.Invariant($"{month}-{day}"));
    }

    private static int? ReadYear(IdfObject period, int? field)
    {
        if (field is null)
            return null;

        var year = period.Number(field.Value);
        return year is >= MinYear and < MaxYearExclusive ? (int)year.Value : null;
    }

    private static DayOfWeek? ReadWeekday(IdfObject period, int field)
    {
        var isParsed = Enum.TryParse<DayOfWeek>(period[field], ignoreCase: true, out var weekday);
        return isParsed && Enum.IsDefined(weekday) ? weekday : null;
    }

    private static object[] FieldsOf(RunPeriod period, PeriodLayout layout, IdfObject? original)
    {
        var fields = new object[Math.Max(layout.Weekday + 1, original?.Fields.Count ?? 0)];
        for (var i = 0; i < fields.Length; i++)
            fields[i] = original?[i] ?? "";

        fields[IdfObject.NameField] = original?.Name ?? "Heating season";
        fields[layout.BeginMonth] = period.First.Month;
        fields[layout.BeginMonth + 1] = period.First.Day;
        fields[layout.EndMonth] = period.Last.Month;
        fields[layout.EndMonth + 1] = period.Last.Day;
        fields[layout.Weekday] = period.First.DayOfWeek;
        if (layout.BeginYear is { } beginYearField)
            fields[beginYearField] = period.First.Year;
        if (layout.EndYear is { } endYearField)
            fields[endYearField] = period.Last.Year;
        return fields;
    }

    /// <summary>Where a <c>RunPeriod</c> object keeps its fields. Each day follows its month.</summary>
    private sealed record PeriodLayout(int BeginMonth, int? BeginYear, int EndMonth, int? EndYear, int Weekday)
    {
        private const int FirstMajorVersionWithYears = 9;

        public static PeriodLayout Of(IdfFile model) =>
            model.Version?.Major < FirstMajorVersionWithYears
                ? new PeriodLayout(BeginMonth: 1, BeginYear: null, EndMonth: 3, EndYear: null, Weekday: 5)
                : new PeriodLayout(BeginMonth: 1, BeginYear: 3, EndMonth: 4, EndYear: 6, Weekday: 7);
    }
}
