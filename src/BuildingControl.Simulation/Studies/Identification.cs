using BuildingControl.Core.Identification.Catalogue;
using BuildingControl.Core.Identification.Study;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Formats.Logs;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Simulation.Studies;

/// <summary>A model fitted to the training days, with its errors on the rest.</summary>
internal sealed record ScoredModel(FittedModel Model, Score Score, IReadOnlyList<double> PassErrorsK)
{
    public int ParameterCount => Model.Estimates[0].Parameters.Length;
}

internal sealed record IdentificationResult(
    Identification Plan,
    IReadOnlyList<ScoredModel> Models,
    Score NoChange,
    IReadOnlyList<Excitation> Excitations
)
{
    public IEnumerable<string> Warnings => Excitations.Select(e => e.Warning).OfType<string>();
}

/// <summary>Which models to fit to which part of a log, and why the others are skipped.</summary>
internal sealed record Identification(
    string Path,
    Log Log,
    int TrainRows,
    IReadOnlyList<string> Models,
    IReadOnlyList<string> Skipped,
    FitOptions Options
)
{
    private const double TrainShare = 0.7;

    public double TrainDays => TrainRows * (Log.Series.StepSeconds / 86400.0);

    public double TestDays => (Log.Series.Length - TrainRows) * (Log.Series.StepSeconds / 86400.0);

    /// <exception cref="BadInputException">The log is too short, or allows none of the models asked for.</exception>
    public static Identification Plan(
        string path,
        Log log,
        double? trainDays,
        IReadOnlyList<string>? asked,
        FitOptions options
    )
    {
        var series = log.Series;
        var trainRows = trainDays is { } days ? series.RowsIn(days * 24) : (int)(TrainShare * series.Length);
        var unseen = series.Rows[Math.Min(trainRows, series.Length)..];
        if (
            !Enumerable
                .Range(0, Math.Max(0, unseen.Length - series.RowsIn(5)))
                .Any(k =>
                    unseen.Span[k].Has(Signal.ZoneTemperature)
                    && unseen.Span[k + series.RowsIn(5)].Has(Signal.ZoneTemperature)
                )
        )
        {
            throw new BadInputException(
                path,
                FormattableString.Invariant(
                    $"the log covers {series.Length * (series.StepSeconds / 86400.0):0.#} days, which leaves no 5 hours to score on after the training days. Lower --train-days, or use a longer log."
                )
            );
        }

        var training = series.Take(trainRows);
        var lacks = (asked ?? ModelNames.All)
            .Select(name => (Name: name, Missing: ModelFitter.FindMissing(name, training)))
            .ToList();
        if (
            lacks.TrueForAll(m => m.Missing is not null)
            || (asked is not null && lacks.Exists(m => m.Missing is not null))
        )
        {
            var (name, missing) = lacks.FindLast(m => m.Missing is not null);
            throw new BadInputException(
                path,
                $"the {name} model needs {missing}{(name == ModelNames.Default && missing!.Contains("water", StringComparison.Ordinal) ? " (or heat_w)" : "")} in the training days. Name the column with --column SIGNAL=HEADER."
            );
        }

        var plan = new Identification(
            path,
            log,
            trainRows,
            [.. lacks.Where(m => m.Missing is null).Select(m => m.Name)],
            [
                .. lacks
                    .Where(m => m.Missing is not null)
                    .Select(m => $"{m.Name} is not fitted, since it needs {m.Missing}."),
            ],
            options
        );
        return trainRows >= series.RowsIn(24)
            ? plan
            : throw new BadInputException(
                path,
                "there is less than a day to train on. Raise --train-days, or use a longer log."
            );
    }

    public IdentificationResult Run(CancellationToken cancellation)
    {
        var (series, training) = (Log.Series, Log.Series.Take(TrainRows));
        var scored = new ScoredModel[Models.Count];
        Parallel.ForEach(
            System.Collections.Concurrent.Partitioner.Create(
                Enumerable.Range(0, scored.Length),
                System.Collections.Concurrent.EnumerablePartitionerOptions.NoBuffering
            ),
            new()
            {
                MaxDegreeOfParallelism = Math.Min(3, Environment.ProcessorCount),
                CancellationToken = cancellation,
            },
            i =>
            {
                var fit = ModelFitter.Run(Models[i], training, Options, cancellation);
                var score = Scorer.Of(fit.Model, series, TrainRows, cancellation);
                scored[i] = new(
                    fit.Model with
                    {
                        Rmse1hK = score.Rmse1hK,
                        Rmse5hK = score.Rmse5hK,
                    },
                    score,
                    fit.PassErrorsK
                );
                LargeArrays.ReleaseAfter(series.Length);
            }
        );
        return new(this, scored, Scorer.OfNoChange(series, TrainRows), Excitation.OfInputs(training));
    }
}
