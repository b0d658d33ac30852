using System.CommandLine;
using BuildingControl.Cli.Output;
using BuildingControl.Server.Hosting;
using BuildingControl.Simulation.Bridging;
using BuildingControl.Simulation.Runs;
using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.Cli.Commands;

internal sealed class SimulateCommand : Command
{
    private readonly Option<string?> _controller = Flags.Controller();
    private readonly Option<bool> _json = Flags.Json();
    private readonly Option<bool> _watch = Flags.Switch("--watch", "Show the run on a live page, which stays up until Ctrl-C.");
    private readonly Option<double?> _httpPort = Flags.Port("--http-port", "The page's port. Default: a free one.");
    private readonly RunFlags _run;

    public SimulateCommand()
        : base("simulate", "Run one closed loop, on the built-in house or on EnergyPlus.")
    {
        Add(_controller);
        _run = new(this);
        Add(_watch);
        Add(_httpPort);
        Add(_json);
        SetAction(RunAsync);
    }

    private static Task<RunResult> SimulateAsync(RunSetup setup, ServiceAddress service, string folder, Terminal terminal, CancellationToken cancellation) =>
        terminal.WithProgressAsync(async progress =>
        {
            var rehearsal = !setup.NeedsRehearsal ? null
                : await progress.Follow(new(setup.AsRehearsal(), service with { KeepsZones = false }, Path.Combine(folder, "training")), "presence (first)").RunAsync(cancellation);
            return rehearsal?.Failure is { } failure
                ? throw new RunFailedException($"The presence run, which comes first, failed. {failure}")
                : await progress.Follow(new(setup, service, folder) { Rehearsal = rehearsal is null ? null : new(rehearsal) }, setup.Controller).RunAsync(cancellation);
        });

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (terminal, setup) = (parsed.Terminal(), _run.Load(parsed, parsed.GetValue(_controller))[0]);
        var folder = ResultFolder.Create(_run.OutFolder(parsed), setup.Controller);
        terminal.Notes(setup.Notes);
        var history = parsed.GetValue(_watch) ? Directory.CreateTempSubdirectory("buildingcontrol-") : null;
        try
        {
            await using var server = await (history is null ? ControlServer.StartPrivateAsync()
                : ControlServer.StartAsync(new() { IsEmbedded = true, GrpcPort = 0, HttpPort = (int)(parsed.GetValue(_httpPort) ?? 0), Data = history.FullName, MaxRequestsPerSecond = 0, MaxSimulations = 0 }));
            if (server.HttpUrl is { } page)
                terminal.Status($"Watch the run at {page}");
            var result = await SimulateAsync(setup, server.Grpc with { KeepsZones = true }, folder, terminal, cancellation);
            var exitCode = RunOutput.Finish(result, setup, folder, terminal, parsed.GetValue(_json));
            if (history is not null && exitCode == Tool.Done)
            {
                terminal.Status($"The page stays at {server.HttpUrl} until you press Ctrl-C.");
                await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            return exitCode;
        }
        finally
        {
            history?.Delete(recursive: true);
        }
    }
}
