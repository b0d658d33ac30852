namespace BuildingControl.Reports.Identify;

/// <summary>The report of <c>identify</c>.</summary>
internal static class IdentifyReport
{
    public const string TitleStart = "BuildingControl identify: ";

    public static void Save(IdentificationResult result, string path)
    {
        var plan = result.Plan;
        var report = new Report($"{TitleStart}{Path.GetFileName(plan.Path)}");
        if (result.Potential is { } potential)
            report.AddList(PotentialOutput.Heading, PotentialOutput.Sentences(potential));
        report.AddTable(IdentifyOutput.ErrorTable(result));
        report.AddList("Warnings", plan.Log.Warnings.Concat(result.Warnings));
        report.AddFigure(Predictions(result));
        report.AddFigure(ErrorByHorizon(result));
        report.AddFigure(Passes(result));
        report.AddFigure(Figure.Spectra(result.Excitations));
        report.AddTable(IdentifyOutput.ExcitationTable(result));
        report.AddList("How the log was read", plan.Log.Reading);
        report.AddList("Notes", plan.Log.Notes.Concat(plan.Skipped));
        report.SaveAs(path, Settings(plan), plan.Log.Paths);
    }

    private static Figure Predictions(IdentificationResult result)
    {
        var series = result.Plan.Log.Series;
        var trainRows = result.Plan.TrainRows;
        var unseenRows = Enumerable.Range(trainRows, series.Length - trainRows).ToList();
        var localSeconds = unseenRows.Select(row => (series.TimeOf(row).DateTime - DateTime.UnixEpoch).TotalSeconds);
        var measuredC = unseenRows.Select(row => series.ZoneC(row) ?? double.NaN);

        List<Curve> curves = [new Curve("measured", [.. measuredC])];
        foreach (var scored in result.Models)
        {
            var predictedC = unseenRows.Select(row => (double)scored.Score.Predicted5hC[row]);
            curves.Add(new Curve(scored.Model.Shape.Name, [.. predictedC]));
        }

        return new Figure(
            Title: "Measurements, and what was predicted for them 5 hours before",
            XLabel: Figure.Time,
            YLabel: "°C",
            X: [.. localSeconds],
            Curves: curves
        );
    }

    private static Figure ErrorByHorizon(IdentificationResult result)
    {
        var stepSeconds = result.Plan.Log.Series.StepSeconds;
        var stepsAhead = Enumerable.Range(1, result.NoChange.RmseByStepK.Length);
        var hoursAhead = stepsAhead.Select(steps => steps * stepSeconds / (double)TimeSpan.SecondsPerHour);
        var noChange = new Curve("no change", result.NoChange.RmseByStepK);
        var models = result.Models.Select(scored => new Curve(scored.Model.Shape.Name, scored.Score.RmseByStepK));
        return new Figure(
            Title: "Error by horizon",
            XLabel: "hours ahead",
            YLabel: "RMS error, K",
            X: [.. hoursAhead],
            Curves: [noChange, .. models]
        );
    }

    private static Figure Passes(IdentificationResult result) =>
        Figure.Passes(result.Models.Select(scored => new Curve(scored.Model.Shape.Name, scored.PassErrorsK)));

    private static List<string[]> Settings(Identification plan)
    {
        var series = plan.Log.Series;
        var training =
            $"{plan.TrainDays:0.##} days from {series.Start:yyyy-MM-dd HH:mm}, "
            + $"at most {plan.Options.Passes} passes, forgetting {plan.Options.Forgetting}";
        return
        [
            ["Training", training],
            ["Step", $"{series.StepSeconds} s"],
        ];
    }
}
