using System.Text.Encodings.Web;
using System.Text.Json;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Reports.Summaries;

/// <summary>A run's <c>summary.json</c>. It holds no times or paths, so the same run gives the same file.</summary>
internal static class Summary
{
    public const int FormatVersion = 1;
    public const string BoughtKey = "bought_kwh";
    public const string CostKey = "energy_cost";
    public const string CurrencyKey = "currency";
    public const string FuelsKey = "fuels";
    public const string LostHeatKey = "buys_lost_heat";

    private const int DecimalPlaces = 6;
    private const string OtherHeatKey = "other_heat_kwh";

    private static readonly JsonSerializerOptions Format = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static JsonObject Of(RunResult run)
    {
        var summary = OfKpis(run.Setup.Controller, run.Kpis());
        if (run.OtherHeatKwh is { } otherHeatKwh)
            summary[OtherHeatKey] = Number(otherHeatKwh);
        if (run.BuysLostHeat)
            summary[LostHeatKey] = true;
        if (run.PlantScores is { } scores)
            summary["boptest"] = new JsonObject(scores.Select(kpi => KeyValuePair.Create(kpi.Key, Number(kpi.Value))));

        summary["forecasts"] = OfKnowledge(run.Zones[0].Knowledge);
        if (run.Setup.Episode.FirstScored > 0 || run.Setup.Scenario.Episode.HasDays)
            summary["scored_from"] = $"{DateOnly.FromDateTime(run.Setup.ScoredFrom):O}";

        summary["control_step_seconds"] = run.Setup.ControlStepSeconds;
        summary["unanswered_steps"] = run.UnansweredSteps;
        summary["completed"] = run.Failure is null;
        if (run.Failure is not null)
            summary["failure"] = run.Failure;
        summary["zones"] = OfZones(run);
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

    /// <summary>What differs from one run of the same to the next has a file of its own.</summary>
    public static void SaveTiming(RunResult run, string folder)
    {
        var timing = new JsonObject
        {
            ["computing_seconds"] = Number(run.ComputingTime.TotalSeconds),
            ["run_seconds"] = Number(run.Duration.TotalSeconds),
            ["format_version"] = FormatVersion,
        };
        File.WriteAllText(Path.Combine(folder, "timing.json"), ToText(timing) + "\n");
    }

    private static JsonObject OfKnowledge(Knowledge knowledge)
    {
        var json = new JsonObject();
        foreach (var (name, foresight) in knowledge.Kinds)
            json[name] = $"{foresight}".ToLowerInvariant();
        json["hours"] = knowledge.Hours;
        return json;
    }

    private static JsonObject OfZones(RunResult run)
    {
        var json = new JsonObject();
        foreach (var zone in run.Zones)
        {
            var kpis = OfKpis(zone.Setup.Settings.Controller, run.Kpis(zone));
            if (zone.Setup.Wires.OtherHeat is not null)
                kpis[OtherHeatKey] = Number(zone.OtherHeatKwh);
            if (zone.Knowledge != run.Zones[0].Knowledge)
                kpis["forecasts"] = OfKnowledge(zone.Knowledge);
            json.Add(zone.Setup.Name, kpis);
        }

        return json;
    }

    /// <summary>What was not measured has no key.</summary>
    private static JsonObject OfKpis(string controller, V1.Kpis kpis)
    {
        var json = new JsonObject { ["controller"] = controller, ["steps"] = kpis.Steps };
        void Add(string key, bool isKnown, double value)
        {
            if (isKnown)
                json[key] = Number(value);
        }

        Add("comfort_mse_k2", kpis.HasComfortMseK2, kpis.ComfortMseK2);
        json["cold_kelvin_hours"] = Number(kpis.ColdKelvinHours);
        json["warm_kelvin_hours"] = Number(kpis.WarmKelvinHours);
        Add("heat_kwh", kpis.HasHeatKwh, kpis.HeatKwh);
        Add("pump_kwh", kpis.HasPumpKwh, kpis.PumpKwh);
        Add(BoughtKey, kpis.HasBoughtKwh, kpis.BoughtKwh);
        json["pump_starts"] = kpis.PumpStarts;
        json["fallback_steps"] = kpis.FallbackSteps;
        Add(CostKey, kpis.HasEnergyCost, kpis.EnergyCost);

        Add("peak_kw", kpis.HasPeakKw, kpis.PeakKw);
        Add("emissions_kg", kpis.HasEmissionsKg, kpis.EmissionsKg);
        Add("floor_area_m2", kpis.HasFloorAreaM2, kpis.FloorAreaM2);
        Add(
            "bought_kwh_per_m2",
            kpis is { HasFloorAreaM2: true, HasBoughtKwh: true },
            kpis.BoughtKwh / kpis.FloorAreaM2
        );
        var hasCost = kpis.HasEnergyCost || kpis.Fuels.Any(fuel => fuel.HasEnergyCost);
        if (hasCost && kpis.Currency.Length > 0)
            json[CurrencyKey] = kpis.Currency;
        if (kpis.Fuels.Count > 0)
            json[FuelsKey] = new JsonObject(kpis.Fuels.Select(OfFuel));

        return json;
    }

    private static KeyValuePair<string, JsonNode?> OfFuel(V1.FuelUse fuel)
    {
        var json = new JsonObject { [BoughtKey] = Number(fuel.BoughtKwh) };
        if (fuel.HasEnergyCost)
            json[CostKey] = Number(fuel.EnergyCost);

        return new(fuel.Fuel, json);
    }
}
