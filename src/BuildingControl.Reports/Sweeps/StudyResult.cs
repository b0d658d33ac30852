using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using BuildingControl.Core.Zones;
using BuildingControl.Input;
using BuildingControl.Simulation.Runs;
using BuildingControl.Simulation.Sweeps;

namespace BuildingControl.Reports.Sweeps;

/// <summary>A run's <c>result.json</c>: its summary, with the settings, versions and files that made it.</summary>
internal sealed class StudyResult(StudyRun run, JsonObject json)
{
    public const int FormatVersion = 1;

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

    /// <summary>What other heaters gave instead is no saving. Null if a zone does not measure its energy.</summary>
    public double? EnergyKwh => run.MeasuresEnergy ? (Kpi("bought_kwh") ?? 0) + (Kpi("other_heat_kwh") ?? 0) : null;

    public double? Cost => run.MeasuresEnergy ? Kpi("energy_cost") : null;

    /// <summary>How much of the run an MPC left to the thermostat.</summary>
    public double FallbackShare =>
        Kpi("fallback_steps") / (Kpi("steps") * (Summary["zones"] as JsonObject)?.Count) ?? 0;

    public IEnumerable<string> Alarms =>
        (Summary["alarms"] as JsonArray ?? []).Select(alarm => $"{alarm?["alarm"]}").Distinct();

    public static StudyResult Of(StudyRun run, JsonObject summary, IEnumerable<string> notes)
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
        Summary[key] is JsonValue value ? double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture) : null;

    public void Save(string path) => AtomicFile.Write(path, Summaries.Summary.ToText(json) + "\n");
}
