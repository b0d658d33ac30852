using BuildingControl.Core.Numerics;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Identification.Lags;

/// <summary>
/// The heat that the water gives off, from flow f and the lags qₗ of past heat, which say how warm the floor is:
/// q = θ₀·f·(Tin − Tz) + θ₁·f²·(Tin − Tz) + θ₂·f·(Tin − Tin before) + Σ θ₃₊ₗ·f·qₗ.
/// </summary>
internal sealed class Emitter
{
    private const int HeatLags = 4;
    private const int Count = 3 + HeatLags;
    private const double MemoryDays = 30;

    private readonly RecursiveLeastSquares _estimator;
    private readonly double _stepHours;
    private double _errorVarianceW2;

    public Emitter(ModelShape shape)
    {
        // Until heat is measured, and for good where it never is: the water gives off 55 % of its excess over the
        // room at full flow, and the floor's warming takes back a third of that.
        var (f, c) = (shape.FullFlowKgPerS, Physics.WaterJPerKgK);
        double[] prior = [0.8 * c, -0.25 * c / f, 0, 0, 0, -0.2 / f, -0.3 / f];
        var lag = f * f * c;
        double[] scales = [3 * f, 3 * f * f, f, lag, lag, lag, lag];
        _stepHours = shape.StepSeconds / 3600.0;
        _errorVarianceW2 = Math.Pow(10 * f * c, 2);
        _estimator = new([.. scales.Select(s => 0.01 * s * s)], prior, Math.Exp(-_stepHours / 24 / MemoryDays));
    }

    public double HeatW(double flowKgPerS, double inletC, double inletBeforeC, double zoneC, ReadOnlySpan<double> heatChain)
    {
        if (flowKgPerS <= 0)
            return 0;
        Span<double> phi = stackalloc double[Count];
        Regressor(phi, flowKgPerS, inletC, inletBeforeC, zoneC, heatChain);
        // The water cannot pass on more than all of its excess, whatever the fit says far from its data.
        var limitW = flowKgPerS * Physics.WaterJPerKgK * (Math.Abs(inletC - zoneC) + 20);
        return double.MaxNumber(-limitW, double.MinNumber(Simd.Dot(phi, _estimator.Parameters), limitW));
    }

    /// <summary>How much more heat a kelvin more at the inlet gives at once.</summary>
    public double SlopeWPerK(double flowKgPerS)
    {
        var theta = _estimator.Parameters;
        return flowKgPerS * Math.Clamp(theta[0] + (theta[1] * flowKgPerS), 0.02 * Physics.WaterJPerKgK, 1.2 * Physics.WaterJPerKgK);
    }

    public void Learn(double heatW, double flowKgPerS, double inletC, double inletBeforeC, double zoneC, ReadOnlySpan<double> heatChain)
    {
        Span<double> phi = stackalloc double[Count];
        Regressor(phi, flowKgPerS, inletC, inletBeforeC, zoneC, heatChain);
        var weight = RobustWeight.Next(heatW - _estimator.Predict(phi), ref _errorVarianceW2, _stepHours / 6, floorVariance: Math.Pow(flowKgPerS * Physics.WaterJPerKgK, 2));
        _estimator.Update(phi, heatW, weight * _stepHours);
    }

    public Estimate Export() => new(
        "emitter",
        ["flow*(inlet-zone)", "flow^2*(inlet-zone)", "flow*(inlet-inlet before)", .. Enumerable.Range(0, HeatLags).Select(l => $"flow*heat lag {l + 1}")],
        _estimator.Parameters.ToArray(),
        _estimator.ExportInformation());

    public void Import(Estimate estimate) => _estimator.ImportInformation(estimate.Information);

    public void Transfer(StateArchive archive)
    {
        _estimator.Transfer(archive);
        archive.Value(ref _errorVarianceW2);
    }

    private static void Regressor(Span<double> phi, double f, double inletC, double inletBeforeC, double zoneC, ReadOnlySpan<double> heatChain)
    {
        phi[0] = f * (inletC - zoneC);
        phi[1] = f * phi[0];
        phi[2] = f * (inletC - inletBeforeC);
        for (var l = 0; l < HeatLags; l++)
            phi[3 + l] = f * heatChain[l];
    }
}
