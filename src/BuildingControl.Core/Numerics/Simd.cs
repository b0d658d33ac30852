using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BuildingControl.Core.Numerics;

/// <summary>The vector loops that the estimators and planners share.</summary>
internal static class Simd
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var av = MemoryMarshal.Cast<double, Vector<double>>(a);
        var bv = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        var lanes = Vector<double>.Zero;
        for (var i = 0; i < av.Length; i++)
            lanes += av[i] * bv[i];
        var sum = Vector.Sum(lanes);
        for (var i = av.Length * Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>y += factor · x</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        var yv = MemoryMarshal.Cast<double, Vector<double>>(y);
        var xv = MemoryMarshal.Cast<double, Vector<double>>(x[..y.Length]);
        for (var i = 0; i < yv.Length; i++)
            yv[i] += xv[i] * factor;
        for (var i = yv.Length * Vector<double>.Count; i < y.Length; i++)
            y[i] += x[i] * factor;
    }

    /// <summary>One square-root-free Givens rotation: (r, x) becomes (c·r + s·x, x − pivot·r).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(Span<double> r, Span<double> x, double pivot, double c, double s)
    {
        var rv = MemoryMarshal.Cast<double, Vector<double>>(r);
        var xv = MemoryMarshal.Cast<double, Vector<double>>(x[..r.Length]);
        for (var i = 0; i < rv.Length; i++)
            (rv[i], xv[i]) = ((rv[i] * c) + (xv[i] * s), xv[i] - (rv[i] * pivot));
        for (var i = rv.Length * Vector<double>.Count; i < r.Length; i++)
            (r[i], x[i]) = ((r[i] * c) + (x[i] * s), x[i] - (r[i] * pivot));
    }
}
