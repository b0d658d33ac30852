using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using BuildingControl.Core.Kpis;
using BuildingControl.Simulation.Results;

namespace BuildingControl.Reports.Summaries;

/// <summary>A run's <c>summary.json</c>. It holds no times or paths, so the same run gives the same file.</summary>
internal static class Summary
{
    public const int FormatVersion = 1;

    private const int DecimalPlaces = 6;
    private const string OtherHeatKey = "other_heat_kwh";

    private static readonly JsonSerializerOptions Format = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static JsonObject Of(RunResult run)
    {
        var priced = run.Setup.Tariff is not null;
        var summary = OfKpis(run.Setup.Controller, run.Totals, priced);
        if (run.OtherHeatKwh is { } otherHeatKwh)
            summary[OtherHeatKey] = Number(otherHeatKwh);
        summary["unanswered_steps"] = run.UnansweredSteps;
        summary["completed"] = run.Failure is null;
        if (run.Failure is not null)
            summary["failure"] = run.Failure;
        summary["zones"] = OfZones(run, priced);
        summary["alarms"] = AlarmOutput.ToJson(run);
        summary["format_version"] = FormatVersion;
        return summary;
    }

    public static string ToText(JsonObject json) => json.ToJsonString(Format);

    public static void Save(JsonObject summary, string folder) =>
        File.WriteAllText(Path.Combine(folder, "summary.json"), ToText(summary) + "\n");

    /// <summary>JSON has no NaN.</summary>
    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? Math.Round(number, DecimalPlaces) : null;

    private static JsonObject OfZones(RunResult run, bool priced)
    {
        var json = new JsonObject();
        foreach (var zone in run.Zones)
        {
            var kpis = OfKpis(zone.Setup.Settings.Controller, zone.Kpis, priced);
            if (zone.Setup.Wires.OtherHeat is not null)
                kpis[OtherHeatKey] = Number(zone.OtherHeatKwh);
            json.Add(zone.Setup.Name, kpis);
        }

        return json;
    }

    private static JsonObject OfKpis(string controller, KpiTotals kpis, bool priced)
    {
        var json = new JsonObject
        {
            ["controller"] = controller,
            ["steps"] = kpis.Steps,
            ["comfort_mse_k2"] = Number(kpis.ComfortMseK2),
            ["cold_kelvin_hours"] = Number(kpis.ColdKelvinHours),
            ["warm_kelvin_hours"] = Number(kpis.WarmKelvinHours),
            ["heat_kwh"] = Number(kpis.HeatKwh),
            ["pump_kwh"] = Number(kpis.PumpKwh),
            ["bought_kwh"] = Number(kpis.BoughtKwh),
            ["pump_starts"] = kpis.PumpStarts,
            ["fallback_steps"] = kpis.FallbackSteps,
        };
        if (priced)
            json["energy_cost"] = Number(kpis.EnergyCost);
        return json;
    }
}
