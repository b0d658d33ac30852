using BuildingControl.Core.Identification.Catalogue;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Identification.Study;

/// <summary>How well something predicted the part of a log that it had not seen.</summary>
/// <param name="RmseByStepK">Element h is the error h + 1 steps ahead, up to 5 hours.</param>
/// <param name="Predicted5hC">For each row of the log, what was predicted for it 5 hours before, or NaN.</param>
/// <param name="StepsPerHour">Which element is the hour's.</param>
internal sealed record Score(double[] RmseByStepK, float[] Predicted5hC, int StepsPerHour)
{
    public double Rmse1StepK => RmseByStepK[0];

    public double Rmse1hK => RmseByStepK[StepsPerHour - 1];

    public double Rmse5hK => RmseByStepK[^1];
}

/// <summary>Predicts from every step after the training rows, with the parameters frozen and the inputs known ahead.</summary>
internal static class Scorer
{
    private delegate void Predict(int row, Span<double> temperaturesC);

    public static Score OfNoChange(Series log, int trainRows) =>
        Run(log, trainRows, (row, temperaturesC) =>
            temperaturesC.Fill(log.Rows.Span[row].Or(Signal.ZoneTemperature, 0))
        );

    public static Score Of(FittedModel fitted, Series log, int trainRows, CancellationToken cancellation = default)
    {
        var model = ModelCatalogue.Create(fitted.Shape);
        model.Import(fitted.Estimates);
        if (model is Lags.LagModel lags)
            lags.KeepStartDecays();
        var replay = new Replay(model, log);
        return Run(log, trainRows, (row, temperaturesC) =>
        {
            replay.AdvanceTo(row + 1, learn: false, cancellation);
            model.Predict(log.Rows.Span[(row + 1)..], temperaturesC);
        });
    }

    private static Score Run(Series log, int trainRows, Predict predict)
    {
        var horizon = log.RowsIn(hours: 5);
        var (squares, counts, predicted) = (new double[horizon], new int[horizon], new double[horizon]);
        var fiveHours = new float[log.Length];
        Array.Fill(fiveHours, float.NaN);
        var rows = log.Rows.Span;
        for (var row = trainRows; row < rows.Length - 1; row++)
        {
            if (!rows[row].Has(Signal.ZoneTemperature))
                continue;
            var steps = Math.Min(horizon, rows.Length - 1 - row);
            predict(row, predicted.AsSpan(0, steps));
            for (var h = 0; h < steps; h++)
            {
                if (rows[row + 1 + h].ZoneTemperatureC is not { } measuredC)
                    continue;
                squares[h] += (predicted[h] - measuredC) * (predicted[h] - measuredC);
                counts[h]++;
            }

            if (steps == horizon)
                fiveHours[row + horizon] = (float)predicted[^1];
        }

        return new([.. squares.Zip(counts, (sum, count) => Math.Sqrt(sum / count))], fiveHours, log.RowsIn(hours: 1));
    }
}
