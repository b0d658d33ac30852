using System.CommandLine;
using BuildingControl.Reports.Folders;

namespace BuildingControl.Cli.Commands;

internal sealed class InitCommand : Command
{
    private const string Prefix = "house/";

    public InitCommand()
        : base("init", "Write out the shipped EnergyPlus house with its scenario, to start from.")
    {
        var (target, force) = (
            new Argument<string>("DIR") { Description = "Where in.idf, variables.cfg and scenario.toml go." },
            Flags.Switch("--force", "Replace files of those names.")
        );
        Add(target);
        Add(force);
        SetAction(parsed =>
        {
            var (assembly, folder) = (typeof(InitCommand).Assembly, parsed.GetRequiredValue(target));
            var files = assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
                .ToDictionary(
                    name => name[Prefix.Length..],
                    name =>
                    {
                        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
                        return reader.ReadToEnd();
                    }
                );
            ResultFolder.WriteNew(folder, files, parsed.GetValue(force));
            parsed.InvocationConfiguration.Output.WriteLine(
                $"Run it on EnergyPlus 9.4 with: buildingcontrol simulate \"{Path.Combine(folder, "scenario.toml")}\""
            );
        });
    }
}
