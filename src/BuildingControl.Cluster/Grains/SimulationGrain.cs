using BuildingControl.V1;
using Grpc.Core;
using Orleans.Concurrency;
using Orleans.Placement;

namespace BuildingControl.Cluster.Grains;

[Alias("simulation")]
internal interface ISimulationGrain : IGrainWithStringKey
{
    /// <summary>A reset may have to wait for EnergyPlus to warm up.</summary>
    [Alias("call"), ResponseTimeout("00:10:00")]
    Task<Reply> CallAsync(Call call);
}

/// <summary>This node's own simulations, and how long an idle one is kept.</summary>
internal sealed record LocalSimulations(SimulationService.SimulationServiceBase Service, TimeSpan IdleLimit);

/// <summary>
/// Lets other nodes find a simulation. That cannot move, so the node that has started it makes the first call, and the
/// grain stays there for as long as the simulation does.
/// </summary>
[GrainType("simulation"), PreferLocalPlacement, Reentrant]
internal sealed class SimulationGrain(LocalSimulations local) : Grain, ISimulationGrain
{
    public async Task<Reply> CallAsync(Call call)
    {
        var reply = await Task.Run(() => SimulationMethods.Table.RunAsync(local.Service, call));
        if (reply.Code == StatusCode.NotFound)
            DeactivateOnIdle();
        else
            DelayDeactivation(local.IdleLimit);
        return reply;
    }
}
