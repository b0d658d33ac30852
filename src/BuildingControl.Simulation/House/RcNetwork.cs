using BuildingControl.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BuildingControl.Simulation.House;

/// <summary>A zone of the paper's model: its air Cr, its water node Cw, and 1/Rc between them.</summary>
internal sealed record RcZone(double AirJPerK, double WaterJPerK, double EmitterWPerK);

/// <summary>
/// The paper's separator: Cs, with 1/R⁺ to its zone and 1/R⁻ to another zone, the outdoors or the ground.
/// </summary>
internal sealed record RcWall(int Zone, int Neighbour, double JPerK, double InsideWPerK, double OutsideWPerK)
{
    public const int Outdoors = -1;
    public const int Ground = -2;

    /// <summary>Whether it faces the outdoors or the ground.</summary>
    public bool IsOuter => Neighbour < 0;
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
/// <code>
/// Cs·Ṫs = (Tj − Ts)/R⁻ − (Ts − Tr)/R⁺
/// Cw·Ṫw = (Tw⁺ − Tw)/Rw − (Tw − Tr)/Rc
/// Cr·Ṫr = Σ (Ts − Tr)/R⁺ + (Tw − Tr)/Rc + (Ta⁺ − Tr)/Ra + Q
/// </code>
/// Integrated by the implicit Euler method, which is stable at any step and conserves energy exactly. With the nodes'
/// capacities C and the conductances K, a substep of dt seconds solves (C/dt + K)·T' = C/dt·T + sources.
/// </summary>
internal sealed class RcNetwork
{
    private const int MaxSubstepSeconds = 60;

    private readonly IReadOnlyList<RcZone> _zones;
    private readonly IReadOnlyList<RcWall> _walls;
    private readonly double[] _outletsC;

    // By node: the zones' air, then their water, then the walls. No flow passes through a wall.
    private readonly double[] _capacitiesJPerK;
    private readonly double[] _temperaturesC;
    private readonly double[] _flowsWPerK;

    private double[] _inverse = [];
    private double _invertedForSeconds;

    public RcNetwork(IReadOnlyList<RcZone> zones, IReadOnlyList<RcWall> walls, double startC)
    {
        _zones = zones;
        _walls = walls;
        _outletsC = [.. zones.Select(_ => startC)];
        _capacitiesJPerK =
        [
            .. zones.Select(zone => zone.AirJPerK),
            .. zones.Select(zone => zone.WaterJPerK),
            .. walls.Select(wall => wall.JPerK),
        ];
        _temperaturesC = [.. _capacitiesJPerK.Select(_ => startC)];
        _flowsWPerK = new double[NodeCount];
    }

    /// <summary>The heat held, counted from 0 °C.</summary>
    public double StoredJ => _capacitiesJPerK.Zip(_temperaturesC, (c, t) => c * t).Sum();

    /// <summary>All that has left through the outer walls and with the air.</summary>
    public double LostJ { get; private set; }

    private int NodeCount => _capacitiesJPerK.Length;

    public double AirC(int zone) => _temperaturesC[AirNode(zone)];

    /// <summary>The water's mean temperature over the last step, which is that of the outlet.</summary>
    public double OutletC(int zone) => _outletsC[zone];

    public void Step(int seconds, ReadOnlySpan<RcDrive> drives, double outdoorC, double groundC)
    {
        var substeps = (seconds + MaxSubstepSeconds - 1) / MaxSubstepSeconds;
        var dt = (double)seconds / substeps;
        UpdateInverse(dt, drives);

        Span<double> sourcesW = stackalloc double[NodeCount];
        FillSources(sourcesW, drives, outdoorC, groundC);

        Span<double> rightSideW = stackalloc double[NodeCount];
        Array.Clear(_outletsC);
        for (var substep = 0; substep < substeps; substep++)
        {
            Advance(dt, sourcesW, rightSideW);
            for (var zone = 0; zone < _outletsC.Length; zone++)
                _outletsC[zone] += _temperaturesC[WaterNode(zone)] / substeps;
            CountLosses(dt, drives, outdoorC, groundC);
        }
    }

    private static int AirNode(int zone) => zone;

    private int WaterNode(int zone) => _zones.Count + zone;

