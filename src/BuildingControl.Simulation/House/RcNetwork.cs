using MathNet.Numerics.LinearAlgebra;

namespace BuildingControl.Simulation.House;

/// <summary>A zone of the paper's model: its air Cr, its water node Cw, and 1/Rc between them.</summary>
internal sealed record RcZone(double AirJPerK, double WaterJPerK, double EmitterWPerK);

/// <summary>The paper's separator: Cs, with 1/R⁺ to its zone and 1/R⁻ to another zone, the outdoors or the ground.</summary>
internal sealed record RcWall(int Zone, int Neighbour, double JPerK, double InsideWPerK, double OutsideWPerK)
{
    public const int Outdoors = -1,
        Ground = -2;
}

/// <summary>What acts on a zone during a step. The conductances are 1/Rw and 1/Ra: flow times heat capacity.</summary>
internal readonly record struct RcDrive(
    double WaterWPerK,
    double InletC,
    double AirWPerK,
    double AirInletC,
    double GainW
);

/// <summary>
/// The paper's RC equations for any zones and walls:
/// Cs·Ṫs = (Tj − Ts)/R⁻ − (Ts − Tr)/R⁺; Cw·Ṫw = (Tw⁺ − Tw)/Rw − (Tw − Tr)/Rc; Cr·Ṫr = Σ (Ts − Tr)/R⁺ + (Tw − Tr)/Rc + (Ta⁺ − Tr)/Ra + Q.
/// Integrated by the implicit Euler method, which is stable at any step and conserves energy exactly.
/// </summary>
internal sealed class RcNetwork
{
    private const int SubstepSeconds = 60;

    private readonly IReadOnlyList<RcZone> _zones;
    private readonly IReadOnlyList<RcWall> _walls;
    private readonly double[] _jPerK; // The zones' air, then their water, then the walls.
    private readonly double[] _temperaturesC;
    private readonly double[] _outletsC;
    private readonly double[] _conductances;
    private double[] _inverse = [];
    private double _seconds;

    public RcNetwork(IReadOnlyList<RcZone> zones, IReadOnlyList<RcWall> walls, double startC)
    {
        (_zones, _walls) = (zones, walls);
        _jPerK = [.. zones.Select(z => z.AirJPerK), .. zones.Select(z => z.WaterJPerK), .. walls.Select(w => w.JPerK)];
        _temperaturesC = [.. _jPerK.Select(_ => startC)];
        (_outletsC, _conductances) = ([.. zones.Select(_ => startC)], new double[2 * zones.Count]);
    }

    /// <summary>The heat held, counted from 0 °C.</summary>
    public double StoredJ => _jPerK.Zip(_temperaturesC, (c, t) => c * t).Sum();

    /// <summary>All that has left through the outer walls and with the air.</summary>
    public double LostJ { get; private set; }

    public double AirC(int zone) => _temperaturesC[zone];

    /// <summary>The water's mean temperature over the last step, which is that of the outlet.</summary>
    public double OutletC(int zone) => _outletsC[zone];

    public void Step(int seconds, ReadOnlySpan<RcDrive> drives, double outdoorC, double groundC)
    {
        var substeps = (seconds + SubstepSeconds - 1) / SubstepSeconds;
        var (dt, n, zones) = ((double)seconds / substeps, _jPerK.Length, _zones.Count);
        Factorise(dt, drives);

        Span<double> sourcesW = stackalloc double[n],
            right = stackalloc double[n];
        for (var z = 0; z < zones; z++)
        {
            (sourcesW[z], sourcesW[zones + z]) = (
                (drives[z].AirWPerK * drives[z].AirInletC) + drives[z].GainW,
                drives[z].WaterWPerK * drives[z].InletC
            );
        }

        double Beyond(RcWall wall) => wall.Neighbour == RcWall.Outdoors ? outdoorC : groundC;
        for (var w = 0; w < _walls.Count; w++)
            sourcesW[(2 * zones) + w] = _walls[w].Neighbour < 0 ? _walls[w].OutsideWPerK * Beyond(_walls[w]) : 0;

        Array.Clear(_outletsC);
        for (var substep = 0; substep < substeps; substep++)
        {
            for (var i = 0; i < n; i++)
                right[i] = (_jPerK[i] / dt * _temperaturesC[i]) + sourcesW[i];
            for (var i = 0; i < n; i++)
                _temperaturesC[i] = Core.Numerics.Simd.Dot(right, _inverse.AsSpan(i * n, n));
            for (var z = 0; z < zones; z++)
            {
                _outletsC[z] += _temperaturesC[zones + z] / substeps;
                LostJ += dt * drives[z].AirWPerK * (_temperaturesC[z] - drives[z].AirInletC);
            }

            for (var w = 0; w < _walls.Count; w++)
            {
                LostJ +=
                    _walls[w].Neighbour < 0
                        ? dt * _walls[w].OutsideWPerK * (_temperaturesC[(2 * zones) + w] - Beyond(_walls[w]))
                        : 0;
            }
        }
    }

    /// <summary>Inverts C/dt + K, unless the flows are those of the last step.</summary>
    private void Factorise(double dt, ReadOnlySpan<RcDrive> drives)
    {
        var (zones, same) = (_zones.Count, dt == _seconds);
        for (var z = 0; z < zones; z++)
        {
            same &= _conductances[z] == drives[z].AirWPerK && _conductances[zones + z] == drives[z].WaterWPerK;
            (_conductances[z], _conductances[zones + z]) = (drives[z].AirWPerK, drives[z].WaterWPerK);
        }

        if (!same)
            (_inverse, _seconds) = (Invert(dt), dt);
    }

    private double[] Invert(double dt)
    {
        var matrix = Matrix<double>.Build.DenseOfDiagonalArray([
            .. _jPerK.Select((c, i) => (c / dt) + _conductances.ElementAtOrDefault(i)),
        ]);
        void Join(int a, int b, double wPerK)
        {
            matrix[a, a] += wPerK;
            if (b >= 0)
            {
                (matrix[b, b], matrix[a, b], matrix[b, a]) = (
                    matrix[b, b] + wPerK,
                    matrix[a, b] - wPerK,
                    matrix[b, a] - wPerK
                );
            }
        }

        foreach (var (z, zone) in _zones.Index())
            Join(z, _zones.Count + z, zone.EmitterWPerK);
        foreach (var (w, wall) in _walls.Index())
        {
            Join((2 * _zones.Count) + w, wall.Zone, wall.InsideWPerK);
            Join((2 * _zones.Count) + w, wall.Neighbour, wall.OutsideWPerK);
        }

        return matrix.Inverse().ToRowMajorArray();
    }
}
