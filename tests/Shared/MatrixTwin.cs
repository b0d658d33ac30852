using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Planning.Economic;
using MathNet.Numerics.LinearAlgebra;

namespace BuildingControl.Testing;

/// <summary>The parts of an <c>mpc</c> step as a textbook has them, on general matrices: the answer to check against, and the baseline to beat.</summary>
internal static class MatrixTwin
{
    private static readonly MatrixBuilder<double> M = Matrix<double>.Build;
    private static readonly VectorBuilder<double> V = Vector<double>.Build;

    /// <summary>One update of covariance-form RLS.</summary>
    public static (Vector<double> Theta, Matrix<double> P) Learn(Vector<double> theta, Matrix<double> p, Vector<double> phi, double target)
    {
        var gain = p * phi / (1 + (phi * (p * phi)));
        return (theta + (gain * (target - (phi * theta))), p - gain.OuterProduct(phi * p));
    }

    /// <summary>x⁺ = Ax + Bu, y = θᵀx: with the outlook's inputs from the present state, and with one watt from rest.</summary>
    public static (double[] FreeC, double[] StepResponse) Responses(LagModel model, Outlook outlook)
    {
        var (n, chains) = (model.Lags.Length, model.Lags.Length / LagBank.Stages);
        var (own, fed, b) = (M.Dense(n, n), M.DenseIdentity(n), M.Dense(n, chains));
        for (var i = 0; i < n; i++)
        {
            var alpha = 1 - Math.Exp(-model.Shape.StepSeconds / 3600.0 / LagBank.TimeConstantsHours[i % LagBank.Stages]);
            own[i, i] = 1 - alpha;
            if (i % LagBank.Stages == 0)
                b[i, i / LagBank.Stages] = alpha;
            else
                fed[i, i - 1] = -alpha;
        }

        var lu = fed.LU();
        var (a, input, theta) = (lu.Solve(own), lu.Solve(b), V.DenseOfArray(model.LagWeights.ToArray()));
        var (inputs, freeC, response) = (new double[chains * outlook.Length], new double[outlook.Length], new double[outlook.Length + 1]);
        LagInputs.ReadAhead(outlook, model.Shape.NeighbourCount, inputs, chains);
        model.LevelAhead(freeC);
        var (x, heated) = (V.DenseOfArray(model.Lags.ToArray()), V.Dense(n));
        for (var k = 0; k < outlook.Length; k++)
        {
            x = (a * x) + (input * V.DenseOfArray(inputs[(k * chains)..((k + 1) * chains)]));
            heated = (a * heated) + input.Column(LagInputs.Heat);
            freeC[k] += theta * x;
            response[k + 1] = theta * heated;
        }

        return (freeC, response);
    }

    /// <summary>Solves the plan from cold by another method: Newton's, on a shrinking logarithmic barrier for the bounds.</summary>
    public static double[] Solve(SoftConstrainedProblem problem)
    {
        var n = problem.VariableCount;
        var g = M.DenseOfRowArrays(Enumerable.Range(0, problem.RowCount).Select(i => problem.Row(i).ToArray()));
        var (c, r) = (V.DenseOfArray(problem.Cost.ToArray()), V.DenseOfArray(problem.Curvature.ToArray()));
        var (bounds, weights) = (V.DenseOfArray(problem.Bounds.ToArray()), V.DenseOfArray(problem.Weights.ToArray()));
        var u = V.Dense(n, 0.5);
        for (var mu = 1.0; mu > 1e-14; mu /= 20)
        {
            Vector<double> Gradient(Vector<double> at) =>
                c + r.PointwiseMultiply(at) - g.TransposeThisAndMultiply(weights.PointwiseMultiply((bounds - (g * at)).PointwiseMaximum(0))) + at.Map(v => (mu / (1 - v)) - (mu / v));
            for (var iteration = 0; iteration < 100; iteration++)
            {
                var active = M.DenseOfDiagonalVector(weights.PointwiseMultiply((bounds - (g * u)).Map(v => v > 0 ? 1.0 : 0, Zeros.Include)));
                var hessian = g.TransposeThisAndMultiply(active * g) + M.DenseOfDiagonalVector(r + u.Map(v => (mu / (v * v)) + (mu / ((1 - v) * (1 - v)))));
                var step = -hessian.Cholesky().Solve(Gradient(u));
                if (-(step * Gradient(u)) < 1e-3 * mu)
                    break;
                var length = 1.0;
                while (length > 1e-18 && ((u + (length * step)).Exists(v => v is <= 0 or >= 1) || step * Gradient(u + (length * step)) > 1e-4 * mu))
                    length /= 2;
                u += length * step;
            }
        }

        return [.. u];
    }
}