    private int WallNode(int wall) => (2 * _zones.Count) + wall;

    private static double BeyondC(RcWall outerWall, double outdoorC, double groundC) =>
        outerWall.Neighbour == RcWall.Outdoors ? outdoorC : groundC;

    /// <summary>The terms of each node's equation that hold no node's temperature.</summary>
    private void FillSources(Span<double> sourcesW, ReadOnlySpan<RcDrive> drives, double outdoorC, double groundC)
    {
        for (var zone = 0; zone < _zones.Count; zone++)
        {
            var drive = drives[zone];
            sourcesW[AirNode(zone)] = (drive.AirWPerK * drive.AirInletC) + drive.GainW;
            sourcesW[WaterNode(zone)] = drive.WaterWPerK * drive.InletC;
        }

        for (var i = 0; i < _walls.Count; i++)
        {
            var wall = _walls[i];
            sourcesW[WallNode(i)] = wall.IsOuter ? wall.OutsideWPerK * BeyondC(wall, outdoorC, groundC) : 0;
        }
    }

    private void Advance(double dt, ReadOnlySpan<double> sourcesW, Span<double> rightSideW)
    {
        var nodes = NodeCount;
        for (var i = 0; i < nodes; i++)
            rightSideW[i] = (_capacitiesJPerK[i] / dt * _temperaturesC[i]) + sourcesW[i];
        for (var i = 0; i < nodes; i++)
            _temperaturesC[i] = Simd.Dot(rightSideW, _inverse.AsSpan(i * nodes, nodes));
    }

    private void CountLosses(double dt, ReadOnlySpan<RcDrive> drives, double outdoorC, double groundC)
    {
        for (var zone = 0; zone < _zones.Count; zone++)
            LostJ += dt * drives[zone].AirWPerK * (AirC(zone) - drives[zone].AirInletC);

        for (var i = 0; i < _walls.Count; i++)
        {
            var wall = _walls[i];
            if (wall.IsOuter)
                LostJ += dt * wall.OutsideWPerK * (_temperaturesC[WallNode(i)] - BeyondC(wall, outdoorC, groundC));
        }
    }

    /// <summary>Inverts C/dt + K, unless the substep and the flows are those of the last step.</summary>
    private void UpdateInverse(double dt, ReadOnlySpan<RcDrive> drives)
    {
        var isUnchanged = dt == _invertedForSeconds;
        for (var zone = 0; zone < _zones.Count; zone++)
        {
            var drive = drives[zone];
            isUnchanged &= _flowsWPerK[AirNode(zone)] == drive.AirWPerK;
            isUnchanged &= _flowsWPerK[WaterNode(zone)] == drive.WaterWPerK;
            _flowsWPerK[AirNode(zone)] = drive.AirWPerK;
            _flowsWPerK[WaterNode(zone)] = drive.WaterWPerK;
        }

        if (isUnchanged)
            return;

        _inverse = Invert(dt);
        _invertedForSeconds = dt;
    }

    private double[] Invert(double dt)
    {
        var diagonalWPerK = new double[NodeCount];
        for (var i = 0; i < diagonalWPerK.Length; i++)
            diagonalWPerK[i] = (_capacitiesJPerK[i] / dt) + _flowsWPerK[i];
        var matrix = Matrix<double>.Build.DenseOfDiagonalArray(diagonalWPerK);

        foreach (var (i, zone) in _zones.Index())
            Join(matrix, AirNode(i), WaterNode(i), zone.EmitterWPerK);

        foreach (var (i, wall) in _walls.Index())
        {
            var node = WallNode(i);
            Join(matrix, node, AirNode(wall.Zone), wall.InsideWPerK);
            if (wall.IsOuter)
                matrix[node, node] += wall.OutsideWPerK;
            else
                Join(matrix, node, AirNode(wall.Neighbour), wall.OutsideWPerK);
        }

        return matrix.Inverse().ToRowMajorArray();
    }

    /// <summary>Adds a conductance between two nodes to K.</summary>
    private static void Join(Matrix<double> matrix, int first, int second, double wPerK)
    {
        matrix[first, first] += wPerK;
        matrix[second, second] += wPerK;
        matrix[first, second] -= wPerK;
        matrix[second, first] -= wPerK;
    }
}
