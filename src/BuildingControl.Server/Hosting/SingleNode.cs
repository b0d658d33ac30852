using BuildingControl.Api.Calls;
using BuildingControl.Server.Circuits;
using BuildingControl.Server.Settings;
using BuildingControl.Server.Storage;
using BuildingControl.Server.Storage.Sqlite;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BuildingControl.Server.Hosting;

/// <summary>All zones in this process's memory, and in a SQLite file if there is a data folder.</summary>
internal sealed class SingleNode(ServerOptions options, IZoneStore? store, List<ZoneEntry> stored) : IZoneHost
{
    public IZoneStore? Store => store;

    public string Place => Path.GetFullPath(options.Data ?? ".");

    /// <exception cref="StartFailedException">The data folder cannot be used.</exception>
    public static async Task<IZoneHost> OpenAsync(ServerOptions options)
    {
        if (options.Data is null)
            return new SingleNode(options, store: null, stored: []);

        var store = SqliteStore.Open(options.Data, durable: !options.IsEmbedded);
        try
        {
            return new SingleNode(options, store, await store.ListZonesAsync());
        }
        catch (StoreException e)
        {
            store.Dispose();
            throw new StartFailedException(e.Message);
        }
    }

    public void AddServices(IServiceCollection services)
    {
        services.AddSingleton(provider => Register(provider.GetRequiredService<ZoneEnvironment>()));
        services.AddSingleton(provider => provider.GetRequiredService<Registries>().Zones);
        services.AddSingleton<IZoneReader>(provider => provider.GetRequiredService<ZoneRegistry>());
        services.AddSingleton<ZoneService.ZoneServiceBase>(provider => new LocalZoneService(
            provider.GetRequiredService<ZoneRegistry>(),
            provider.GetRequiredService<SideWork>(),
            provider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping
        ));
        services.AddSingleton<CircuitService.CircuitServiceBase>(provider => new LocalCircuitService(
            provider.GetRequiredService<Registries>().Circuits
        ));
        if (options.HttpPort is not null)
            services.AddHostedService<SilenceWatch>();
    }

    public Task<int> StartAsync(IServiceProvider services, CancellationToken stopping)
    {
        var zones = services.GetRequiredService<ZoneRegistry>();
        zones.LoadAllInBackground(stopping);
        return Task.FromResult(zones.Count);
    }

    public Task<string?> FindFaultAsync() => store?.FindWriteFaultAsync() ?? Task.FromResult<string?>(null);

    public ValueTask DisposeAsync()
    {
        store?.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>Both are made at once, since stored circuits take over their zones before any is read.</summary>
    private Registries Register(ZoneEnvironment environment)
    {
        var zones = new ZoneRegistry(environment, stored);
        environment.Metrics?.ObserveZoneCount(() => zones.Count);
        environment.Metrics?.ObserveConditions(zones.Tally);
        var circuits = new CircuitRegistry(zones, stored);
        stored.Clear();
        stored.TrimExcess();
        return new Registries(zones, circuits);
    }

    private sealed record Registries(ZoneRegistry Zones, CircuitRegistry Circuits);
}
