using System.CommandLine;
using BuildingControl.Cli.Output;
using BuildingControl.EnergyPlus.Coupling;
using BuildingControl.EnergyPlus.InputFiles;
using BuildingControl.Reports.Starters;

namespace BuildingControl.Cli.Commands;

internal sealed class CoupleCommand : Command
{
    private readonly Argument<string> _model = new("MODEL")
    {
        Description =
            $"An IDF or epJSON file of version {Versions.Oldest} to {Versions.Newest}, "
            + "with hot-water radiant systems, baseboards, fan coils or unit heaters. It is not changed.",
    };
    private readonly Option<string?> _out = Flags.Text(
        "--out",
        "DIR",
        "Where the copy, variables.cfg and scenario.toml go.",
        required: true
    );
    private readonly Option<string?> _energyPlus = Flags.EnergyPlus("The EnergyPlus that sizes and tries the copy.");
    private readonly Option<string?> _weather = Flags.Text(
        "--weather",
        "FILE.epw",
        "The weather of the trial and of the scenario. Default: a generated Linz-like year."
    );
    private readonly Option<bool> _occupancy = Flags.Switch(
        "--occupancy",
        "Let a zone cool while its people are away. Without this, the model's setpoints count at all times."
    );
    private readonly Option<bool> _sharedSupply = Flags.Switch(
        "--shared-supply",
        "Set the supply temperature also of loops that feed other things, such as an air handler."
    );
    private readonly Option<bool> _noTrial = Flags.Switch(
        "--no-trial",
        "Do not run the copy. Autosized flows are then guessed."
    );
    private readonly Option<bool> _force = Flags.Switch("--force", "Replace files of those names.");

    public CoupleCommand()
        : base("couple", "Make a copy of an EnergyPlus model ready for co-simulation, and try it.")
    {
        Add(_model);
        Add(_out);
        Add(_energyPlus);
        Add(_weather);
        Add(_occupancy);
        Add(_sharedSupply);
        Add(_noTrial);
        Add(_force);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var options = new CouplingOptions(parsed.GetValue(_occupancy), parsed.GetValue(_sharedSupply));
        var job = new CouplingJob(parsed.GetRequiredValue(_model), parsed.GetValue(_out)!, options)
        {
            EnergyPlusPath = parsed.GetValue(_energyPlus),
            WeatherPath = parsed.GetValue(_weather),
            SkipsTrial = parsed.GetValue(_noTrial),
            Force = parsed.GetValue(_force),
        };

        var terminal = parsed.Terminal();
        var files = await Task.Run(() => job.Run(terminal.Status, cancellation), cancellation);
        return CouplingOutput.Print(files, job, terminal);
    }
}
