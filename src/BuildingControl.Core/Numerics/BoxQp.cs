namespace BuildingControl.Core.Numerics;

/// <summary>
/// Minimises ½xᵀHx + gᵀx within bounds, for positive definite H, by a primal active-set method. It ends at the
/// exact optimum, and from a good start after one or two Cholesky factorisations of the free block.
/// </summary>
internal static class BoxQp
{
    private const double RelativeTolerance = 1e-12;
    private const int MaxIterationsPerVariable = 10;

    /// <summary>
    /// The least share of its diagonal element that a pivot keeps, so that rounding cannot make it negative.
    /// </summary>
    private const double LeastPivotShare = 1e-15;

    private const int None = -1;

    [ThreadStatic]
    private static Scratch<double>? _factor;

    /// <summary>
    /// Improves <paramref name="x"/>, which must start within the bounds, in place. H is full and row-major.
    /// </summary>
    public static void Solve(
        ReadOnlySpan<double> h,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x
    )
    {
        var n = x.Length;
        _factor ??= new Scratch<double>();
        var factor = _factor.Take(n * n);
        Span<int> free = stackalloc int[n];
        Span<double> step = stackalloc double[n];
        var freeCount = 0;
        var largestGradient = 0.0;
        for (var i = 0; i < n; i++)
        {
            if (x[i] > lower[i] && x[i] < upper[i])
            {
                free[freeCount] = i;
                freeCount++;
            }

            largestGradient = Math.Max(largestGradient, Math.Abs(g[i]));
        }

        var tolerance = RelativeTolerance * largestGradient;

        // These first rows of the factor are still valid: freeing a variable only appends a row.
        var factoredRows = 0;
        for (var iteration = 0; iteration < MaxIterationsPerVariable * n; iteration++)
        {
            Factorise(h, n, free[..freeCount], factor, factoredRows);
            factoredRows = freeCount;
            NewtonStep(h, g, x, free[..freeCount], factor, step);

            var blocking = Advance(x, free[..freeCount], step, lower, upper);
            if (blocking != None)
            {
                free[(blocking + 1)..freeCount].CopyTo(free[blocking..]);
                DropFromFactor(factor, n, freeCount, blocking);
                freeCount--;
                factoredRows = freeCount;
                continue;
            }

            var release = MostWronglyBound(h, g, x, free[..freeCount], lower, upper, tolerance);
            if (release == None)
                return;

            free[freeCount] = release;
            freeCount++;
        }
    }

