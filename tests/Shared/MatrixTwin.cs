using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Estimation;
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
    public static (Vector<double> Theta, Matrix<double> P) Learn(
        Vector<double> theta,
        Matrix<double> p,
        Vector<double> phi,
        double target
    )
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
            var alpha =
                1 - Math.Exp(-model.Shape.StepSeconds / 3600.0 / LagBank.TimeConstantsHours[i % LagBank.Stages]);
            own[i, i] = 1 - alpha;
            if (i % LagBank.Stages == 0)
                b[i, i / LagBank.Stages] = alpha;
            else
                fed[i, i - 1] = -alpha;
        }

        var lu = fed.LU();
        var (a, input, theta) = (lu.Solve(own), lu.Solve(b), V.DenseOfArray(model.LagWeights.ToArray()));
        var (inputs, freeC, response) = (
            new double[chains * outlook.Length],
            new double[outlook.Length],
            new double[outlook.Length + 1]
        );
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

    /// <summary>Solves the plan as the planner does, by Newton's method on the violated rows, but from no heat at all.</summary>
    public static double[] SolveCold(SoftConstrainedProblem problem)
    {
        var (g, c, r, bounds, weights) = Matrices(problem);
        var u = V.Dense(problem.VariableCount);
        for (var (iteration, next) = (0, u.Clone()); iteration < 100; iteration++)
        {
            var weighted =
                M.DiagonalOfDiagonalVector(
                    weights.PointwiseMultiply((bounds - (g * u)).Map(v => v > 0 ? 1.0 : 0, Zeros.Include))
                ) * g;
            next = SolveInBox(
                g.TransposeThisAndMultiply(weighted) + M.DenseOfDiagonalVector(r),
                c - weighted.TransposeThisAndMultiply(bounds),
                next
            );
            var (length, before) = (1.0, problem.Objective(u.AsArray()));
            while (length > 1e-6 && problem.Objective((u + (length * (next - u))).AsArray()) > before)
                length /= 2;
            u += length * (next - u);
            if (before - problem.Objective(u.AsArray()) <= 1e-13 * Math.Abs(before))
                break;
        }

        return [.. u];
    }

    /// <summary>Solves it by another method altogether: Newton's, on a shrinking logarithmic barrier for the bounds.</summary>
    public static double[] SolveByBarrier(SoftConstrainedProblem problem)
    {
        var (g, c, r, bounds, weights) = Matrices(problem);
        var u = V.Dense(problem.VariableCount, 0.5);
        for (var mu = 1.0; mu > 1e-14; mu /= 20)
        {
            Vector<double> Gradient(Vector<double> at) =>
                c
                + r.PointwiseMultiply(at)
                - g.TransposeThisAndMultiply(weights.PointwiseMultiply((bounds - (g * at)).PointwiseMaximum(0)))
                + at.Map(v => (mu / (1 - v)) - (mu / v));
            for (var iteration = 0; iteration < 100; iteration++)
            {
                var active = M.DenseOfDiagonalVector(
                    weights.PointwiseMultiply((bounds - (g * u)).Map(v => v > 0 ? 1.0 : 0, Zeros.Include))
                );
                var hessian =
                    g.TransposeThisAndMultiply(active * g)
                    + M.DenseOfDiagonalVector(r + u.Map(v => (mu / (v * v)) + (mu / ((1 - v) * (1 - v)))));
                var step = -hessian.Cholesky().Solve(Gradient(u));
                if (-(step * Gradient(u)) < 1e-3 * mu)
                    break;
                var length = 1.0;
                while (
                    length > 1e-18
                    && (
                        (u + (length * step)).Exists(v => v is <= 0 or >= 1)
                        || step * Gradient(u + (length * step)) > 1e-4 * mu
                    )
                )
                {
                    length /= 2;
                }

                u += length * step;
            }
        }

        return [.. u];
    }

    private static (
        Matrix<double> G,
        Vector<double> C,
        Vector<double> R,
        Vector<double> Bounds,
        Vector<double> Weights
    ) Matrices(SoftConstrainedProblem problem) =>
        (
            M.DenseOfRowArrays(Enumerable.Range(0, problem.RowCount).Select(i => problem.Row(i).ToArray())),
            V.DenseOfArray(problem.Cost.ToArray()),
            V.DenseOfArray(problem.Curvature.ToArray()),
            V.DenseOfArray(problem.Bounds.ToArray()),
            V.DenseOfArray(problem.Weights.ToArray())
        );

    private static Vector<double> SolveInBox(Matrix<double> h, Vector<double> linear, Vector<double> start)
    {
        var x = start.Clone();
        var free = Enumerable.Range(0, x.Count).Where(i => x[i] is > 0 and < 1).ToList();
        for (var iteration = 0; iteration < 1000; iteration++)
        {
            if (free.Count > 0)
            {
                var gradient = (h * x) + linear;
                var step = M.Dense(free.Count, free.Count, (a, b) => h[free[a], free[b]])
                    .Cholesky()
                    .Solve(V.Dense(free.Count, a => -gradient[free[a]]));
                var (length, blocking) = free.Select(
                        (i, a) => (Room: step[a] == 0 ? 2 : ((step[a] > 0 ? 1 : 0) - x[i]) / step[a], a)
                    )
                    .Min();
                for (var a = 0; a < free.Count; a++)
                {
                    x[free[a]] =
                        a == blocking && length < 1
                            ? (step[a] > 0 ? 1 : 0)
                            : x[free[a]] + (Math.Min(1, length) * step[a]);
                }

                if (length < 1)
                {
                    free.RemoveAt(blocking);
                    continue;
                }
            }

            var slope = (h * x) + linear;
            var (pull, release) = Enumerable
                .Range(0, x.Count)
                .Except(free)
                .Select(i => (x[i] == 0 ? -slope[i] : slope[i], i))
                .DefaultIfEmpty()
                .Max();
            if (pull <= 1e-12 * linear.AbsoluteMaximum())
                break;
            free.Add(release);
        }

        return x;
    }
}
