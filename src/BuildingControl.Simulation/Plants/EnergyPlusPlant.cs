using System.ComponentModel;
using BuildingControl.Bcvtb;
using BuildingControl.EnergyPlus.Running;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Plants;

/// <summary>A model that EnergyPlus runs.</summary>
internal sealed class EnergyPlusPlant(EnergyPlusModel model) : IPlant
{
    public EnergyPlusModel Model => model;

    public string Description => model.Executable ?? ClientPlant.StartedElsewhere;

    public IReadOnlyList<string> CopiedFileNames =>
        [RunFolder.ModelName, RunFolder.WeatherName, VariablesConfig.FileName];

    public void WriteFiles(string folder, RunSetup setup) =>
        RunFolder.Write(folder, model, setup.Weather, setup.Wiring.Variables!);

    public ISimulator Start(RunSetup setup, SocketConfig bridge, string resultFolder)
    {
        var folder = RunFolders.Fresh(Path.Combine(resultFolder, "energyplus"));
        RunFolders.PrepareForSimulator(folder, setup, bridge);
        try
        {
            return new Simulator(new EnergyPlusProcess(model, folder));
        }
        catch (Win32Exception error)
        {
            throw new RunFailedException($"EnergyPlus could not be started. {error.Message}");
        }
    }

    private sealed class Simulator(EnergyPlusProcess process) : ISimulator
    {
        public string Name => "EnergyPlus";

        public Task<bool> Exited => process.Exited;

        public string Diagnose() => process.Diagnose();

        public void Dispose() => process.Dispose();
    }
}
