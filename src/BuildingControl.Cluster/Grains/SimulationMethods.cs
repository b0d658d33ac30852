using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Simulations = BuildingControl.V1.SimulationService.SimulationServiceBase;

namespace BuildingControl.Cluster.Grains;

/// <summary>What can be asked of a simulation. The names travel between nodes, so they stay as they are.</summary>
internal static class SimulationMethods
{
    public static readonly MethodTable<Simulations> Table = new();

    public static readonly RemoteMethod<Simulations, GetSimulationRequest, Simulation> GetSimulation = new(
        Table,
        local => local.GetSimulation
    );

    public static readonly RemoteMethod<Simulations, StepSimulationRequest, Observation> StepSimulation = new(
        Table,
        local => local.StepSimulation
    );

    public static readonly RemoteMethod<
        Simulations,
        GetSimulationForecastRequest,
        SimulationForecast
    > GetSimulationForecast = new(Table, local => local.GetSimulationForecast);

    public static readonly RemoteMethod<Simulations, GetSimulationKpisRequest, Kpis> GetSimulationKpis = new(
        Table,
        local => local.GetSimulationKpis
    );

    public static readonly RemoteMethod<Simulations, ResetSimulationRequest, Simulation> ResetSimulation = new(
        Table,
        local => local.ResetSimulation
    );

    public static readonly RemoteMethod<Simulations, StopSimulationRequest, Empty> StopSimulation = new(Table, local =>
        local.StopSimulation
    );
}
