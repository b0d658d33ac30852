using BuildingControl.Api.Calls;
using BuildingControl.Cluster.Hosting;
using BuildingControl.Server.Hosting;
using BuildingControl.Server.Methods;
using BuildingControl.Simulation.Service;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BuildingControl.Cli.Hosting;

/// <summary>Puts the whole service together: the zones' server, which knows no simulator, and simulations.</summary>
internal static class ServiceHost
{
    /// <inheritdoc cref="ControlServer.StartAsync"/>
    public static Task<ControlServer> StartAsync(
        ServerOptions options,
        IConfiguration? configuration = null,
        Action<IServiceCollection>? configure = null
    )
    {
        void AddServices(IServiceCollection services)
        {
            AddSimulations(services, options);
            configure?.Invoke(services);
        }

        return options.Cluster
            ? NodeServer.StartAsync(options, configuration, AddServices)
            : ControlServer.StartAsync(options, configuration, AddServices);
    }

    private static void AddSimulations(IServiceCollection services, ServerOptions options)
    {
        var host = new SimulationHost
        {
            ScenariosFolder = options.Scenarios,
            EnergyPlusPath = options.EnergyPlus,
            MaxSimulations = options.MaxSimulations,
            IdleLimit = TimeSpan.FromSeconds(options.SimulationIdleSeconds),
            ZoneService = ServiceApi.InThisProcess(),
        };
        services.AddSingleton(host);
        services.AddSingleton<SimulationPool>();
        services.AddSingleton<SimulationLoader>();
        services.AddSingleton<IBoptestApi, Simulation.Boptest.BoptestApi>();
        services.AddSingleton<ISimulationApi, SimulationApi>();
    }
}
