using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using BuildingControl.Api.Calls;
using BuildingControl.Bcvtb;
using BuildingControl.Cli.Output;
using BuildingControl.Input;
using BuildingControl.Reports.Folders;
using BuildingControl.Server.Settings;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Cli.Commands;

internal sealed class BridgeCommand : Command
{
    private const int DefaultPort = 47809;

    private readonly Option<string?> _controller = Flags.Controller();
    private readonly Option<IPAddress?> _listen = Flags.Parsed(
        "--listen",
        "ADDRESS",
        "Where the simulator connects. Default: 127.0.0.1.",
        ParseAddress,
        _ => "Use an IPv4 address, such as 127.0.0.1 or 0.0.0.0."
    );
    private readonly Option<double?> _port = Flags.Port(
        "--port",
        $"The BCVTB port, or 0 for a free one. Default: {DefaultPort}."
    );
    private readonly Option<Uri?> _server = Flags.Parsed(
        "--server",
        "URL",
        $"The service's gRPC port. Default: http://127.0.0.1:{ServerOptions.DefaultGrpcPort}. Its token comes from {ServerSettings.TokenVariable}.",
        ParseUrl,
        _ => "Use a URL such as http://127.0.0.1:50051."
    );

    private readonly Option<double?> _deadline = Flags.Number(
        "--deadline",
        "Seconds to wait for the service before the bridge's own thermostat decides. Default: 30.",
        0,
        86400
    );
    private readonly Option<string?> _runFolder = Flags.Text(
        "--run-folder",
        "DIR",
        "Write socket.cfg there, and with a model all else that EnergyPlus needs. Default: a new folder under --out."
    );
    private readonly Option<string?> _host = Flags.Text(
        "--host-name",
        "NAME",
        "The name under which the simulator reaches the bridge, for socket.cfg."
    );
    private readonly Option<bool> _json = Flags.Json();
    private readonly RunFlags _run;

    public BridgeCommand()
        : base("bridge", "Join a BCVTB client that is started elsewhere to a running service.")
    {
        foreach (var option in (Option[])[_controller, _listen, _port, _server, _deadline, _runFolder, _host])
            Add(option);
        _run = new(this, external: true);
        Add(_json);
        SetAction(RunAsync);
    }

    private static IPAddress? ParseAddress(string text) =>
        Spelling.Same(text, "localhost") ? IPAddress.Loopback
        : IPAddress.TryParse(text, out var address) && address.AddressFamily == AddressFamily.InterNetwork ? address
        : null;

    private static Uri? ParseUrl(string text) =>
        Uri.TryCreate(
            text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text,
            UriKind.Absolute,
            out var url
        ) && url.Scheme is "http" or "https"
            ? url
            : null;

    private static BcvtbListener Listen(IPAddress address, int port)
    {
        try
        {
            return new(address, port);
        }
        catch (SocketException e)
        {
            throw new RunFailedException(
                $"The bridge cannot listen on {address}:{port}. {e.Message}. Choose another --port or --listen."
            );
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (terminal, setup) = (parsed.Terminal(), _run.Load(parsed, parsed.GetValue(_controller))[0]);
        var runFolder = parsed.GetValue(_runFolder);
        if (runFolder is not null)
        {
            ResultFolder.RefuseToReplaceInputs(
                runFolder,
                setup.Plant.CopiedFileNames,
                setup.InputFiles,
                "--run-folder"
            );
        }

        var token = Environment.GetEnvironmentVariable(ServerSettings.TokenVariable)
            ?? Environment.GetEnvironmentVariable($"{ServerOptions.Section}__Token");
        var folder = ResultFolder.Create(_run.OutFolder(parsed), Name);
        terminal.Notes(setup.Notes);

        var address = parsed.GetValue(_listen) ?? IPAddress.Loopback;
        using var listener = Listen(address, (int)(parsed.GetValue(_port) ?? DefaultPort));
        runFolder ??= RunFolders.Fresh(Path.Combine(folder, "simulator"));
        RunFolders.PrepareForSimulator(
            runFolder,
            setup,
            new(
                parsed.GetValue(_host) ?? (address.Equals(IPAddress.Any) ? Dns.GetHostName() : address.ToString()),
                listener.Port
            )
        );
        terminal.Status($"Waiting for the simulator on {address}:{listener.Port}. Its socket.cfg is in {runFolder}.");

        var url = parsed.GetValue(_server) ?? new($"http://127.0.0.1:{ServerOptions.DefaultGrpcPort}");
        var service = new ServiceAddress(
            url,
            string.IsNullOrEmpty(token) ? null : token,
            TimeSpan.FromSeconds(parsed.GetValue(_deadline) ?? 30),
            KeepsZones: true
        );
        var result = await terminal.WithProgressAsync(progress =>
            progress
                .Follow(new(setup, service, folder) { Listener = listener }, setup.Controller)
                .RunAsync(cancellation)
        );
        return RunOutput.Finish(result, setup, folder, terminal, parsed.GetValue(_json));
    }
}
