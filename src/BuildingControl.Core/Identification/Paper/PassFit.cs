using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Identification.Paper;

/// <summary>
/// Fits a paper model in passes over a log. A pass holds θ still and runs RLS on the filtered regressor, which makes
/// its estimate a Gauss–Newton step on the output error; the step is damped until it is stable and lowers the error.
/// </summary>
internal sealed class PassFit
{
    private readonly PaperModel _model;
    private readonly Series _series;
    private readonly double _forgetting;
    private readonly int _width;
    private readonly int _depth;
    private readonly double[] _table;
    private readonly bool[] _restarts;

    private PassFit(PaperModel model, Series series, double forgetting)
    {
        (_model, _series, _forgetting) = (model, series, forgetting);
        (_width, _depth) = (model.Zone.Predictor.Width, model.Zone.Predictor.Depth);
        _table = new double[(series.Length + _depth) * _width];
        _restarts = new bool[series.Length];

        var rows = series.Rows.Span;
        var (gap, longGap) = (int.MaxValue / 2, series.RowsIn(hours: 3));
        for (var k = 0; k < rows.Length; k++)
        {
            for (var back = 1; back <= (k == 0 ? _depth : 1); back++)
                Columns.WriteInputs(rows[k], _table.AsSpan(Row(k - back), _width));
            var measured = rows[k].Has(Signal.ZoneTemperature);
            _restarts[k] = measured && gap > longGap;
            gap = measured ? 0 : gap + 1;
        }
    }

    /// <summary>Trains the model; returns the zone's root-mean-square output error before the first pass and after each.</summary>
    public static IReadOnlyList<double> Run(
        PaperModel model,
        Series series,
        int passes,
        double forgetting,
        CancellationToken cancellation
    )
    {
        var fit = new PassFit(model, series, forgetting);
        fit.WriteMeasuredZone();
        fit.Improve(model.Water, passes, cancellation);
        fit.Simulate(model.Water, learn: false);

        var (rows, clean) = (series.Rows, 0);
        for (var k = 0; k < rows.Length; k++)
        {
            clean = rows.Span[k].Has(Signal.ZoneTemperature) ? clean + 1 : 0;
            if (clean > fit._depth)
                model.Zone.AbsorbEquationError(fit._table, fit.Row(k));
        }

        model.Zone.SeedFromEquationError();
        var errors = fit.Improve(model.Zone, passes, cancellation);
        model.Import(model.Export());
        return errors;
    }

    private int Row(int k) => (k + _depth) * _width;

    private void WriteMeasuredZone()
    {
        var rows = _series.Rows.Span;
        var zoneC = 20.0;
        for (var k = 0; k < rows.Length; k++)
            _table[Row(k) + Columns.Zone] = zoneC = rows[k].Or(Signal.ZoneTemperature, zoneC);
        for (var k = -_depth; k < 0; k++)
            _table[Row(k) + Columns.Zone] = _table[Row(0) + Columns.Zone];
    }

    private List<double> Improve(OutputErrorEstimator estimator, int passes, CancellationToken cancellation)
    {
        var n = estimator.Theta.Length;
        var (h, g) = (new double[n * n], new double[n]);
        var damping = 1e-10;
        List<double> errors = [Simulate(estimator, learn: true)];
        for (var pass = 0; pass < passes; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] before = [.. estimator.Theta],
                information = estimator.Recursion.ExportInformation();
            estimator.Recursion.Quadratic(h, g);
            for (; damping < 1e3; damping *= 8)
            {
                estimator.Recursion.ImportInformation(information);
                for (var i = 0; i < n; i++)
                    estimator.Recursion.Pull(i, before[i], damping * h[(i * n) + i]);
                if (TryStep(estimator, before, errors[^1]))
                    break;
            }

            errors.Add(Simulate(estimator, learn: true));
            damping = Math.Max(1e-16, damping / 20);
            if (!(errors[^1] < errors[^2] * (1 - 1e-6)))
                break;
        }

        // Online learning starts from θ, not from the undamped step that the last pass would propose.
        estimator.Recursion.Recentre(estimator.Theta);
        return errors;
    }

    private bool TryStep(OutputErrorEstimator estimator, double[] before, double errorBefore)
    {
        var estimate = estimator.Recursion.Parameters;
        for (var share = 1.0; share > 0.2; share /= 2)
        {
            for (var i = 0; i < before.Length; i++)
                estimator.Theta[i] = before[i] + (share * (estimate[i] - before[i]));
            if (estimator.IsStable && Simulate(estimator, learn: false) < errorBefore)
                return true;
        }

        before.CopyTo(estimator.Theta, 0);
        return false;
    }

    /// <summary>Runs the predictor over the log on its own outputs; returns the weighted root-mean-square error.</summary>
    private double Simulate(OutputErrorEstimator estimator, bool learn)
    {
        var predictor = estimator.Predictor;
        var rows = _series.Rows.Span;
        var (squares, weight) = (0.0, 0.0);
        if (learn)
            estimator.Recursion.Reset(estimator.Theta);
        for (var k = 0; k < rows.Length; k++)
        {
            var row = Row(k);
            if (_restarts[k] || k == 0)
            {
                estimator.ForgetGradient();
                for (var back = 1; back <= _depth; back++)
                    _table[row - (back * _width) + predictor.Output] = rows[k].Or(Signal.ZoneTemperature, 20);
            }

            var predicted = _table[row + predictor.Output] = learn
                ? estimator.Step(_table, row)
                : predictor.Predict(_table, row, estimator.Theta);
            if (Target(rows[k], estimator) is not { } measured)
                continue;
            (squares, weight) = (
                (squares * _forgetting) + ((measured - predicted) * (measured - predicted)),
                (weight * _forgetting) + 1
            );
            if (learn)
                estimator.Absorb(measured - predicted, _forgetting);
        }

        return weight == 0 ? 0 : Math.Sqrt(squares / weight);
    }

    private double? Target(in Measurement m, OutputErrorEstimator estimator) =>
        estimator == _model.Zone ? m.ZoneTemperatureC
        : m.Has(Signal.ZoneTemperature) && m.WaterFlowKgPerS > 0 ? m.OutletTemperatureC
        : null;
}
