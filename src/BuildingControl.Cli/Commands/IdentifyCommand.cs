using BuildingControl.Core.Catalogue;
using BuildingControl.Core.Fitting;
using BuildingControl.Formats.Logs;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Reports.Identify;
using BuildingControl.Simulation.Experiments;

namespace BuildingControl.Cli.Commands;

internal sealed class IdentifyCommand : Command
{
    private const int NoForgetting = 1;

    private readonly Argument<string[]> _logs = new("LOG")
    {
        Description = "A building's measurements: CSV or .xlsx, in one file or in several in any order.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string[]> _columns = new("--column")
    {
        HelpName = "SIGNAL=HEADER[:UNIT]",
        Description = "Which column holds a signal. Repeat it. Headers that are signal names need none.",
    };
    private readonly Option<double?> _trainDays = Flags.Number(
        "--train-days",
        "The days to train on; the rest is for scoring. Default: 70 % of the log.",
        min: 0.01,
        max: 100_000
    );
    private readonly Option<List<string>?> _models = Flags.Choices(
        "--models",
        Registry.Models,
        "The models to fit. Default: all that the columns allow."
    );
    private readonly Option<double?> _passes = Flags.Number(
        "--passes",
        $"The most passes over the data, for the paper's models. Default: {FitOptions.DefaultPasses}.",
        min: 1,
        max: 1000,
        whole: true
    );
    private readonly Option<double?> _forgetting = Flags.Number(
        "--forgetting",
        $"The factor on older data at each step, for the paper's models. Default: {NoForgetting}.",
        min: 0.9,
        max: NoForgetting
    );
    private readonly Option<string?> _zone = Flags.Text(
        "--zone",
        "NAME",
        "The zone to take from a steps.csv with several."
    );
    private readonly Option<double?> _stepMinutes = Flags.Number(
        "--step-minutes",
        "The step to resample to. Default: the log's own.",
        min: 1,
        max: 60,
        whole: true
    );
    private readonly Option<string?> _logged = Flags.Choice(
        "--logged",
        ["changes", "samples"],
        "Whether a value holds until the next, or is a sample. Default: what the log shows."
    );
    private readonly Option<double?> _setpoint = Flags.Number(
        "--setpoint",
        "The temperature that is wanted, °C, for the saving. Default: the room's median while it is in use.",
        min: 5,
        max: 35
    );
    private readonly Option<string[]> _occupied = new(OccupiedFlag.Name)
    {
        HelpName = "\"DAYS FROM-TO\"",
        Description =
            $"When the room is in use, for the saving, as in \"{OccupiedFlag.Example}\". Repeat it. "
            + "Default: by the log's occupancy, or else always.",
    };
    private readonly Option<string?> _out = Flags.Text(
        "--out",
        "DIR",
        $"Save {IdentifyFiles.DefaultModelFileName} and {Report.FileName} there. "
            + "A name that ends in .json names the model file itself."
    );
    private readonly Option<bool> _json = Flags.Json();
    private readonly ReadingFlags _reading = new();

    public IdentifyCommand()
        : base("identify", "Fit thermal models to a log, score them, and estimate what mpc could save.")
    {
        _logs.Validators.Add(Flags.RefuseUnknownFlags);
        Add(_logs);
        Add(_columns);
        Add(_trainDays);
        Add(_out);
        Add(_models);
        Add(_passes);
        Add(_forgetting);
        Add(_zone);
        Add(_stepMinutes);
        Add(_logged);
        Add(_setpoint);
        Add(_occupied);
        _reading.AddTo(this);
        Add(_json);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = parsed.Terminal();
        var options = ReadLogOptions(parsed);
        var occupied = OccupiedFlag.Read(parsed.GetValue(_occupied) ?? []);
        var wishes = new Wishes(parsed.GetValue(_setpoint), occupied, options.TimeZone);
        var log = LogReader.Read(parsed.GetRequiredValue(_logs), options);
        terminal.Notes(log.Reading, kind: "read");
        terminal.Notes(log.Notes);
        terminal.Notes(log.Warnings, kind: "warning");

        var trainDays = parsed.GetValue(_trainDays);
        var plan = Identification.Plan(log.Paths[0], log, trainDays, parsed.Given(_models), ReadFitOptions(parsed));
        var files = parsed.GetValue(_out) is { } target ? IdentifyFiles.Prepare(target, plan) : null;
        var result = plan.Run(cancellation) with { Potential = LogPotential.Of(log.Series, wishes, cancellation) };

        terminal.Notes(result.Plan.Skipped);
        terminal.Notes(result.Warnings, kind: "warning");
        var json = parsed.GetValue(_json) ? IdentifyOutput.ToJson(result) : null;
        terminal.Result(json, IdentifyOutput.ErrorTable(result), IdentifyOutput.ExcitationTable(result));
        if (json is null)
        {
            terminal.Print(
                $"{PotentialOutput.Heading}:\n  {string.Join("\n  ", PotentialOutput.Sentences(result.Potential))}"
            );
            if (result.Potential.Potential.Withheld is null)
                terminal.Print("  --setpoint and --occupied state other wishes.");
        }
        if (files is null)
            return;

        files.Save(result);
        terminal.Status(
            $"The models are in {files.ModelPath}; open {Path.GetFileName(files.ReportPath)} beside it for the charts."
        );
    }

    private LogOptions ReadLogOptions(ParseResult parsed) =>
        _reading.Read(parsed) with
        {
            Columns = parsed.GetValue(_columns) ?? [],
            Zone = parsed.GetValue(_zone),
            LogsChanges = parsed.GetValue(_logged) is { } logged ? logged == "changes" : null,
            StepSeconds = (int?)parsed.GetValue(_stepMinutes) * (int)TimeSpan.SecondsPerMinute,
        };

    private FitOptions ReadFitOptions(ParseResult parsed)
    {
        var passes = (int?)parsed.GetValue(_passes) ?? FitOptions.DefaultPasses;
        var forgetting = parsed.GetValue(_forgetting) ?? NoForgetting;
        return new FitOptions(passes, forgetting);
    }
}
