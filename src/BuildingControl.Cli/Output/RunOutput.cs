using BuildingControl.Reports.Html;
using BuildingControl.Reports.Runs;
using BuildingControl.Reports.Summaries;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Cli.Output;

internal static class RunOutput
{
    /// <summary>Saves and prints one run, also a failed one, and returns the exit code.</summary>
    public static int Finish(RunResult run, RunSetup asLoaded, string folder, Terminal terminal, bool json)
    {
        // The cause comes first: if it is a full disk, the files below fail too.
        terminal.Notes(run.Setup.Notes.Except(asLoaded.Notes).Concat(run.Notes));
        if (run.UnansweredSteps > 0)
        {
            terminal.Notes(
                [$"The service did not answer {run.UnansweredSteps} steps, which the bridge's own thermostat decided."],
                "warning"
            );
        }

        if (run.Failure is not null)
            terminal.Error(run.Failure);

        var saved = RunFiles.SaveRun(run, folder);
        if (json || run.Failure is null)
            terminal.Result(json ? saved.Summary : null, saved.Tables);
        terminal.Status(
            run.Failure is null
                ? $"{run.Exchanges:N0} steps took {run.Duration.TotalSeconds:0.0} s. The results are in {folder}; open {Report.FileName} there for the charts."
                : $"The {run.Exchanges:N0} steps so far are in {folder}."
        );
        terminal.Notes(AlarmOutput.Lines(run), "alarm");
        return run.Failure is null ? ExitCode.Done : ExitCode.Failed;
    }
}
