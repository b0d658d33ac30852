using BuildingControl.Core.Catalogue;
using BuildingControl.Reports.Runs;
using BuildingControl.Reports.Summaries;
using BuildingControl.Server.Methods;
using BuildingControl.Simulation.Experiments;
using BuildingControl.Simulation.Loading;

namespace BuildingControl.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Option<List<string>?> _controllers = Flags.Controllers(
        $"The controllers. Default: {string.Join(',', Registry.Controllers)}, those that the scenario adds, "
            + $"and {OwnControl.Name} for a coupled model."
    );
    private readonly Option<bool> _paper = Flags.Switch(
        "--paper",
        "Run the paper's study, and write the data behind its figures."
    );
    private readonly Option<bool> _json = Flags.Json();
    private readonly RunFlags _run = new();

    public CompareCommand()
        : base("compare", "Run one scenario under several controllers, side by side.")
    {
        Add(_controllers);
        Add(_paper);
        _run.AddTo(this);
        Add(_json);
        SetAction(RunAsync);
    }

    private static IEnumerable<string> ChooseControllers(List<string>? named, bool repeatsPaper)
    {
        if (repeatsPaper)
            return PaperExperiment.Controllers.Union(named ?? []);
        return named ?? Registry.Controllers;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        // The service's code loads on another core while this one reads the inputs.
        var startedService = Task.Run(ServiceApi.InThisProcess, CancellationToken.None);
        var terminal = parsed.Terminal();
        var repeatsPaper = parsed.GetValue(_paper);
        var controllers = ChooseControllers(parsed.Given(_controllers), repeatsPaper);
        var setups = repeatsPaper ? _run.LoadAsInPaper(parsed, controllers) : _run.Load(parsed, controllers);
        var takesDefaults = parsed.Given(_controllers) is null && !repeatsPaper;
        if (takesDefaults && setups[0].Wiring.ControlSwitch is not null)
            setups.Add(SetupLoader.Load(setups[0].Options with { Controller = OwnControl.Name }));
        if (takesDefaults)
        {
            setups.AddRange(
                setups[0]
                    .Scenario.Controllers.Select(own =>
                        SetupLoader.Load(setups[0].Options with { Controller = own.Name })
                    )
            );
        }
        var folder = ResultFolder.Create(_run.OutFolder(parsed), Name);
        terminal.Notes(setups[0].Notes);
        terminal.Notes(setups[0].Warnings, kind: "warning");

        var service = await startedService;
        var compared = await terminal.WithProgressAsync(progress =>
            new Runner(service, folder, progress.Follow).CompareAsync(setups, cancellation)
        );
        var saved = RunFiles.SaveComparison(compared, repeatsPaper, folder, cancellation);

        foreach (var run in compared.Failed)
            terminal.Error($"{run.Setup.Controller}: {run.Failure}");
        var notes = compared.Runs.SelectMany(run => run.Setup.Notes.Concat(run.Notes));
        terminal.Notes(notes.Except(setups[0].Notes));
        terminal.Result(parsed.GetValue(_json) ? saved.Summary : null, saved.Tables);
        terminal.Status($"The results are in {folder}; open {Report.FileName} there for the charts.");
        terminal.Notes(compared.Runs.SelectMany(AlarmOutput.Lines), kind: "alarm");
        return compared.Failed.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
