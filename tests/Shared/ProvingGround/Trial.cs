using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Testing.ProvingGround;

/// <summary>One step of a trial.</summary>
internal readonly record struct TrialStep(double Days, double AirC, double LowerC, Measurement Sent, Decision Decision);

/// <summary>One house under one controller, and its figures by the true air temperature, learning included.</summary>
internal sealed class Trial
{
    public const int UsualDays = 28;

    private const double FirstWeekHours = 7 * TimeSpan.HoursPerDay;
    private const double TickHours = (double)HousePhysics.TickSeconds / TimeSpan.SecondsPerHour;
    private const double JumpK = 10;
    private const double WarmAboveSetpointK = 1;
    private const double WattsPerKilowatt = 1000;

    private double[]? _prices;
    private Decision _last;
    private int _stepCount;
    private int _mpcSteps;

    public Trial(HouseDesign design, ZoneSettings settings, int mostDays = UsualDays)
    {
        Design = design;
        House = new TrialHouse(design, mostDays);
        Zone = new ZoneController(settings);
    }

    public HouseDesign Design { get; }

    public TrialHouse House { get; }

    public ZoneController Zone { get; set; }

    /// <summary>What the controller gets in the place of the house's report.</summary>
    public Func<Measurement, Measurement> Sensors { get; set; } = m => m;

    /// <summary>Set it to a list to keep every step.</summary>
    public List<TrialStep>? Steps { get; init; }

    public double Days => House.Hours / TimeSpan.HoursPerDay;

    public double HeatKwh { get; private set; }

    /// <summary>The price at a time. The controller is sent the coming day's.</summary>
    public Func<DateTimeOffset, double>? PricePerKwh { get; init; }

    /// <summary>What the source and the circulation pump have taken.</summary>
    public double BoughtKwh { get; private set; }

    public double Cost { get; private set; }

    /// <summary>The same without the circulation pump.</summary>
    public double SourceCost { get; private set; }

    /// <summary>How far and how long the occupied room was below its band.</summary>
    public double ColdKelvinHours { get; private set; }

    /// <summary>How far and how long the room was more than a kelvin above its highest setpoint.</summary>
    public double WarmKelvinHours { get; private set; }

    /// <summary>The coldest that the occupied room was after the first week.</summary>
    public double ColdestC { get; private set; } = double.PositiveInfinity;

    public int Starts { get; private set; }

    public int InletJumps { get; private set; }

    public double MpcShare => (double)_mpcSteps / _stepCount;

    /// <summary>Every warning that any step had.</summary>
    public MeasurementWarnings Warnings { get; private set; }

    public Trial Run(double days)
    {
        var steps = Math.Round(days * TimeSpan.SecondsPerDay / Design.StepSeconds);
        for (var step = 0; step < steps; step++)
            Step();
        return this;
    }

    private void Step()
    {
        var time = Design.Start.AddSeconds((double)_stepCount * Design.StepSeconds);
        var sent = Sensors(House.Report());
        var decision = Zone.Step(time, sent, PricesFrom(time));
        Count(decision);
        Steps?.Add(new TrialStep(Days, House.AirC, LowerC() ?? Zone.Settings.FrostLimitC, sent, decision));

        var opening = decision.WaterFlowKgPerS / Zone.Settings.MaxWaterFlowKgPerS;
        for (var tick = 0; tick < Design.StepSeconds / HousePhysics.TickSeconds; tick++)
            Tick(opening, decision.InletTemperatureC);
    }

    private Forecast? PricesFrom(DateTimeOffset time)
    {
        if (PricePerKwh is null)
            return null;

        var intervalSeconds = Design.StepSeconds;
        _prices ??= new double[TimeSpan.SecondsPerDay / intervalSeconds];
        for (var i = 0; i < _prices.Length; i++)
            _prices[i] = PricePerKwh(time.AddSeconds((i + 0.5) * intervalSeconds));

        return new Forecast { IntervalSeconds = intervalSeconds, PricePerKwh = _prices };
    }

    private void Tick(double opening, double inletC)
    {
        var lowerEdgeC = LowerC();
        var pricePerKwh = PricePerKwh?.Invoke(Design.Start.AddHours(House.Hours + (TickHours / 2))) ?? 0;
        HeatKwh += House.Tick(opening, inletC) * TickHours / WattsPerKilowatt;
        BoughtKwh += House.BoughtW * TickHours / WattsPerKilowatt;
        Cost += pricePerKwh * House.BoughtW * TickHours / WattsPerKilowatt;
        SourceCost += pricePerKwh * House.SourceW * TickHours / WattsPerKilowatt;
        WarmKelvinHours += Math.Max(0, House.AirC - Design.SetpointC - WarmAboveSetpointK) * TickHours;
        if (lowerEdgeC is not { } lowerC)
            return;

        ColdKelvinHours += Math.Max(0, lowerC - House.AirC) * TickHours;
        if (House.Hours > FirstWeekHours)
            ColdestC = Math.Min(ColdestC, House.AirC);
    }

    /// <summary>The band's lower edge, or null while the room is empty.</summary>
    private double? LowerC() => Design.LowerC(House.Hours, House.Exposure.PeopleIn);

    private void Count(Decision decision)
    {
        var runs = decision.WaterFlowKgPerS > 0;
        var ran = _last.WaterFlowKgPerS > 0;
        var inletMoveK = Math.Abs(decision.InletTemperatureC - _last.InletTemperatureC);
        if (runs && !ran)
            Starts++;
        if (runs && ran && inletMoveK > JumpK)
            InletJumps++;
        if (decision.Mode == ControlMode.Mpc)
            _mpcSteps++;

        Warnings |= decision.Warnings;
        _stepCount++;
        _last = decision;
    }
}
