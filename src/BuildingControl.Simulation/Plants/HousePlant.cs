using BuildingControl.Bcvtb;
using BuildingControl.Simulation.House;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Plants;

/// <summary>The built-in house.</summary>
internal sealed class HousePlant(HouseOptions house) : IPlant
{
    public string Description => $"built in, with mass factor {house.MassFactor} and loss factor {house.LossFactor}";

    public ISimulator Start(RunSetup setup, SocketConfig bridge, string resultFolder) => new HouseClient(setup, bridge);
}
