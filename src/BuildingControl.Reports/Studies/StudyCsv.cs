namespace BuildingControl.Reports.Studies;

/// <summary>A study's results, a row for each run. It is the same wherever and whenever they ran.</summary>
internal static class StudyCsv
{
    public const string FileName = "results.csv";

    private const int FormatVersion = 1;
    private const string ControllerColumn = "controller";

    private static readonly string[] Kpis =
    [
        "steps",
        "heat_kwh",
        "other_heat_kwh",
        "pump_kwh",
        "bought_kwh",
        "energy_cost",
        "cold_kelvin_hours",
        "warm_kelvin_hours",
        "comfort_mse_k2",
        "pump_starts",
        "fallback_steps",
    ];

    /// <summary>These have a column only if a result has them.</summary>
    private static readonly string[] OptionalKpis = ["peak_kw", "emissions_kg", "bought_kwh_per_m2"];

    private static readonly string[] Versions = ["buildingcontrol", "dotnet", "simulator"];

    public static void Save(Study study, List<StudyResult> results, string folder)
    {
        List<Column> columns = [new("run", result => result.Run.Id), .. study.Axes.Select(SettingColumn)];
        if (!columns.Exists(column => column.Header == ControllerColumn))
            columns.Add(new(ControllerColumn, result => $"{result.Summary[ControllerColumn]}"));

        columns.Add(new("completed", result => result.Failure is null ? "true" : "false"));
        columns.AddRange(Kpis.Select(KpiColumn));
        columns.Add(new(Summary.CurrencyKey, result => StepsCsv.Text(result.Currency ?? "")));
        var fuels = results.SelectMany(result => result.Fuels, (_, fuel) => fuel.Key).Distinct();
        columns.AddRange(fuels.Order(StringComparer.Ordinal).SelectMany(FuelColumns));
        if (results.Exists(result => result.BuysLostHeat))
            columns.Add(new(Summary.LostHeatKey, result => result.BuysLostHeat ? "true" : "false"));

        columns.Add(new("alarms", result => string.Join(' ', result.Alarms)));
        columns.Add(new("failure", result => StepsCsv.Text(result.Failure?.Split('\n')[0] ?? "")));
        columns.AddRange(
            Versions.Select(name => new Column($"{name}_version", result => StepsCsv.Text($"{result.Versions[name]}")))
        );
        columns.Add(new("inputs_sha256", InputsOf));
        columns.Add(new("format_version", _ => $"{FormatVersion}"));
        columns.AddRange(
            OptionalKpis.Where(key => results.Exists(result => result.Figure(key) is not null)).Select(KpiColumn)
        );

        var header = columns.Select(column => StepsCsv.Text(column.Header));
        var rows = results.Select(result => columns.Select(column => column.Cell(result)));
        var lines = rows.Prepend(header).Select(cells => string.Join(',', cells) + "\n");
        AtomicFile.Write(Path.Combine(folder, FileName), string.Concat(lines));
    }

    private static Column SettingColumn(Axis axis, int place) => new(axis.Name, result =>
        {
            var choice = result.Run.Settings[place].Choice;
            return choice.Value.Number is null ? StepsCsv.Text(choice.Text) : choice.Text;
        });

    /// <summary>A run that broke off has used less heat, but has saved none, so only its steps are given.</summary>
    private static Column KpiColumn(string key) =>
        new(key, result => result.Failure is null || key == "steps" ? result.Figure(key)?.ToJsonString() ?? "" : "");

    private static IEnumerable<Column> FuelColumns(string fuel)
    {
        string CellOf(StudyResult result, string key) =>
            result.Failure is null ? result.Fuels[fuel]?[key]?.ToJsonString() ?? "" : "";

        yield return new($"{fuel}_kwh", result => CellOf(result, Summary.BoughtKey));
        yield return new($"{fuel}_cost", result => CellOf(result, Summary.CostKey));
    }

    private static string InputsOf(StudyResult result) =>
        StepsCsv.Text(string.Join(' ', result.Run.Inputs.Select(input => $"{input.File}={input.Sha256}")));

    private sealed record Column(string Header, Func<StudyResult, string> Cell);
}
