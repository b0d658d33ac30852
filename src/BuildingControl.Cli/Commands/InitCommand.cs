using System.CommandLine;
using BuildingControl.Reports.Starters;

namespace BuildingControl.Cli.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> _folder = new("DIR")
    {
        Description = "Where in.idf, variables.cfg and scenario.toml go.",
    };
    private readonly Option<bool> _force = Flags.Switch("--force", "Replace files of those names.");

    public InitCommand()
        : base("init", "Write out the shipped EnergyPlus house with its scenario, to start from.")
    {
        Add(_folder);
        Add(_force);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var scenarioPath = ShippedHouse.Write(parsed.GetRequiredValue(_folder), parsed.GetValue(_force));
        parsed.Terminal().Print($"Run it on EnergyPlus 9.4 with: buildingcontrol simulate \"{scenarioPath}\"");
    }
}
