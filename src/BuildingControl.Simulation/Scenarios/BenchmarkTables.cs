using Google.Protobuf.Reflection;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Reads and checks what makes a scenario a benchmark: its forecasts, its episode and its emissions.</summary>
internal static class BenchmarkTables
{
    public const int MaxForecastHours = 240;
    public const int MaxEpisodeDays = 365;

    private const double MaxKgPerKwh = 5;

    /// <summary>Null if the scenario has no such table.</summary>
    public static V1.Forecasts? ReadForecasts(TomlSection table)
    {
        if (!table.IsPresent)
            return null;

        var forecasts = new V1.Forecasts();
        var fields = V1.Forecasts.Descriptor.Fields.InFieldNumberOrder();
        foreach (var field in fields.Where(field => field.FieldType == FieldType.Enum))
            field.Accessor.SetValue(forecasts, (V1.Foresight)(table.Choice(field.Name, field.EnumType) ?? 0));
        if (table.Whole("hours") is { } hours)
            forecasts.Hours = hours;

        Report(FindViolations(forecasts), table);
        return forecasts;
    }

    public static V1.Episode ReadEpisode(TomlSection table)
    {
        var episode = new V1.Episode();
        foreach (var field in V1.Episode.Descriptor.Fields.InFieldNumberOrder())
        {
            object? value = field.FieldType == FieldType.Bool ? table.Boolean(field.Name) : table.Whole(field.Name);
            if (value is not null)
                field.Accessor.SetValue(episode, value);
        }

        Report(FindViolations(episode), table);
        return episode;
    }

    /// <summary>The kilograms of CO₂ for a kWh of each fuel.</summary>
    public static Dictionary<Fuel, double> ReadEmissions(TomlSection table)
    {
        Dictionary<Fuel, double> kgPerKwh = [];
        foreach (var (name, node) in table.Entries)
        {
            if (Fuel.Find(name) is not { } fuel)
                table.Report(node.Line, Fuel.Complaint(name));
            else if (table.Number(name, min: 0, MaxKgPerKwh) is { } factor)
                kgPerKwh[fuel] = factor;
        }

        return kgPerKwh;
    }

    public static IEnumerable<Violation> FindViolations(V1.Forecasts forecasts)
    {
        if (forecasts is { HasHours: true, Hours: < 1 or > MaxForecastHours })
            yield return new Violation("hours", $"must be from 1 to {MaxForecastHours}");

        foreach (var field in V1.Forecasts.Descriptor.Fields.InFieldNumberOrder())
        {
            if (field.Accessor.GetValue(forecasts) is V1.Foresight foresight && !Enum.IsDefined(foresight))
                yield return new Violation(field.Name, "must be absent, perfect or noisy");
        }
    }

    public static IEnumerable<Violation> FindViolations(V1.Episode episode)
    {
        if (episode is { HasDays: true, Days: < 1 or > MaxEpisodeDays })
            yield return new Violation("days", $"must be from 1 to {MaxEpisodeDays}");
        if (episode.WarmUpDays is < 0 or >= MaxEpisodeDays)
            yield return new Violation("warm_up_days", $"must be from 0 to {MaxEpisodeDays - 1}");
        if (episode.TrainingDays is < 0 or >= MaxEpisodeDays)
            yield return new Violation("training_days", $"must be from 0 to {MaxEpisodeDays - 1}");

        var seconds = episode.ControlStepSeconds;
        var isPartOfHour = seconds >= ZoneLimits.MinStepSeconds && TimeSpan.SecondsPerHour % seconds == 0;
        if (episode.HasControlStepSeconds && !isPartOfHour)
            yield return new Violation("control_step_seconds", "must be a whole part of an hour, such as 900 or 3600");
    }

    private static void Report(IEnumerable<Violation> violations, TomlSection table)
    {
        foreach (var violation in violations)
            table.Report(table.LineOf(violation.Field), $"{violation}.");
        table.RefuseUnknownKeys();
    }
}
