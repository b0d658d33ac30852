using BuildingControl.Api.Charts;
using BuildingControl.Reports.Paper;
using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.Reports.Runs;

/// <summary>The report of <c>simulate</c>, <c>compare</c> and <c>bridge</c>.</summary>
internal static class RunReport
{
    public static void Save(string command, IReadOnlyList<RunResult> runs, PaperExperiment? study, string folder)
    {
        var setup = runs[0].Setup;
        var report = new Report($"BuildingControl {command}: {BuildingName(setup.Scenario)}");
        var failed = runs.Where(run => run.Failure is not null);
        report.AddList("Failures", failed.Select(run => $"{run.Setup.Controller}: {run.Failure}"));
        report.AddList("Alarms", runs.SelectMany(AlarmOutput.Lines));
        report.AddTable(KpiTable.Of(runs));
        AddSpendingAgainstCold(report, runs);
        if (study is not null)
            AddPaperStudy(report, study);
        AddOverlays(report, runs);
        AddSteps(report, runs);
        report.AddList("Notes", runs.SelectMany(run => run.Setup.Notes.Concat(run.Notes)));
        report.Save(folder, RunSettingsTable.Rows(runs), setup.InputFiles);
    }

    private static string? BuildingName(Scenario scenario) =>
        scenario.IsBuiltIn
            ? "the built-in house"
            : scenario.Boptest?.TestCase ?? Path.GetFileName(scenario.ModelPath ?? scenario.Path);

    /// <summary>
    /// Charts what matters most of all that every run has measured: cost, then energy bought, then heat.
    /// </summary>
    private static void AddSpendingAgainstCold(Report report, IReadOnlyList<RunResult> runs)
    {
        var finished = runs.Where(run => run.Failure is null).ToList();
        if (runs.Count == 1 || finished.Count == 0)
            return;

        void Add(string subject, string label, Func<V1.Kpis, double> spent) =>
            report.AddChart($"{subject} against cold", _ => AgainstColdChart(finished, label, spent));

        var all = finished.ConvertAll(run => run.Kpis());
        var billsCompare = !finished.Exists(run => run.BuysLostHeat);
        var buysMoreThanHeat = all.Exists(kpis => kpis.BoughtKwh != kpis.HeatKwh);
        if (billsCompare && all.TrueForAll(kpis => kpis.HasEnergyCost))
            Add("Cost", $"cost, {Spending.CostUnit(all[0].Currency)}", kpis => kpis.EnergyCost);
        else if (billsCompare && buysMoreThanHeat && all.TrueForAll(kpis => kpis.HasBoughtKwh))
            Add("Energy", "energy bought, kWh", kpis => kpis.BoughtKwh);
        else if (all.TrueForAll(kpis => kpis.HasHeatKwh))
            Add("Heat", "heat, kWh", kpis => kpis.HeatKwh);
    }

    private static void AddPaperStudy(Report report, PaperExperiment study)
    {
        report.AddTable(PaperClaims.ToTable(study));
        foreach (var figure in PaperFigures.Of(study))
            report.AddFigure(figure);
    }

    /// <summary>Lays the controllers over each other, for each of the first zones.</summary>
    private static void AddOverlays(Report report, IReadOnlyList<RunResult> runs)
    {
        const int MostZones = 3;
        if (runs.Count == 1)
            return;

        foreach (var (i, longest) in runs.MaxBy(run => run.Exchanges)!.Zones.Take(MostZones).Index())
        {
            var rooms = runs.Select(run => new Curve(
                run.Setup.Controller,
                [.. run.Zones[i].Steps.Select(step => step.Truth.ZoneTemperatureC ?? double.NaN)]
            ));
            var edge = new Curve(
                "lower edge",
                [.. longest.Steps.Select(step => step.Comfort.Occupied ? step.Comfort.LowerC : double.NaN)]
            );
            var title = $"{longest.Setup.Name} under each controller";
            report.AddFigure(new Figure(title, Figure.Time, "°C", longest.RisingLocalSeconds(), [.. rooms, edge]));
        }
    }

    private static void AddSteps(Report report, IReadOnlyList<RunResult> runs)
    {
        var traces = runs.SelectMany(run => run.Zones).Where(zone => zone.Steps.Count > 1).ToList();
        if (traces.Count > 0)
            report.AddChart("Step by step", stride => StepsChart(traces, stride));
    }

    private static JsonObject AgainstColdChart(List<RunResult> runs, string label, Func<V1.Kpis, double> spent)
    {
        var points = runs.Select(run => new JsonObject
        {
            ["label"] = run.Setup.Controller,
            ["x"] = run.Totals.ColdKelvinHours,
            ["y"] = spent(run.Kpis()),
        });
        return new JsonObject
        {
            ["kind"] = "points",
            ["yLabel"] = label,
            ["points"] = new JsonArray([.. points]),
        };
    }

    private static JsonObject StepsChart(List<ZoneTrace> traces, int stride)
    {
        var zones = traces.Select(trace => ZoneChart(trace, stride));
        return new JsonObject { ["kind"] = "zones", ["zones"] = new JsonArray([.. zones]) };
    }

    private static JsonObject ZoneChart(ZoneTrace trace, int stride)
    {
        var localSeconds = trace.RisingLocalSeconds();
        List<ChartPoint> points = [];
        for (var i = 0; i < trace.Steps.Count; i += stride)
        {
            var step = trace.Steps[i];
            var point = new ChartPoint(
                (long)localSeconds[i],
                step.Truth,
                step.Comfort,
                step.Mode,
                step.PredictedInOneHourC,
                step.PricePerKwh
            );
            points.Add(point);
        }

        var settings = trace.Setup.Settings;
        return new JsonObject
        {
            ["label"] = $"{trace.Setup.Name}, {settings.Controller}",
            ["controller"] = settings.Controller,
            ["upper"] = settings.MaxZoneTemperatureC,
            ["series"] = ChartSeries.ToJson(points),
        };
    }
}
