using BuildingControl.Cluster.Grains;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Cluster.Routing;

/// <summary>The API for simulations. One runs on the node that was asked to start it, and ends with that node.</summary>
internal sealed class ClusterSimulationService(ClusterLink link, LocalSimulations local)
    : SimulationService.SimulationServiceBase
{
    public override Task<ListScenariosResponse> ListScenarios(
        ListScenariosRequest request,
        ServerCallContext context
    ) => local.Service.ListScenarios(request, context);

    public override async Task<Simulation> StartSimulation(StartSimulationRequest request, ServerCallContext context)
    {
        link.ThrowIfShut();
        var id = (await local.Service.StartSimulation(request, context)).SimulationId;
        try
        {
            // The first call binds the grain to this node.
            return await GetSimulation(new GetSimulationRequest { SimulationId = id }, context);
        }
        catch (RpcException)
        {
            await local.Service.StopSimulation(new StopSimulationRequest { SimulationId = id }, context);
            throw;
        }
    }

    public override Task<Simulation> GetSimulation(GetSimulationRequest request, ServerCallContext context) =>
        CallAsync<Simulation>(request.SimulationId, SimulationMethods.GetSimulation.With(request));

    public override Task<Observation> StepSimulation(StepSimulationRequest request, ServerCallContext context) =>
        CallAsync<Observation>(request.SimulationId, SimulationMethods.StepSimulation.With(request));

    public override Task<SimulationForecast> GetSimulationForecast(
        GetSimulationForecastRequest request,
        ServerCallContext context
    ) => CallAsync<SimulationForecast>(request.SimulationId, SimulationMethods.GetSimulationForecast.With(request));

    public override Task<Kpis> GetSimulationKpis(GetSimulationKpisRequest request, ServerCallContext context) =>
        CallAsync<Kpis>(request.SimulationId, SimulationMethods.GetSimulationKpis.With(request));

    public override Task<Simulation> ResetSimulation(ResetSimulationRequest request, ServerCallContext context) =>
        CallAsync<Simulation>(request.SimulationId, SimulationMethods.ResetSimulation.With(request));

    public override Task<Empty> StopSimulation(StopSimulationRequest request, ServerCallContext context) =>
        CallAsync<Empty>(request.SimulationId, SimulationMethods.StopSimulation.With(request));

    private async Task<T> CallAsync<T>(string id, Call call)
        where T : IMessage, new()
    {
        try
        {
            var reply = RequestChecks.IsId(id)
                ? await link.Grains.GetGrain<ISimulationGrain>(id).CallAsync(call)
                : await SimulationMethods.Table.RunAsync(local.Service, call);
            return reply.Read<T>();
        }
        catch (Exception e) when (Router.IsOfCluster(e))
        {
            throw Router.NodeLost();
        }
    }
}
