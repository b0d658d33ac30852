namespace BuildingControl.Testing.ProvingGround;

/// <summary>
/// A house of the proving ground with its equations and its future known, in steps of ten minutes. Any heat is allowed
/// that the source and the emitter can deliver, with no pulses, delays, cycling or circulation pump. The state is the
/// house's own, and then the heat of the step that led to it.
/// </summary>
internal sealed class KnownHouse
{
    public const int States = HousePhysics.StateCount + 1;
    public const int Heat = States - 1;

    private const int TicksPerStep = 10;
    private const double TickHours = (double)HousePhysics.TickSeconds / TimeSpan.SecondsPerHour;
    private const double StepHours = TicksPerStep * TickHours;
    private const double KwhPerW = StepHours / 1000;

    /// <summary>A barrier needs room, so even a blocked source may give this share of the design heat.</summary>
    private const double TrickleShare = 1e-3;

    private readonly HouseDesign _design;
    private readonly HousePhysics _physics;
    private readonly Exposure[] _exposures;
    private readonly Stage[] _stages;
    private readonly double _hottestC;
    private readonly double _waterWPerK;

    public KnownHouse(HouseDesign design, int days, Func<DateTimeOffset, double>? pricePerKwh)
    {
        var surroundings = new Surroundings(design, days);
        var ticks = days * (int)TimeSpan.MinutesPerDay;
        _design = design;
        _exposures = [.. Enumerable.Range(0, ticks + 1).Select(tick => surroundings.At(tick * TickHours))];
        _physics = new HousePhysics(design, _exposures[0].OutdoorC);
        _physics.Save(Start);
        _hottestC = design.SuppliedC(design.Settings("mpc").MaxInletTemperatureC);
        _waterWPerK = _physics.WaterWPerK(design.FullFlowKgPerS);
        _stages = [.. Enumerable.Range(0, ticks / TicksPerStep).Select(step => StageOf(step, pricePerKwh))];
    }

    public int Steps => _stages.Length;

    public double[] Start { get; } = new double[States];

    /// <summary>A heat that is allowed in every step.</summary>
    public double TrickleW => TrickleShare * _design.DesignHeatW / 2;

    /// <summary>What a step of the design heat costs, about.</summary>
    public double UsualCost => _stages.Average(stage => Math.Abs(stage.PricePerKwh)) * _design.DesignHeatW * KwhPerW;

    public void Advance(int step, ReadOnlySpan<double> state, double heatW, Span<double> next)
    {
        _physics.Restore(state);
        for (var tick = 0; tick < TicksPerStep; tick++)
            _physics.Tick(heatW, _exposures[(step * TicksPerStep) + tick]);

        _physics.Save(next);
        next[Heat] = heatW;
    }

    /// <summary>The step's heat, or with prices its cost, for 100 m².</summary>
    public double Spent(int step, ReadOnlySpan<double> end) =>
        _stages[step].PricePerKwh * KwhPerW * end[Heat] * EnergyPerHeat(step, InletC(end));

    public double ColdKelvinHours(int step, ReadOnlySpan<double> end) =>
        _stages[step].OccupiedHours * Math.Max(0, _stages[step].LowerC - end[HousePhysics.AirState]);

    /// <summary>What is spent, the cold at its price, and logarithmic barriers. It is NaN outside the limits.</summary>
    public double Cost(
        int step,
        ReadOnlySpan<double> end,
        double pricePerKelvinHour,
        double barrier,
        Derivatives derivatives
    )
    {
        var stage = _stages[step];
        var heatW = end[Heat];
        var spareW = stage.MostW - heatW;
        var spareK = _hottestC - InletC(end);
        derivatives.Add(-barrier / heatW, barrier / (heatW * heatW), Heat);
        derivatives.Add(barrier / spareW, barrier / (spareW * spareW), Heat);
        derivatives.Add(barrier / spareK, barrier / (spareK * spareK), HousePhysics.CoreState, Heat, 1 / _waterWPerK);
        if (heatW <= 0 || spareW <= 0 || spareK <= 0)
            return double.NaN;

        if (derivatives.AreWanted)
            AddDerivativesOfSpent(step, end, derivatives);

        var ofCold = stage.OccupiedHours > 0 ? SmoothedCold(stage, end, pricePerKelvinHour, barrier, derivatives) : 0;
        return Spent(step, end) + ofCold - (barrier * Math.Log(heatW * spareW * spareK));
    }

    /// <summary>The least of price · s − barrier · (ln s + ln(s − lack)) over the slack s.</summary>
    private static double SmoothedCold(
        Stage stage,
        ReadOnlySpan<double> end,
        double pricePerKelvinHour,
        double barrier,
        Derivatives derivatives
    )
    {
        var price = pricePerKelvinHour * stage.OccupiedHours;
        var halfLackK = (stage.LowerC - end[HousePhysics.AirState]) / 2;
        var widthK = barrier / price;
        var root = double.Hypot(halfLackK, widthK);
        var slackK = widthK + root + halfLackK;
        var clearK = widthK + root - halfLackK;
        derivatives.Add(-barrier / clearK, barrier / ((slackK * slackK) + (clearK * clearK)), HousePhysics.AirState);
        return (price * slackK) - (barrier * Math.Log(slackK * clearK));
    }

    /// <summary>Of the Hessian only the heat's own term is kept, since the rest is not convex.</summary>
    private void AddDerivativesOfSpent(int step, ReadOnlySpan<double> end, Derivatives derivatives)
    {
        const double ProbeK = 0.01;
        var price = _stages[step].PricePerKwh * KwhPerW;
        var perHeat = EnergyPerHeat(step, InletC(end));
        var perHeatK = (EnergyPerHeat(step, InletC(end) + ProbeK) - perHeat) / ProbeK;
        derivatives.Add(price * perHeat, Math.Max(0, 2 * price * perHeatK / _waterWPerK), Heat);
        derivatives.Add(price * perHeatK * end[Heat], bend: 0, HousePhysics.CoreState, Heat, 1 / _waterWPerK);
    }

    private double InletC(ReadOnlySpan<double> end) => end[HousePhysics.CoreState] + (end[Heat] / _waterWPerK);

    private double EnergyPerHeat(int step, double inletC) =>
        1 / _design.HeatPump?.Cop(inletC, _exposures[step * TicksPerStep].OutdoorC) ?? 1;

    /// <summary>The air at a step's end stands for the half steps around it.</summary>
    private Stage StageOf(int step, Func<DateTimeOffset, double>? pricePerKwh)
    {
        var endTick = (step + 1) * TicksPerStep;
        var around = Enumerable
            .Range(endTick - (TicksPerStep / 2), TicksPerStep)
            .Where(tick => tick < _exposures.Length);
        var limitsC = around
            .Select(tick => _design.LowerC(tick * TickHours, _exposures[tick].PeopleIn))
            .OfType<double>()
            .ToList();
        var lowerC = limitsC.DefaultIfEmpty().Max();
        var middleHours = (step + 0.5) * StepHours;

        // The source's limit is the emitter's where it has none of its own.
        var ofSourceW = _design.MostHeatW(middleHours, _design.DesignInletC, _exposures[endTick].OutdoorC);
        var mostW = Math.Clamp(ofSourceW, TrickleShare * _design.DesignHeatW, _waterWPerK * _hottestC);
        return new Stage(
            lowerC,
            TickHours * limitsC.Count(limitC => limitC == lowerC),
            mostW,
            pricePerKwh?.Invoke(_design.Start.AddHours(middleHours)) ?? 1
        );
    }

    private readonly record struct Stage(double LowerC, double OccupiedHours, double MostW, double PricePerKwh);
}
