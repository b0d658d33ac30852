using System.CommandLine;
using System.Text.Json.Nodes;
using BuildingControl.Cli.Output;
using BuildingControl.Cli.Reports;
using BuildingControl.Core.Zones;
using BuildingControl.Server.Hosting;
using BuildingControl.Simulation.Bridging;
using BuildingControl.Simulation.Runs;
using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private static readonly string[] PaperControllers = [ControllerNames.Presence, ControllerNames.MpcLrm, ControllerNames.MpcNrm];

    private readonly Option<List<string>?> _controllers = Flags.Choices("--controllers", ControllerNames.All, $"The controllers. Default: {string.Join(',', ControllerNames.All)}.");
    private readonly Option<bool> _paper = Flags.Switch("--paper", "Run the paper's study, and write the data behind its figures.");
    private readonly Option<bool> _json = Flags.Json();
    private readonly RunFlags _run;

    public CompareCommand()
        : base("compare", "Run one scenario under several controllers, side by side.")
    {
        Add(_controllers);
        Add(_paper);
        _run = new(this);
        Add(_json);
        SetAction(RunAsync);
    }

    /// <summary>Runs as many at once as there are cores. One <c>presence</c> run serves all that need one, and itself.</summary>
    private static async Task<(RunResult[] Runs, Rehearsal? Rehearsal)> RunAllAsync(List<RunSetup> setups, ServiceAddress service, string folder, RunProgress progress, CancellationToken cancellation)
    {
        using var cores = new SemaphoreSlim(Environment.ProcessorCount);
        async Task<RunResult> Run(RunSetup setup, Task<Rehearsal>? first)
        {
            var rehearsal = first is null ? null : await first;
            if (rehearsal?.Result.Failure is not null)
                return new(setup) { Failure = "It was not run, since the presence run before it failed." };
            await cores.WaitAsync(CancellationToken.None);
            try
            {
                return await progress.Follow(new(setup, service, Path.Combine(folder, setup.Controller)) { Rehearsal = rehearsal }, setup.Controller).RunAsync(cancellation);
            }
            finally
            {
                cores.Release();
            }
        }

        var presence = setups.Exists(s => s.NeedsRehearsal || s.Controller == ControllerNames.Presence) ? Run(setups[0].AsRehearsal(), null) : null;
        var rehearsal = presence?.ContinueWith(run => new Rehearsal(run.Result), TaskScheduler.Default);
        var runs = await Task.WhenAll(setups.Select(setup => setup.Controller == ControllerNames.Presence ? presence! : Run(setup, setup.NeedsRehearsal ? rehearsal : null)));
        return (runs, rehearsal is null ? null : await rehearsal);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (terminal, paper, named) = (parsed.Terminal(), parsed.GetValue(_paper), parsed.Given(_controllers));
        var setups = _run.Load(parsed, paper ? PaperControllers.Union(named ?? []) : named ?? ControllerNames.All);
        var folder = ResultFolder.Create(_run.OutFolder(parsed), Name);
        terminal.Notes(setups[0].Notes);

        await using var server = await ControlServer.StartPrivateAsync();
        var (runs, rehearsal) = await terminal.WithProgressAsync(progress => RunAllAsync(setups, server.Grpc, folder, progress, cancellation));
        var failures = runs.Append(rehearsal?.Result).OfType<RunResult>().Distinct().Where(run => run.Failure is not null).ToList();
        foreach (var run in runs.Where(run => run.Exchanges > 0))
            Summary.Save(Summary.Of(run), Path.Combine(folder, run.Setup.Controller));
        var study = paper && failures.Count == 0 ? PaperStudy.Of(rehearsal!, runs, cancellation) : null;

        var summary = new JsonObject { ["runs"] = new JsonArray([.. runs.Select(Summary.Of)]), ["format_version"] = Summary.FormatVersion };
        if (study is not null)
            summary["paper"] = study.ToJson();
        Summary.Save(summary, folder);
        study?.SaveFigures(folder);
        RunReport.Save(Name, runs, study, folder);

        terminal.Notes(runs.SelectMany(run => run.Setup.Notes.Concat(run.Notes)).Except(setups[0].Notes));
        terminal.Result(parsed.GetValue(_json) ? summary : null, [KpiTable.Of(runs), .. study is null ? Array.Empty<Grid>() : [study.Claims()]]);
        failures.ForEach(run => terminal.Error($"{run.Setup.Controller}: {run.Failure}"));
        terminal.Status($"The results are in {folder}; open {Report.FileName} there for the charts.");
        terminal.Notes(runs.SelectMany(AlarmOutput.Lines), "alarm");
        return failures.Count == 0 ? Tool.Done : Tool.Failed;
    }
}
