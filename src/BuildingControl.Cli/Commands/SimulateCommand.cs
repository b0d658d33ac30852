using System.CommandLine;
using BuildingControl.Cli.Hosting;
using BuildingControl.Cli.Output;
using BuildingControl.Reports.Folders;
using BuildingControl.Server.Hosting;
using BuildingControl.Simulation.Runs;

namespace BuildingControl.Cli.Commands;

internal sealed class SimulateCommand : Command
{
    private readonly Option<string?> _controller = Flags.Controller();
    private readonly Option<bool> _json = Flags.Json();
    private readonly Option<bool> _watch = Flags.Switch(
        "--watch",
        "Show the run on a live page, which stays up until Ctrl-C."
    );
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

    /// <summary>A service with a page, which needs a store for the history that it shows.</summary>
    private static Task<ControlServer> StartWatchedAsync(int httpPort, string dataFolder) =>
        ServiceHost.StartAsync(
            new()
            {
                IsEmbedded = true,
                GrpcPort = 0,
                HttpPort = httpPort,
                Data = dataFolder,
                MaxRequestsPerSecond = 0,
                MaxSimulations = 0,
            }
        );

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = parsed.Terminal();
        var setup = _run.Load(parsed, parsed.GetValue(_controller))[0];
        var folder = ResultFolder.Create(_run.OutFolder(parsed), setup.Controller);
        terminal.Notes(setup.Notes);
        var history = parsed.GetValue(_watch) ? Directory.CreateTempSubdirectory("buildingcontrol-") : null;
        try
        {
            var httpPort = (int)(parsed.GetValue(_httpPort) ?? 0);
            await using var server = history is null
                ? await ControlServer.StartPrivateAsync()
                : await StartWatchedAsync(httpPort, history.FullName);
            if (server.HttpUrl is { } page)
                terminal.Status($"Watch the run at {page}");

            var service = server.Grpc with { KeepsZones = true };
            var result = await terminal.WithProgressAsync(progress =>
                new Runner(service, folder, progress.Follow).SimulateAsync(setup, cancellation)
            );
            var exitCode = RunOutput.Finish(result, setup, folder, terminal, parsed.GetValue(_json));
            if (history is not null && exitCode == ExitCode.Done)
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
