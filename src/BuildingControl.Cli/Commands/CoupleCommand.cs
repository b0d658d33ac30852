using System.CommandLine;
using BuildingControl.Bcvtb;
using BuildingControl.EnergyPlus.Coupling;
using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Reports.Folders;
using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.Cli.Commands;

internal sealed class CoupleCommand : Command
{
    public CoupleCommand()
        : base("couple", "Make a copy of an EnergyPlus model ready for co-simulation.")
    {
        var model = new Argument<string>("MODEL.idf")
        {
            Description = "A model with hydronic radiant heating, of version 9.4 to 26.1. It is not changed.",
        };
        var (target, force) = (
            Flags.Text("--out", "DIR", "Where the copy, variables.cfg and scenario.toml go.", required: true),
            Flags.Switch("--force", "Replace files of those names.")
        );
        Add(model);
        Add(target);
        Add(force);
        SetAction(parsed =>
        {
            var (path, folder, output) = (
                parsed.GetRequiredValue(model),
                parsed.GetValue(target)!,
                parsed.InvocationConfiguration.Output
            );
            var coupled = Coupler.Couple(IdfFile.Read(path));
            Dictionary<string, string> files = new()
            {
                [Coupler.ModelName] = coupled.Idf,
                [VariablesConfig.FileName] = coupled.Variables,
                [ScenarioWriter.FileName] = ScenarioWriter.Write(coupled),
            };
            ResultFolder.RefuseToReplaceInputs(folder, files.Keys, [path], "--out");
            ResultFolder.WriteNew(folder, files, parsed.GetValue(force));

            output.WriteLine(
                $"Changed in {Path.Combine(folder, Coupler.ModelName)}:{string.Concat(coupled.Changes.Select(c => $"\n  {c}"))}"
            );
            if (coupled.Limits.Count > 0)
                output.WriteLine($"Not under control:{string.Concat(coupled.Limits.Select(c => $"\n  {c}"))}");
            output.WriteLine(
                $"Run it with: buildingcontrol simulate \"{Path.Combine(folder, ScenarioWriter.FileName)}\" --weather FILE.epw"
            );
        });
    }
}
