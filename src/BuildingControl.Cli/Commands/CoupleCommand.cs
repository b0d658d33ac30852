using System.CommandLine;
using BuildingControl.Reports.Starters;

namespace BuildingControl.Cli.Commands;

internal sealed class CoupleCommand : Command
{
    private readonly Argument<string> _model = new("MODEL.idf")
    {
        Description = "A model with hydronic radiant heating, of version 9.4 to 26.1. It is not changed.",
    };
    private readonly Option<string?> _out = Flags.Text(
        "--out",
        "DIR",
        "Where the copy, variables.cfg and scenario.toml go.",
        required: true
    );
    private readonly Option<bool> _force = Flags.Switch("--force", "Replace files of those names.");

    public CoupleCommand()
        : base("couple", "Make a copy of an EnergyPlus model ready for co-simulation.")
    {
        Add(_model);
        Add(_out);
        Add(_force);
        SetAction(Run);
    }

    private static string IndentedLines(IEnumerable<string> lines) =>
        string.Concat(lines.Select(line => $"\n  {line}"));

    private void Run(ParseResult parsed)
    {
        var files = CoupledFiles.Write(
            parsed.GetRequiredValue(_model),
            parsed.GetValue(_out)!,
            parsed.GetValue(_force)
        );

        var terminal = parsed.Terminal();
        terminal.Print($"Changed in {files.ModelPath}:{IndentedLines(files.Model.Changes)}");
        if (files.Model.Limits.Count > 0)
            terminal.Print($"Not under control:{IndentedLines(files.Model.Limits)}");
        terminal.Print($"Run it with: buildingcontrol simulate \"{files.ScenarioPath}\" --weather FILE.epw");
    }
}
