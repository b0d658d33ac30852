using BuildingControl.Formats.Dates;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Idf;

/// <summary>A model's time step and run periods. BCVTB messages carry no date, so it comes from here.</summary>
internal static class IdfPeriods
{
    private const int DefaultStepsPerHour = 6;

    public static int StepSeconds(IdfFile model, Problems problems)
    {
        var timestep = model["Timestep"].FirstOrDefault();
        var perHour = timestep?.Number(0) ?? DefaultStepsPerHour;
        if (perHour is >= 1 and <= 60 && perHour % 1 == 0 && 60 % perHour == 0)
            return (int)(3600 / perHour);
        problems.Add(
            model.Path,
            timestep!.Line,
            $"the Timestep is {timestep.Name}. Use a number that divides 60, such as 12."
        );
        return 300;
    }

    public static List<RunPeriod> Read(IdfFile model, Problems problems)
    {
        List<RunPeriod> periods = [];
        var f = Layout(model);
        foreach (var period in model["RunPeriod"])
        {
            MonthDay? Day(int field) =>
                MonthDay.Parse(FormattableString.Invariant($"{period.Number(field)}-{period.Number(field + 1)}"));
            int? Year(int field) => period.Number(field) is >= 1900 and < 2900 and var year ? (int)year : null;
            if (Day(1) is not { } from || Day(f.EndMonth) is not { } to)
            {
                problems.Add(
                    model.Path,
                    period.Line,
                    "this RunPeriod does not begin and end on days that exist. Correct its months and days."
                );
                continue;
            }

            var weekday =
                Enum.TryParse<DayOfWeek>(period[f.Weekday], ignoreCase: true, out var day) && Enum.IsDefined(day)
                    ? day
                    : from.In(2017).DayOfWeek;
            var dated = Year(f.BeginYear) is { } begin
                ? new RunPeriod(
                    from.In(begin),
                    Year(f.EndYear) is { } last ? to.In(last) : to.OnOrAfter(from.In(begin))
                )
                : null;
            if (dated?.Last < dated?.First)
                problems.Add(model.Path, period.Line, "this RunPeriod ends before it begins. Correct its years.");
            else
                periods.Add(dated ?? RunPeriod.Undated(from, to, weekday));
        }

        return periods;
    }

    /// <summary>Puts the periods in the place of the model's, keeping its other choices, such as holidays.</summary>
    public static void Write(IdfFile model, IdfEditor editor, IReadOnlyList<RunPeriod> periods)
    {
        var (f, own) = (Layout(model), model["RunPeriod"].ToList());
        own.ForEach(editor.Remove);
        foreach (var (i, period) in periods.Index())
        {
            var original = own.ElementAtOrDefault(i);
            var fields = Enumerable
                .Range(0, Math.Max(f.Weekday + 1, original?.Fields.Count ?? 0))
                .Select(n => (object)(original?[n] ?? ""))
                .ToArray();
            (fields[0], fields[1], fields[2]) = (
                original?.Name ?? "Heating season",
                period.First.Month,
                period.First.Day
            );
            (fields[f.EndMonth], fields[f.EndMonth + 1], fields[f.Weekday]) = (
                period.Last.Month,
                period.Last.Day,
                period.First.DayOfWeek
            );
            if (f.BeginYear > 0)
                (fields[f.BeginYear], fields[f.EndYear]) = (period.First.Year, period.Last.Year);
            editor.Add("RunPeriod", fields);
        }
    }

    private static (int BeginYear, int EndMonth, int EndYear, int Weekday) Layout(IdfFile model) =>
        model.Version?.Major < 9 ? (-1, 3, -1, 5) : (3, 4, 6, 7);
}
