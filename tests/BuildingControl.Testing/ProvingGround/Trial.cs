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
    private const int PriceHours = 25;
    private const int WeatherHours = 73;
    private const double JumpK = 10;
    private const double WarmAboveSetpointK = 1;
    private const double WattsPerKilowatt = 1000;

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

    /// <summary>
    /// Whether the first step restarts the clock, as a zone needs that has been through another trial.
    /// </summary>
    public bool RestartsClock { get; init; }

    /// <summary>Set it to a list to keep every step.</summary>
    public List<TrialStep>? Steps { get; init; }

    public double Days => House.Hours / TimeSpan.HoursPerDay;

    public double HeatKwh { get; private set; }

    /// <summary>Whether the controller is sent the true weather of the coming three days.</summary>
    public bool KnowsWeather { get; init; }

    /// <summary>The price of each hour. The controller is sent the coming day's.</summary>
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
        var decision = Zone.Step(time, sent, ForecastFrom(time), restartClock: RestartsClock && _stepCount == 0);
        Count(decision);
        Steps?.Add(new TrialStep(Days, House.AirC, LowerC() ?? Zone.Settings.FrostLimitC, sent, decision));

        var opening = decision.WaterFlowKgPerS / Zone.Settings.MaxWaterFlowKgPerS;
        for (var tick = 0; tick < Design.StepSeconds / HousePhysics.TickSeconds; tick++)
            Tick(opening, decision.InletTemperatureC);
    }

    /// <summary>The caller's forecast, which is sent once an hour.</summary>
    private Forecast? ForecastFrom(DateTimeOffset time)
    {
        if (time.Minute != 0 || (PricePerKwh is null && !KnowsWeather))
            return null;

        var hours = Enumerable.Range(0, KnowsWeather ? WeatherHours : 0).ToList();
        var weather = hours.ConvertAll(hour => House.WeatherAt(House.Hours + hour + 0.5));
        return new Forecast
        {
            IntervalSeconds = (int)TimeSpan.SecondsPerHour,
            PricePerKwh = PricePerKwh is null ? [] : [.. Enumerable.Range(0, PriceHours).Select(PriceIn)],
            OutdoorTemperatureC = weather.ConvertAll(hour => hour.OutdoorC),
            SolarGainW = weather.ConvertAll(hour => Design.Size * hour.SunW),
        };

        double PriceIn(int hour) => PricePerKwh(time.AddHours(hour + 0.5));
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
