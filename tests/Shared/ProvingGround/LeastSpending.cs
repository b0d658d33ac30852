namespace BuildingControl.Testing.ProvingGround;

/// <summary>
/// The least heat or cost that a <see cref="KnownHouse"/> can have at a given cold. It shares no code with the
/// controller: a barrier method takes Newton steps by a Riccati recursion over the whole run, on the true equations.
/// </summary>
internal sealed class LeastSpending
{
    private const int N = KnownHouse.States;

    /// <summary>As shares of a step's usual cost. The last leaves an error of about 0.05 %.</summary>
    private static readonly double[] Barriers = [1e-1, 2e-2, 4e-3, 1e-3, 2e-4, 5e-5];

    private const int MostNewtonSteps = 200;
    private const int StepsPerLinearisation = 4;
    private const int MostHalvings = 20;
    private const int PriceRounds = 7;

    /// <summary>The price of a kelvin-hour is searched between these multiples of a step's usual cost.</summary>
    private const double LeastColdPrice = 0.02;

    private const double MostColdPrice = 200;

    private readonly KnownHouse _house;
    private readonly double[] _jacobians;
    private readonly double[] _gains;
    private double[] _path;
    private double[] _trial;
    private double _coldPrice;
    private double _barrier;

    private LeastSpending(KnownHouse house)
    {
        _house = house;
        _jacobians = new double[house.Steps * N * N];
        _gains = new double[house.Steps * N];
        _path = new double[(house.Steps + 1) * N];
        house.Start.CopyTo(_path, index: 0);
        for (var k = 0; k < house.Steps; k++)
            house.Advance(k, At(_path, k), house.TrickleW, At(_path, k + 1));

        _trial = [.. _path];
    }

    /// <summary>
    /// For 100 m². Each price of cold gives a lower bound, spent + price · (its cold − the cold allowed), and a
    /// bisection on the price finds the highest.
    /// </summary>
    public static double At(KnownHouse house, double coldKelvinHours)
    {
        var solver = new LeastSpending(house);
        var usualCost = house.UsualCost;
        var low = LeastColdPrice * usualCost;
        var high = MostColdPrice * usualCost;
        var bound = double.NegativeInfinity;
        for (var round = 0; round < PriceRounds; round++)
        {
            solver._coldPrice = Math.Sqrt(low * high);
            foreach (var barrier in round == 0 ? Barriers : Barriers[^3..])
                solver.Minimise(barrier * usualCost);

            var (spent, cold) = solver.Totals();
            bound = Math.Max(bound, spent + (solver._coldPrice * (cold - coldKelvinHours)));
            if (cold > coldKelvinHours)
                low = solver._coldPrice;
            else
                high = solver._coldPrice;
        }

        return bound;
    }

    private static Span<double> At(double[] path, int k) => path.AsSpan(k * N, N);

    private (double Spent, double ColdKelvinHours) Totals()
    {
        var steps = Enumerable.Range(0, _house.Steps).ToList();
        return (
            steps.Sum(k => _house.Spent(k, At(_path, k + 1))),
            steps.Sum(k => _house.ColdKelvinHours(k, At(_path, k + 1)))
        );
    }

    private void Minimise(double barrier)
    {
        _barrier = barrier;
        var cost = RollOut(length: 0);
        for (var iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            if (iteration % StepsPerLinearisation == 0)
                Linearise();

            var expectedGain = FindNewtonStep();
            if (expectedGain < 0.01 * barrier * _house.Steps || LineSearch(cost) is not { } better)
                return;

            cost = better;
            (_path, _trial) = (_trial, _path);
        }
    }

    private double? LineSearch(double cost)
    {
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            var trialCost = RollOut(Math.Pow(0.5, halvings));
            if (trialCost < cost)
                return trialCost;
        }

