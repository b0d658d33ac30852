using BuildingControl.Core.Signals;
using BuildingControl.Reports.Html;
using BuildingControl.Simulation.Studies;

namespace BuildingControl.Reports.Identify;

internal static class IdentifyReport
{
    public static void Save(IdentificationResult result, string folder)
    {
        var (plan, series) = (result.Plan, result.Plan.Log.Series);
        var report = new Report($"BuildingControl identify: {Path.GetFileName(plan.Path)}");
        report.AddTable(IdentifyOutput.Errors(result));
        report.AddList("Warnings", result.Warnings);

        var unseen = Enumerable.Range(plan.TrainRows, series.Length - plan.TrainRows).ToList();
        report.AddFigure(
            new(
                "Measurements, and what was predicted for them 5 hours before",
                Figure.Time,
                "°C",
                [.. unseen.Select(k => (series.TimeOf(k).DateTime - DateTime.UnixEpoch).TotalSeconds)],
                [
                    ("measured", [.. unseen.Select(k => series.Rows.Span[k].Or(Signal.ZoneTemperature, double.NaN))]),
                    .. result.Models.Select(m =>
                        (
                            m.Model.Shape.Name,
                            (IReadOnlyList<double>)[.. unseen.Select(k => (double)m.Score.Predicted5hC[k])]
                        )
                    ),
                ]
            )
        );
        report.AddFigure(
            new(
                "Error by horizon",
                "hours ahead",
                "RMS error, K",
                [.. result.NoChange.RmseByStepK.Select((_, h) => (h + 1) * series.StepSeconds / 3600.0)],
                [
                    ("no change", result.NoChange.RmseByStepK),
                    .. result.Models.Select(m => (m.Model.Shape.Name, (IReadOnlyList<double>)m.Score.RmseByStepK)),
                ]
            )
        );
        report.AddFigure(Figure.Passes(result.Models.Select(m => (m.Model.Shape.Name, m.PassErrorsK))));
        report.AddFigure(Figure.Spectra(result.Excitations));
        report.AddTable(IdentifyOutput.Excitation(result));
        report.AddList("Notes", plan.Log.Notes.Concat(plan.Skipped));

        IEnumerable<string[]> settings =
        [
            [
                "Training",
                $"{plan.TrainDays:0.##} days from {series.Start:yyyy-MM-dd HH:mm}, at most {plan.Options.Passes} passes, forgetting {plan.Options.Forgetting}",
            ],
            ["Step", $"{series.StepSeconds} s"],
            .. plan.Log.Columns.Select(c =>
                new[] { c.Signal.Name, $"column \"{c.Header}\" in {c.Unit?.Name ?? c.Signal.Unit}" }
            ),
        ];
        report.Save(folder, settings, [plan.Path]);
    }
}
