namespace BuildingControl.Testing.ProvingGround;

/// <summary>Gathers a cost's gradient and Hessian. The default gathers nothing.</summary>
internal readonly ref struct Derivatives(Span<double> gradient, Span<double> hessian)
{
    private readonly Span<double> _gradient = gradient;
    private readonly Span<double> _hessian = hessian;

    public bool AreWanted => !_gradient.IsEmpty;

    /// <summary>Adds those of a function of x[i] + ratio · x[j], from its slope and its bend.</summary>
    public void Add(double slope, double bend, int i, int j = 0, double ratio = 0)
    {
        if (!AreWanted)
            return;

        var n = _gradient.Length;
        _gradient[i] += slope;
        _gradient[j] += ratio * slope;
        _hessian[(i * n) + i] += bend;
        _hessian[(i * n) + j] += ratio * bend;
        _hessian[(j * n) + i] += ratio * bend;
        _hessian[(j * n) + j] += ratio * ratio * bend;
    }
}