        return null;
    }

    /// <summary>
    /// Row i of a step's Jacobian is the end's change with state i. The last row is that with the heat.
    /// </summary>
    private void Linearise()
    {
        const double Probe = 1e-3;
        Span<double> moved = stackalloc double[N];
        for (var k = 0; k < _house.Steps; k++)
        {
            var end = At(_path, k + 1);
            for (var i = 0; i < N; i++)
            {
                At(_path, k).CopyTo(moved);
                moved[KnownHouse.Heat] = end[KnownHouse.Heat];
                moved[i] += Probe;
                var row = _jacobians.AsSpan(((k * N) + i) * N, N);
                _house.Advance(k, moved, moved[KnownHouse.Heat], row);
                for (var j = 0; j < N; j++)
                    row[j] = (row[j] - end[j]) / Probe;
            }
        }
    }

    /// <summary>
    /// The backward pass, with the cost to go as ½δᵀPδ + pᵀδ. A step's gains are the feedback on each of the house's
    /// states, and then the heat's own change. Returns the fall in cost that the quadratic model expects.
    /// </summary>
    private double FindNewtonStep()
    {
        const int U = KnownHouse.Heat;
        Span<double> p = stackalloc double[N];
        Span<double> bigP = stackalloc double[N * N];
        Span<double> q = stackalloc double[N];
        Span<double> bigQ = stackalloc double[N * N];
        var expectedGain = 0.0;
        for (var k = _house.Steps - 1; k >= 0; k--)
        {
            _house.Cost(k, At(_path, k + 1), _coldPrice, _barrier, new Derivatives(p, bigP));
            PullBack(_jacobians.AsSpan(k * N * N, N * N), p, bigP, q, bigQ);

            var gains = At(_gains, k);
            var bend = bigQ[(U * N) + U];
            gains[U] = -q[U] / bend;
            expectedGain += q[U] * q[U] / bend / 2;
            p.Clear();
            bigP.Clear();
            for (var i = 0; i < U; i++)
            {
                gains[i] = -bigQ[(U * N) + i] / bend;
                p[i] = q[i] + (gains[i] * q[U]);
                for (var j = 0; j < U; j++)
                    bigP[(i * N) + j] = bigQ[(i * N) + j] + (gains[i] * bigQ[(U * N) + j]);
            }
        }

        return expectedGain;
    }

    /// <summary>q = J·p and Q = J·P·Jᵀ.</summary>
    private static void PullBack(
        ReadOnlySpan<double> jacobian,
        ReadOnlySpan<double> p,
        ReadOnlySpan<double> bigP,
        Span<double> q,
        Span<double> bigQ
    )
    {
        Span<double> product = stackalloc double[N];
        for (var i = 0; i < N; i++)
        {
            var row = jacobian.Slice(i * N, N);
            q[i] = Dot(row, p);
            for (var j = 0; j < N; j++)
                product[j] = Dot(row, bigP.Slice(j * N, N));

            for (var j = 0; j <= i; j++)
                bigQ[(i * N) + j] = bigQ[(j * N) + i] = Dot(product, jacobian.Slice(j * N, N));
        }
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];

        return sum;
    }

    /// <summary>
    /// Runs the house with a part of the Newton step into the trial path. The cost is NaN past a limit.
    /// </summary>
    private double RollOut(double length)
    {
        var cost = 0.0;
        for (var k = 0; k < _house.Steps && !double.IsNaN(cost); k++)
        {
            var gains = At(_gains, k);
            var heatW = At(_path, k + 1)[KnownHouse.Heat] + (length * gains[KnownHouse.Heat]);
            for (var i = 0; i < KnownHouse.Heat; i++)
                heatW += gains[i] * (At(_trial, k)[i] - At(_path, k)[i]);

            _house.Advance(k, At(_trial, k), heatW, At(_trial, k + 1));
            cost += _house.Cost(k, At(_trial, k + 1), _coldPrice, _barrier, derivatives: default);
        }

        return cost;
    }
}
