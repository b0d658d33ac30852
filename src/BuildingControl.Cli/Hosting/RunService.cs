using BuildingControl.Server.Hosting;
using BuildingControl.Server.Settings;

namespace BuildingControl.Cli.Hosting;

/// <summary>The zone service of one <c>simulate</c>. It leaves nothing behind on the disk.</summary>
internal sealed class RunService : IAsyncDisposable
{
    private readonly DirectoryInfo? _history;

    private RunService(ControlServer server, DirectoryInfo? history)
    {
        Server = server;
        _history = history;
    }

    public ControlServer Server { get; }

    public static async Task<RunService> StartPrivateAsync() =>
        new RunService(await ControlServer.StartPrivateAsync(), history: null);

    /// <summary>A service with a page, which needs a store for the history that it shows.</summary>
    public static async Task<RunService> StartWatchedAsync(int httpPort)
    {
        var history = Directory.CreateTempSubdirectory("buildingcontrol-");
        try
        {
            var options = new ServerOptions
            {
                IsEmbedded = true,
                GrpcPort = 0,
                HttpPort = httpPort,
                Data = history.FullName,
                MaxRequestsPerSecond = 0,
                MaxSimulations = 0,
                SilentAfterSteps = 0,
                PageOnlyShows = true,
            };
            return new RunService(await ServiceHost.StartAsync(options), history);
        }
        catch
        {
            history.Delete(recursive: true);
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await Server.DisposeAsync();
        }
        finally
        {
            _history?.Delete(recursive: true);
        }
    }
}
