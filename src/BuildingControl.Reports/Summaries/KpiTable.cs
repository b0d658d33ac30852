using BuildingControl.Core.Kpis;
using BuildingControl.Core.Settings;
using BuildingControl.Reports.Tables;
using BuildingControl.Simulation.Results;

namespace BuildingControl.Reports.Summaries;

internal static class KpiTable
{
    /// <summary>A column for each run or, for one run of several zones, for each zone and the total.</summary>
    public static Grid Of(IReadOnlyList<RunResult> runs)
    {
        List<(string Name, KpiTotals Kpis)> columns = runs is [{ Zones.Count: > 1 } single]
            ?
            [
                .. single.Zones.Select(zone => (zone.Setup.Name, zone.Kpis)),
                ($"All ({single.Setup.Controller})", single.Totals),
            ]
            : [.. runs.Select(run => (run.Setup.Controller + (run.Failure is null ? "" : " (failed)"), run.Totals))];
        string[] Row(string name, Func<KpiTotals, string> cell) => [name, .. columns.Select(c => cell(c.Kpis))];

        List<string[]> rows = [Row("Heat, kWh", k => $"{k.HeatKwh:N1}")];
        if (
            runs.Count > 1
            && runs.FirstOrDefault(run => run.Setup.Controller == ControllerNames.Thermostat)?.Totals.HeatKwh
                is > 0
                    and var baseline
        )
        {
            rows.Add(Row("  against thermostat", k => $"{(k.HeatKwh / baseline) - 1:+0.0 %;-0.0 %;0.0 %}"));
        }

        rows.AddRange(
            Row("Cold, K·h", k => $"{k.ColdKelvinHours:N1}"),
            Row("Warm, K·h", k => $"{k.WarmKelvinHours:N1}"),
            Row("Comfort error, K²", k => $"{k.ComfortMseK2:N2}"),
            Row("Pump, kWh", k => $"{k.PumpKwh:N1}"),
            Row("Pump starts", k => $"{k.PumpStarts:N0}")
        );
        if (runs[0].Setup.Zones.Any(z => z.Settings.HeatPump is not null))
            rows.Add(Row("Electricity, kWh", k => $"{k.BoughtKwh:N1}"));
        if (runs[0].Setup.Tariff is not null)
            rows.Add(Row("Energy cost", k => $"{k.EnergyCost:N2}"));
        rows.AddRange(Row("Steps", k => $"{k.Steps:N0}"), Row("Fallback steps", k => $"{k.FallbackSteps:N0}"));
        return new("KPIs", ["", .. columns.Select(c => c.Name)], rows);
    }
}
