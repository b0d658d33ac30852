using System.CommandLine;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Identification.Study;
using BuildingControl.Core.Settings;
using BuildingControl.Formats.Logs;
using BuildingControl.Input;
using BuildingControl.Reports.Folders;
using BuildingControl.Reports.Html;
using BuildingControl.Reports.Identify;
using BuildingControl.Simulation.Studies;

namespace BuildingControl.Cli.Commands;

internal sealed class IdentifyCommand : Command
{
    private const string ModelFileName = "models.json";

    private readonly Argument<string> _log = new("LOG.csv") { Description = "A building's measurements." };
    private readonly Option<string[]> _columns = new("--column")
    {
        HelpName = "SIGNAL=HEADER[:UNIT]",
        Description = "Which column holds a signal. Repeat it. Headers that are signal names need none.",
    };
    private readonly Option<double?> _trainDays = Flags.Number(
        "--train-days",
        "The days to train on; the rest is for scoring. Default: 70 % of the log.",
        0.01,
        100_000
    );
    private readonly Option<List<string>?> _models = Flags.Choices(
        "--models",
        ModelNames.All,
        "The models to fit. Default: all that the columns allow."
    );
    private readonly Option<double?> _passes = Flags.Number(
        "--passes",
        $"The most passes over the data, for the paper's models. Default: {FitOptions.DefaultPasses}.",
        1,
        1000,
        whole: true
    );
    private readonly Option<double?> _forgetting = Flags.Number(
        "--forgetting",
        "The factor on older data at each step, for the paper's models. Default: 1.",
        0.9,
        1
    );
    private readonly Option<string?> _zone = Flags.Text(
        "--zone",
        "NAME",
        "The zone to take from a steps.csv with several."
    );
    private readonly Option<double?> _stepMinutes = Flags.Number(
        "--step-minutes",
        "The step to resample to. Default: the log's own.",
        1,
        60,
        whole: true
    );
    private readonly Option<string?> _out = Flags.Text(
        "--out",
        "DIR",
        $"Save {ModelFileName} and {Report.FileName} there. A name that ends in .json names the model file itself."
    );
    private readonly Option<bool> _json = Flags.Json();
    private readonly Flags.Reading _reading = new();

    public IdentifyCommand()
        : base("identify", "Fit thermal models to a log, and score them on data that they have not seen.")
    {
        Add(_log);
        foreach (
            var option in (Option[])
                [
                    _columns,
                    _trainDays,
                    _out,
                    _models,
                    _passes,
                    _forgetting,
                    _zone,
                    _stepMinutes,
                    .. _reading.Options,
                    _json,
                ]
        )
        {
            Add(option);
        }

        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (terminal, path) = (parsed.Terminal(), parsed.GetRequiredValue(_log));
        var reading = _reading.Read(parsed) with
        {
            Columns = parsed.GetValue(_columns) ?? [],
            Zone = parsed.GetValue(_zone),
            StepSeconds = (int?)parsed.GetValue(_stepMinutes) * 60,
        };
        var log = LogReader.Read(path, reading);
        terminal.Notes(log.Notes);

        var plan = Identification.Plan(
            path,
            log,
            parsed.GetValue(_trainDays),
            parsed.Given(_models),
            new((int?)parsed.GetValue(_passes) ?? FitOptions.DefaultPasses, parsed.GetValue(_forgetting) ?? 1)
        );
        var modelFile = parsed.GetValue(_out) is { } target
            ? Path.GetFullPath(
                target.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
                    ? target
                    : Path.Combine(target, ModelFileName)
            )
            : null;
        if (modelFile is not null && !ModelFitter.IsEnough(log.Series.Take(plan.TrainRows)))
        {
            throw new BadInputException(
                path,
                "the training days hold less than a day of readings or an hour of heating, so a saved model could not control. Use a log with heating, or leave out --out."
            );
        }

        var folder = modelFile is null ? null : ResultFolder.Create(Path.GetDirectoryName(modelFile), Name);
        var result = plan.Run(cancellation);
        terminal.Notes(result.Plan.Skipped);
        terminal.Notes(result.Warnings, "warning");
        terminal.Result(
            parsed.GetValue(_json) ? IdentifyOutput.ToJson(result) : null,
            IdentifyOutput.Errors(result),
            IdentifyOutput.Excitation(result)
        );
        if (modelFile is null)
            return;
        File.WriteAllText(modelFile, ModelMessages.ToFileText(result.Models.Select(m => m.Model)));
        IdentifyReport.Save(result, folder!);
        terminal.Status($"The models are in {modelFile}; open {Report.FileName} beside it for the charts.");
    }
}