    /// <summary>
    /// The same for variables of unlike units, which share one tolerance once H has a unit diagonal. It overwrites H
    /// and g, and leaves <paramref name="x"/> as it is if the result is not finite.
    /// </summary>
    public static void SolveScaled(
        Span<double> h,
        Span<double> g,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x
    )
    {
        var n = x.Length;
        Span<double> scale = stackalloc double[n];
        for (var i = 0; i < n; i++)
            scale[i] = 1 / Math.Sqrt(h[(i * n) + i]);

        Span<double> scaled = stackalloc double[n];
        Span<double> scaledLower = stackalloc double[n];
        Span<double> scaledUpper = stackalloc double[n];
        for (var i = 0; i < n; i++)
        {
            var row = h.Slice(i * n, n);
            for (var j = 0; j < n; j++)
                row[j] *= scale[i] * scale[j];

            g[i] *= scale[i];
            scaled[i] = x[i] / scale[i];
            scaledLower[i] = lower[i] / scale[i];
            scaledUpper[i] = upper[i] / scale[i];
        }

        Solve(h, g, scaledLower, scaledUpper, scaled);
        if (!double.IsFinite(Simd.Dot(scaled, scaled)))
            return;

        for (var i = 0; i < n; i++)
            x[i] = Math.Clamp(scaled[i] * scale[i], lower[i], upper[i]);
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
            {
                // L[a,b] = (H[a,b] − Σ L[a,k] L[b,k]) / L[b,b], over k < b.
                var explained = Simd.Dot(row[..b], factor.Slice(b * n, b));
                var overDiagonal = factor[(b * n) + b];
                row[b] = (source[free[b]] - explained) * overDiagonal;
            }

            var diagonal = source[free[a]];
            var pivot = diagonal - Simd.Dot(row[..a], row[..a]);
            row[a] = 1 / Math.Sqrt(Math.Max(pivot, diagonal * LeastPivotShare));
        }
    }

    /// <summary>
    /// Takes one variable's row and column out of the factor. Givens rotations fold that column into the later ones.
    /// </summary>
    private static void DropFromFactor(Span<double> factor, int n, int rows, int dropped)
    {
        Span<double> cosines = stackalloc double[rows];
        Span<double> sines = stackalloc double[rows];
        for (var a = dropped; a < rows - 1; a++)
        {
            ReadOnlySpan<double> source = factor.Slice((a + 1) * n, a + 2);
            var row = factor.Slice(a * n, a + 1);
            source[..dropped].CopyTo(row);
            var folded = source[dropped];
            for (var b = dropped; b < a; b++)
            {
                row[b] = (cosines[b] * source[b + 1]) + (sines[b] * folded);
                folded = (cosines[b] * folded) - (sines[b] * source[b + 1]);
            }

            var diagonal = 1 / source[a + 1];
            row[a] = 1 / Math.Sqrt((diagonal * diagonal) + (folded * folded));
            cosines[a] = diagonal * row[a];
            sines[a] = folded * row[a];
        }
    }

    /// <summary>The step to the minimum over the free variables, by forward and then back substitution.</summary>
    private static void NewtonStep(
        ReadOnlySpan<double> h,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> free,
        ReadOnlySpan<double> factor,
        Span<double> step
    )
    {
        // L y = −gradient
        var n = x.Length;
        for (var a = 0; a < free.Length; a++)
        {
            var gradient = g[free[a]] + Simd.Dot(x, h.Slice(free[a] * n, n));
            var explained = Simd.Dot(step[..a], factor.Slice(a * n, a));
            var overDiagonal = factor[(a * n) + a];
            step[a] = (-gradient - explained) * overDiagonal;
        }

        // Lᵀ step = y
        for (var a = free.Length - 1; a >= 0; a--)
        {
            step[a] *= factor[(a * n) + a];
            Simd.AddScaled(step[..a], -step[a], factor.Slice(a * n, a));
        }
    }

    /// <summary>
    /// Moves as far along the step as the bounds allow; returns the position of the variable that stopped it, or
    /// <see cref="None"/>.
    /// </summary>
    private static int Advance(
        Span<double> x,
        ReadOnlySpan<int> free,
        ReadOnlySpan<double> step,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    )
    {
        var length = 1.0;
        var blocking = None;
        for (var a = 0; a < free.Length; a++)
        {
            var i = free[a];
            var room = step[a] > 0 ? upper[i] - x[i] : x[i] - lower[i];
            if (room < length * Math.Abs(step[a]))
            {
                length = room / Math.Abs(step[a]);
                blocking = a;
            }
        }

        for (var a = 0; a < free.Length; a++)
        {
            var i = free[a];
            if (a == blocking)
                x[i] = step[a] > 0 ? upper[i] : lower[i];
            else
                x[i] = Math.Clamp(x[i] + (length * step[a]), lower[i], upper[i]);
        }

        return blocking;
    }

    /// <summary>The variable that the gradient pulls hardest away from its bound, or <see cref="None"/>.</summary>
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
        var n = x.Length;
        var strongestPull = tolerance;
        var release = None;
        for (var i = 0; i < n; i++)
        {
            if (lower[i] == upper[i] || free.Contains(i))
                continue;
            var gradient = g[i] + Simd.Dot(x, h.Slice(i * n, n));
            var pull = x[i] <= lower[i] ? -gradient : gradient;
            if (pull > strongestPull)
            {
                strongestPull = pull;
                release = i;
            }
        }

        return release;
    }
}
