using System.Globalization;
using System.Text.Json;
using BuildingControl.Core.Zones;
using BuildingControl.Simulation.Runs;
using static BuildingControl.Reports.Summaries.Summary;

namespace BuildingControl.Reports.Studies;

/// <summary>A run's <c>result.json</c>: its summary, with the settings, versions and files that made it.</summary>
internal sealed class StudyResult(StudyRun run, JsonObject json)
{
    public const int FormatVersion = 2;

    private const int BuildDigits = 12;

    /// <summary>Builds of one version differ in this if the control code or the simulation does.</summary>
    private static readonly string Build = string.Concat(
        new[] { typeof(ZoneController), typeof(CoSimulation) }.Select(type =>
            type.Module.ModuleVersionId.ToString("N")[..(BuildDigits / 2)]
        )
    );

    public StudyRun Run => run;

    public string? Failure => (string?)Summary["failure"];

    public JsonObject Summary => json["summary"]!.AsObject();

    public JsonObject Versions => json["versions"]!.AsObject();

    public double ColdKelvinHours => Kpi("cold_kelvin_hours") ?? 0;

    /// <summary>What other heaters gave instead is no saving. A building's meters have that already.</summary>
    public double? EnergyKwh => Kpi(BoughtKey) + (Fuels.Count > 0 ? 0 : Kpi("other_heat_kwh") ?? 0);

    public double? Cost => Kpi(CostKey);

    /// <summary>Whether the meters count heat that no room got, so that what was bought does not compare.</summary>
    public bool BuysLostHeat => Summary.ContainsKey(LostHeatKey);

    public string? Currency => (string?)Summary[CurrencyKey];

    /// <summary>By name, each with its own figures. Empty unless the building has meters.</summary>
    public JsonObject Fuels => Summary[FuelsKey] as JsonObject ?? [];

    /// <summary>In format 1, what was bought includes a pump by the paper's formula.</summary>
    public bool CountsPapersPump => (int?)json["format_version"] == 1;

    /// <summary>How much of the run an MPC left to the thermostat.</summary>
    public double FallbackShare =>
        Kpi("fallback_steps") / (Kpi("steps") * (Summary["zones"] as JsonObject)?.Count) ?? 0;

    public IEnumerable<string> Alarms =>
        (Summary["alarms"] as JsonArray ?? []).Select(alarm => $"{alarm?["alarm"]}").Distinct();

    public static StudyResult Of(
        StudyRun run,
        JsonObject summary,
        IEnumerable<string> notes,
        TimeSpan? computingTime = null
    )
    {
        var settings = run.Settings.Select(setting =>
            KeyValuePair.Create(setting.Axis.Name, (JsonNode?)setting.Choice.Text)
        );
        var inputs = run.Inputs.Select(input => new JsonObject { ["file"] = input.File, ["sha256"] = input.Sha256 });
        var json = new JsonObject
        {
            ["run"] = run.Id,
            ["settings"] = new JsonObject(settings),
            ["versions"] = new JsonObject
            {
                ["buildingcontrol"] = $"{Html.Report.Version}+{Build}",
                ["dotnet"] = Environment.Version.ToString(),
                ["simulator"] = run.Simulator,
            },
            ["inputs"] = new JsonArray([.. inputs]),
            ["summary"] = summary,
            ["computing_seconds"] = Number(computingTime?.TotalSeconds),
            ["notes"] = new JsonArray([.. notes.Select(note => (JsonNode)note)]),
            ["format_version"] = FormatVersion,
        };
        return new StudyResult(run, json);
    }

    /// <summary>Null if there is none, or it is damaged, as it can be after a power cut.</summary>
    /// <exception cref="BadInputException">A newer release has written it.</exception>
    public static StudyResult? Read(StudyRun run, string path)
    {
        try
        {
            if (!File.Exists(path) || JsonNode.Parse(File.ReadAllText(path)) is not JsonObject json)
                return null;
            if ((int?)json["format_version"] > FormatVersion)
                throw new BadInputException(path, "a newer release has written this. Use that, or another --out.");

            return json["summary"] is JsonObject && json["versions"] is JsonObject ? new StudyResult(run, json) : null;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public IEnumerable<string> Notes => (json["notes"] as JsonArray ?? []).Select(note => $"{note}");

    public double? Kpi(string key) =>
        Figure(key) is JsonValue value ? double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture) : null;

    /// <summary>Null for what was not measured, for which format 1 has a number too.</summary>
    public JsonNode? Figure(string key) =>
        key switch
        {
            "heat_kwh" when !run.MeasuresHeat => null,
            BoughtKey or CostKey when !run.MeasuresEnergy => null,
            _ => Summary[key],
        };

    public void Save(string path) => AtomicFile.Write(path, ToText(json) + "\n");
}
