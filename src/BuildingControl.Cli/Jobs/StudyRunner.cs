using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using BuildingControl.Api.Calls;
using BuildingControl.Reports.Summaries;
using BuildingControl.Simulation.Studies;

namespace BuildingControl.Cli.Jobs;

/// <summary>Does a study's runs, several at once. Each has a zone service of its own, so they share nothing.</summary>
/// <param name="folder">Gets the results.</param>
/// <param name="newService">Makes a zone service.</param>
/// <param name="onResult">Called on any thread, once a result is saved.</param>
internal sealed class StudyRunner(StudyFolder folder, Func<ServiceAddress> newService, Action<StudyResult> onResult)
{
    /// <summary>Ctrl-C and a scheduler's signal reach a simulator too, which may die before we hear of them.</summary>
    private static readonly TimeSpan SignalLag = TimeSpan.FromMilliseconds(500);

    /// <summary>Passes over runs that another process has. Returns early, without an error, when cancelled.</summary>
    /// <exception cref="IOException">A result cannot be saved.</exception>
    public Task RunAsync(IEnumerable<StudyRun> runs, int jobs, CancellationToken cancellation)
    {
        var waiting = new ConcurrentQueue<StudyRun>(runs);
        return Task.WhenAll(Enumerable.Range(0, Math.Min(jobs, waiting.Count)).Select(_ => Task.Run(WorkAsync)));

        async Task WorkAsync()
        {
            while (!cancellation.IsCancellationRequested && waiting.TryDequeue(out var run))
            {
                using var claim = folder.TryClaim(run);
                if (claim is not null && folder.Find(run) is null)
                    await RunOneAsync(run, cancellation);
            }
        }
    }

    private async Task RunOneAsync(StudyRun run, CancellationToken cancellation)
    {
        folder.Empty(run);
        var result = await SimulateAsync(run, cancellation);
        if (result.Failure is not null)
        {
            await Task.Delay(SignalLag, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (cancellation.IsCancellationRequested)
                return;
        }
        else if (!folder.Plan.Study.KeepsSteps)
        {
            folder.Empty(run);
        }

        folder.Save(result);
        onResult(result);
    }

    private async Task<StudyResult> SimulateAsync(StudyRun run, CancellationToken cancellation)
    {
        var keepsSteps = folder.Plan.Study.KeepsSteps;
        try
        {
            var setup = folder.Plan.SetupOf(run);
            var runner = new Runner(newService(), folder.FolderOf(run), (each, _) =>
                each with
                {
                    WritesSteps = keepsSteps,
                }
            );
            var result = await runner.SimulateAsync(setup, cancellation);
            var notes = result.Setup.Notes.Except(setup.Notes).Concat(result.Notes);
            return StudyResult.Of(run, Summary.Of(result), notes, result.ComputingTime);
        }
        catch (Exception error)
        {
            // Whatever it is, even a fault of ours, it must not end the other runs.
            return StudyResult.Of(
                run,
                new JsonObject { ["completed"] = false, ["failure"] = error.Message },
                notes: []
            );
        }
    }
}
