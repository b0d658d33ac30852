using BuildingControl.Reports.Paper;
using BuildingControl.Simulation.Runs;

namespace BuildingControl.Reports.Runs;

/// <summary>A result that has been saved, in the two forms in which it can be printed.</summary>
internal sealed record SavedResult(JsonObject Summary, Grid[] Tables);

/// <summary>Fills a result folder once its runs have ended, well or not.</summary>
internal static class RunFiles
{
    public static SavedResult SaveRun(RunResult run, string folder)
    {
        var summary = Summary.Of(run);
        Summary.Save(summary, folder);
        Summary.SaveTiming(run, folder);

        var command = run.Setup.Options.IsExternal ? "bridge" : "simulate";
        RunReport.Save(command, [run], study: null, folder);
        return new SavedResult(summary, [KpiTable.Of([run])]);
    }

    /// <summary>The paper's study is left out if a run has failed.</summary>
    public static SavedResult SaveComparison(
        ComparedRuns compared,
        bool repeatsPaper,
        string folder,
        CancellationToken cancellation
    )
    {
        var runs = compared.Runs;
        foreach (var run in runs.Where(run => run.Exchanges > 0))
        {
            var ownFolder = Path.Combine(folder, run.Setup.Controller);
            Summary.Save(Summary.Of(run), ownFolder);
            Summary.SaveTiming(run, ownFolder);
        }

        var summary = new JsonObject
        {
            ["runs"] = new JsonArray([.. runs.Select(Summary.Of)]),
            ["format_version"] = Summary.FormatVersion,
        };
        List<Grid> tables = [KpiTable.Of(runs)];
        var includesStudy = repeatsPaper && compared.Failed.Count == 0;
        var study = includesStudy ? PaperExperiment.Of(compared, cancellation) : null;
        if (study is not null)
        {
            summary["paper"] = PaperClaims.ToJson(study);
            tables.Add(PaperClaims.ToTable(study));
        }

        Summary.Save(summary, folder);
        if (study is not null)
            PaperFigures.SaveData(study, folder);
        RunReport.Save("compare", runs, study, folder);
        return new SavedResult(summary, [.. tables]);
    }
}
