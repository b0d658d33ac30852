using BuildingControl.Bcvtb;
using BuildingControl.EnergyPlus.Coupling;
using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Reports.Folders;
using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.Reports.Starters;

/// <summary>What <c>couple</c> has written: a copy of an EnergyPlus model, its variables and its scenario.</summary>
internal sealed record CoupledFiles(CoupledModel Model, string ModelPath, string ScenarioPath)
{
    /// <summary>Couples a model. Its own file is never replaced, not even by force.</summary>
    public static CoupledFiles Write(string originalPath, string folder, bool force)
    {
        var coupled = Coupler.Couple(IdfFile.Read(originalPath));
        var files = new Dictionary<string, string>
        {
            [Coupler.ModelName] = coupled.Idf,
            [VariablesConfig.FileName] = coupled.Variables,
            [ScenarioWriter.FileName] = ScenarioWriter.Write(coupled),
        };
        ResultFolder.RefuseToReplaceInputs(folder, files.Keys, inputs: [originalPath], flag: "--out");
        ResultFolder.WriteNew(folder, files, force);
        return new CoupledFiles(
            coupled,
            ModelPath: Path.Combine(folder, Coupler.ModelName),
            ScenarioPath: Path.Combine(folder, ScenarioWriter.FileName)
        );
    }
}
