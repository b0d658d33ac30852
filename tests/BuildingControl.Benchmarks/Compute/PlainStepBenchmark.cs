using BenchmarkDotNet.Attributes;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Planning.Economic;
using BuildingControl.Testing;
using MathNet.Numerics.LinearAlgebra;

namespace BuildingControl.Benchmarks.Compute;

/// <summary>
/// The baseline of <see cref="StepBenchmark"/>: learning, responses and a cold solve on MathNet matrices. The forecast
/// and the problem's assembly are not charged to it.
/// </summary>
public class PlainStepBenchmark
{
    /// <summary>Each iteration takes the problem of a later time, so that this many cover one day.</summary>
    public const int IterationsPerDay = 48;

    private HouseLoop _loop = null!;
    private LagModel _model = null!;
    private Vector<double> _regressor = null!;
    private Matrix<double> _covariance = null!;

    [GlobalSetup]
    public void Learn() => _loop = new HouseLoop().Run(days: 30);

    [IterationSetup]
    public void Advance()
    {
        _loop.Run(days: 1.0 / IterationsPerDay);
        _model = (LagModel)_loop.Zone.Learner!.Model;
        _regressor = Vector<double>.Build.DenseOfArray(_model.Lags.ToArray());
        _covariance = Matrix<double>.Build.DenseIdentity(_model.Lags.Length);
    }

    [Benchmark]
    public void Step()
    {
        MatrixTwin.Learn(_regressor, _covariance, _regressor, 1);
        MatrixTwin.Responses(_model, Outlook.ForThisThread);
        MatrixTwin.SolveCold(EconomicPlanner.ForThisThread.Problem);
    }
}
