using BuildingControl.Core.Kpis;
using BuildingControl.Core.Settings;
using BuildingControl.Reports.Tables;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Reports.Summaries;

internal static class KpiTable
{
    private static readonly string[] Baselines =
    [
        ControllerNames.Thermostat,
        ControllerNames.Timer,
        ControllerNames.Steady,
        OwnControl.Name,
    ];

    /// <summary>A column for each run or, for one run of several zones, for each zone and the total.</summary>
    public static Grid Of(IReadOnlyList<RunResult> runs)
    {
        var columns = Columns(runs);
        List<string[]> rows = [];
        void AddRow(string name, Func<KpiTotals, string> cell) =>
            rows.Add([name, .. columns.Select(column => cell(column.Kpis))]);

        AddRow("Heat, kWh", kpis => $"{kpis.HeatKwh:N1}");
        if (runs[0].OtherHeatKwh is not null)
            rows.Add(["Other heaters, kWh", .. columns.Select(column => $"{column.OtherHeatKwh:N1}")]);
        foreach (var baseline in Baselines)
        {
            if (BaselineHeatKwh(runs, baseline) is { } baselineKwh)
                rows.Add([$"  against {baseline}", .. runs.Select(run => HeatAgainst(baselineKwh, run))]);
        }

        AddRow("Cold, K·h", kpis => $"{kpis.ColdKelvinHours:N1}");
        AddRow("Warm, K·h", kpis => $"{kpis.WarmKelvinHours:N1}");
        AddRow("Comfort error, K²", kpis => $"{kpis.ComfortMseK2:N2}");
        AddRow("Pump by formula, kWh", kpis => $"{kpis.PumpKwh:N1}");
        AddRow("Pump starts", kpis => $"{kpis.PumpStarts:N0}");

        // What other heaters burn, and at what price, is not known.
        var scope = runs[0].OtherHeatKwh is null ? "" : " without other heaters";
        var setup = runs[0].Setup;
        if (setup.Zones.Any(zone => zone.Settings.HeatPump is not null))
            AddRow($"Electricity{scope}, kWh", kpis => $"{kpis.BoughtKwh:N1}");
        if (setup.Tariff is not null)
            AddRow($"Energy cost{scope}", kpis => $"{kpis.EnergyCost:N2}");
        AddRow("Steps", kpis => $"{kpis.Steps:N0}");
        AddRow(runs.Count > 1 && setup.Zones.Count > 1 ? "Fallback steps, all zones" : "Fallback steps", kpis =>
            $"{kpis.FallbackSteps:N0}"
        );

        string[] headers = ["", .. columns.Select(column => column.Name)];
        return new Grid("KPIs", headers, rows);
    }

    private static List<Column> Columns(IReadOnlyList<RunResult> runs)
    {
        if (runs is not [{ Zones.Count: > 1 } onlyRun])
            return [.. runs.Select(ColumnOf)];

        var zones = onlyRun.Zones.Select(zone => new Column(zone.Setup.Name, zone.Kpis, zone.OtherHeatKwh));
        var total = new Column($"All ({onlyRun.Setup.Controller})", onlyRun.Totals, onlyRun.OtherHeatKwh);
        return [.. zones, total];
    }

    private static Column ColumnOf(RunResult run)
    {
        var remark = run.Failure is null ? "" : " (failed)";
        return new Column(run.Setup.Controller + remark, run.Totals, run.OtherHeatKwh);
    }

    /// <summary>A run that broke off has used less heat, but has saved none.</summary>
    private static string HeatAgainst(double baselineKwh, RunResult run) =>
        run.Failure is null ? $"{(AllHeatKwh(run) / baselineKwh) - 1:+0.0 %;-0.0 %;0.0 %}" : "";

    /// <summary>Heat that another heater gave instead is no saving.</summary>
    private static double AllHeatKwh(RunResult run) => run.Totals.HeatKwh + (run.OtherHeatKwh ?? 0);

    /// <summary>A baseline's heat, if it has heated to the end and there are runs to compare with it.</summary>
    private static double? BaselineHeatKwh(IReadOnlyList<RunResult> runs, string controller)
    {
        var baseline = runs.FirstOrDefault(run => run.Setup.Controller == controller);
        if (runs.Count <= 1 || baseline is not { Failure: null } || baseline.Zones.Any(zone => zone.StayedEmpty))
            return null;
        return AllHeatKwh(baseline) > 0 ? AllHeatKwh(baseline) : null;
    }

    private sealed record Column(string Name, KpiTotals Kpis, double? OtherHeatKwh);
}
