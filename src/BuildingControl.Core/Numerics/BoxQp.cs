namespace BuildingControl.Core.Numerics;

/// <summary>
/// Minimises ½xᵀHx + gᵀx within bounds, for positive definite H, by a primal active-set method. It ends at the exact
/// optimum, and from a good start after one or two Cholesky factorisations of the free block.
/// </summary>
internal static class BoxQp
{
    private const double RelativeTolerance = 1e-12;

    [ThreadStatic]
    private static Scratch<double>? _factor;

    /// <summary>Improves <paramref name="x"/>, which must start within the bounds, in place. H is full and row-major.</summary>
    public static void Solve(
        ReadOnlySpan<double> h,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x
    )
    {
        var n = x.Length;
        var factor = (_factor ??= new()).Take(n * n);
        Span<int> free = stackalloc int[n];
        Span<double> step = stackalloc double[n];
        var count = 0;
        var scale = 0.0;
        for (var i = 0; i < n; i++)
        {
            if (x[i] > lower[i] && x[i] < upper[i])
                free[count++] = i;
            scale = Math.Max(scale, Math.Abs(g[i]));
        }

        // Rows of the factor before `factored` are still valid: freeing a variable only appends a row.
        var factored = 0;
        for (var iteration = 0; iteration < 10 * n; iteration++)
        {
            Factorise(h, n, free[..count], factor, factored);
            factored = count;
            NewtonStep(h, g, x, free[..count], factor, step);

            var blocking = Advance(x, free[..count], step, lower, upper);
            if (blocking >= 0)
            {
                free[(blocking + 1)..count].CopyTo(free[blocking..]);
                count--;
                factored = blocking;
                continue;
            }

            var release = MostWronglyBound(h, g, x, free[..count], lower, upper, RelativeTolerance * scale);
            if (release < 0)
                return;
            free[count++] = release;
        }
    }

    /// <summary>Cholesky factor of the free block, with the reciprocal on the diagonal.</summary>
    private static void Factorise(
        ReadOnlySpan<double> h,
        int n,
        ReadOnlySpan<int> free,
        Span<double> factor,
        int fromRow
    )
    {
        for (var a = fromRow; a < free.Length; a++)
        {
            var row = factor.Slice(a * n, a + 1);
            var source = h.Slice(free[a] * n, n);
            for (var b = 0; b < a; b++)
                row[b] = (source[free[b]] - Simd.Dot(row[..b], factor.Slice(b * n, b))) * factor[(b * n) + b];
            var diagonal = source[free[a]];
            row[a] = 1 / Math.Sqrt(Math.Max(diagonal - Simd.Dot(row[..a], row[..a]), diagonal * 1e-15));
        }
    }

    private static void NewtonStep(
        ReadOnlySpan<double> h,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> free,
        ReadOnlySpan<double> factor,
        Span<double> step
    )
    {
        var n = x.Length;
        for (var a = 0; a < free.Length; a++)
        {
            var gradient = g[free[a]] + Simd.Dot(x, h.Slice(free[a] * n, n));
            step[a] = (-gradient - Simd.Dot(step[..a], factor.Slice(a * n, a))) * factor[(a * n) + a];
        }

        for (var a = free.Length - 1; a >= 0; a--)
        {
            step[a] *= factor[(a * n) + a];
            Simd.AddScaled(step[..a], -step[a], factor.Slice(a * n, a));
        }
    }

    /// <summary>Moves as far along the step as the bounds allow; returns the position of the variable that stopped it, or −1.</summary>
    private static int Advance(
        Span<double> x,
        ReadOnlySpan<int> free,
        ReadOnlySpan<double> step,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    )
    {
        var (length, blocking) = (1.0, -1);
        for (var a = 0; a < free.Length; a++)
        {
            var i = free[a];
            var room = step[a] > 0 ? upper[i] - x[i] : x[i] - lower[i];
            if (room < length * Math.Abs(step[a]))
                (length, blocking) = (room / Math.Abs(step[a]), a);
        }

        for (var a = 0; a < free.Length; a++)
        {
            var i = free[a];
            x[i] =
                a == blocking
                    ? (step[a] > 0 ? upper[i] : lower[i])
                    : Math.Clamp(x[i] + (length * step[a]), lower[i], upper[i]);
        }

        return blocking;
    }

    private static int MostWronglyBound(
        ReadOnlySpan<double> h,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> free,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        double tolerance
    )
    {
        var (n, worst, release) = (x.Length, tolerance, -1);
        for (var i = 0; i < n; i++)
        {
            if (lower[i] == upper[i] || free.Contains(i))
                continue;
            var gradient = g[i] + Simd.Dot(x, h.Slice(i * n, n));
            var pull = x[i] <= lower[i] ? -gradient : gradient;
            if (pull > worst)
                (worst, release) = (pull, i);
        }

        return release;
    }
}
