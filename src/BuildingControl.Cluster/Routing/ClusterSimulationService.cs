using BuildingControl.Cluster.Grains;
using BuildingControl.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Cluster.Routing;

/// <summary>The API for simulations. One runs on the node that was asked to start it, and ends with it.</summary>
internal sealed class ClusterSimulationService(ClusterLink link, LocalSimulations local)
    : SimulationService.SimulationServiceBase
{
    public override Task<ListScenariosResponse> ListScenarios(
        ListScenariosRequest request,
        ServerCallContext context
    ) => local.Service.ListScenarios(request, context);

    public override Task<Simulation> StartSimulation(StartSimulationRequest request, ServerCallContext context) =>
        local.Service.StartSimulation(request, context);

    public override Task<Simulation> GetSimulation(GetSimulationRequest request, ServerCallContext context) =>
        CallAsync<Simulation>(SimulationMethods.GetSimulation.With(request));

    public override Task<Observation> StepSimulation(StepSimulationRequest request, ServerCallContext context) =>
        CallAsync<Observation>(SimulationMethods.StepSimulation.With(request));

    public override Task<SimulationForecast> GetSimulationForecast(
        GetSimulationForecastRequest request,
        ServerCallContext context
    ) => CallAsync<SimulationForecast>(SimulationMethods.GetSimulationForecast.With(request));

    public override Task<Kpis> GetSimulationKpis(GetSimulationKpisRequest request, ServerCallContext context) =>
        CallAsync<Kpis>(SimulationMethods.GetSimulationKpis.With(request));

    public override Task<Simulation> ResetSimulation(ResetSimulationRequest request, ServerCallContext context) =>
        CallAsync<Simulation>(SimulationMethods.ResetSimulation.With(request));

    public override Task<Empty> StopSimulation(StopSimulationRequest request, ServerCallContext context) =>
        CallAsync<Empty>(SimulationMethods.StopSimulation.With(request));

    private async Task<T> CallAsync<T>(Call call)
        where T : IMessage, new()
    {
        var reply = await SimulationMethods.Table.RunAsync(local.Service, call);
        if (reply.Code == StatusCode.NotFound)
            reply = await AskOthersAsync(call) ?? reply;
        return reply.Read<T>();
    }

    /// <summary>Ids are random, so one node at most knows the simulation. Returns null if none does.</summary>
    private async Task<Reply?> AskOthersAsync(Call call)
    {
        var grains = link.Grains;
        var others = link.OtherNodes.Select(node => grains.GetGrain<ISimulationGrain>(node.ToParsableString()));
        var isNodeLost = false;
        await foreach (var answered in Task.WhenEach(others.Select(other => other.CallAsync(call))))
        {
            try
            {
                if (await answered is { Code: not StatusCode.NotFound } reply)
                    return reply;
            }
            catch (Exception e) when (Router.IsOfCluster(e))
            {
                isNodeLost = true;
            }
        }

        return isNodeLost ? throw Router.NodeLost() : null;
    }
}
