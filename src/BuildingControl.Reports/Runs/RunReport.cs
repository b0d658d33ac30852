using System.Text.Json.Nodes;
using BuildingControl.Api.Messages;
using BuildingControl.Charts;
using BuildingControl.Reports.Html;
using BuildingControl.Reports.Paper;
using BuildingControl.Reports.Summaries;
using BuildingControl.Simulation.Plants;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Studies;
using Google.Protobuf;

namespace BuildingControl.Reports.Runs;

/// <summary>The report of <c>simulate</c>, <c>compare</c> and <c>bridge</c>.</summary>
internal static class RunReport
{
    private static readonly JsonFormatter Formatter = new(
        JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true)
    );

    public static void Save(string command, IReadOnlyList<RunResult> runs, PaperStudy? study, string folder)
    {
        var setup = runs[0].Setup;
        var report = new Report(
            $"BuildingControl {command}: {(setup.Scenario.IsBuiltIn ? "the built-in house" : Path.GetFileName(setup.Scenario.ModelPath ?? setup.Scenario.Path))}"
        );
        report.AddList(
            "Failures",
            runs.Where(run => run.Failure is not null).Select(run => $"{run.Setup.Controller}: {run.Failure}")
        );
        report.AddList("Alarms", runs.SelectMany(AlarmOutput.Lines));
        report.AddTable(KpiTable.Of(runs));
        var finished = runs.Where(run => run.Failure is null).ToList();
        if (runs.Count > 1 && finished.Count > 0)
        {
            report.AddChart("Heat against cold", _ => new()
                {
                    ["kind"] = "points",
                    ["xLabel"] = "cold, K·h",
                    ["yLabel"] = "heat, kWh",
                    ["points"] = new JsonArray([
                        .. finished.Select(run => new JsonObject
                        {
                            ["label"] = run.Setup.Controller,
                            ["x"] = run.Totals.ColdKelvinHours,
                            ["y"] = run.Totals.HeatKwh,
                        }),
                    ]),
                });
        }

        if (study is not null)
        {
            report.AddTable(PaperClaims.ToTable(study));
            foreach (var figure in PaperFigures.Of(study))
                report.AddFigure(figure);
        }

        var traces = runs.SelectMany(run => run.Zones.Where(zone => zone.Steps.Count > 1)).ToList();
        if (traces.Count > 0)
        {
            report.AddChart("Step by step", stride =>
                new()
                {
                    ["kind"] = "zones",
                    ["zones"] = new JsonArray([.. traces.Select(trace => Chart(trace, stride))]),
                }
            );
        }

        report.AddList("Notes", runs.SelectMany(run => run.Setup.Notes.Concat(run.Notes)));
        report.Save(folder, Settings(runs), setup.InputFiles);
    }

    private static JsonObject Chart(ZoneTrace trace, int stride)
    {
        var times = trace.RisingLocalSeconds();
        var points = trace
            .Steps.Select(
                (step, i) =>
                    new ChartPoint(
                        (long)times[i],
                        step.Truth,
                        step.Comfort,
                        step.Mode,
                        step.PredictedInOneHourC,
                        step.PricePerKwh
                    )
            )
            .Where((_, i) => i % stride == 0);
        return new()
        {
            ["label"] = $"{trace.Setup.Name}, {trace.Setup.Settings.Controller}",
            ["controller"] = trace.Setup.Settings.Controller,
            ["upper"] = trace.Setup.Settings.MaxZoneTemperatureC,
            ["series"] = ChartSeries.ToJson([.. points]),
        };
    }

    private static IEnumerable<string[]> Settings(IReadOnlyList<RunResult> runs)
    {
        var (setup, scenario) = (runs[0].Setup, runs[0].Setup.Scenario);
        yield return ["Simulator", setup.Options.IsExternal ? ClientPlant.StartedElsewhere : setup.Plant.Description];
        yield return
        [
            "Weather",
            setup.Weather.Site.Name
                + ((setup.Options.WeatherPath ?? scenario.WeatherPath) is null ? $", seed {scenario.WeatherSeed}" : ""),
        ];
        yield return
        [
            "Days",
            string.Join(
                "; ",
                setup.Calendar.Periods.Select(p =>
                    setup.Calendar.IsOpenEnded ? $"from {p.First:O}" : $"{p.First:O} to {p.Last:O}"
                )
            ),
        ];
        if (scenario.Noise is { } noise)
        {
            yield return
            [
                "Sensor",
                $"noise of {noise.DeviationK} K, rounded to {noise.ResolutionK} K, {noise.LostShare:0.#%} lost, seed {noise.Seed}",
            ];
        }

        foreach (var zone in runs.SelectMany(run => run.Setup.Zones))
        {
            var start =
                zone.TrainsFirst ? "trained on a presence run"
                : zone.StartModel is null ? "cold start"
                : "from a model file";
            yield return
            [
                $"{zone.Name}, {zone.Settings.Controller}",
                $"{start}; forecast {(zone.KnowsFuture ? "perfect" : "learned")}; {Formatter.Format(zone.Message.WithDefaults())}",
            ];
        }
    }
}
