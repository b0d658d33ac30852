using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Testing.ProvingGround;

/// <summary>One step of a trial.</summary>
internal readonly record struct TrialStep(double Days, double AirC, double LowerC, Measurement Sent, Decision Decision);

/// <summary>One house under one controller, and its figures by the true air temperature, learning included.</summary>
internal sealed class Trial
{
    public const int UsualDays = 28;

    private const double FirstWeekHours = 7 * 24;
    private const double TickHours = HousePhysics.TickSeconds / 3600.0;
    private const double JumpK = 10;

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

    public double Days => House.Hours / 24;

    public double HeatKwh { get; private set; }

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
        for (var step = 0; step < Math.Round(days * 86400 / Design.StepSeconds); step++)
            Step();
        return this;
    }

    private void Step()
    {
        var time = Design.Start.AddSeconds((double)_stepCount * Design.StepSeconds);
        var sent = Sensors(House.Report());
        var decision = Zone.Step(time, sent);
        Count(decision);
        Steps?.Add(new(Days, House.AirC, LowerC() ?? Zone.Settings.FrostLimitC, sent, decision));

        var opening = decision.WaterFlowKgPerS / Zone.Settings.MaxWaterFlowKgPerS;
        for (var tick = 0; tick < Design.StepSeconds / HousePhysics.TickSeconds; tick++)
        {
            var lowerC = LowerC();
            HeatKwh += House.Tick(opening, decision.InletTemperatureC) * TickHours / 1000;
            WarmKelvinHours += Math.Max(0, House.AirC - Design.SetpointC - 1) * TickHours;
            ColdKelvinHours += Math.Max(0, lowerC - House.AirC ?? 0) * TickHours;
            if (lowerC is not null && House.Hours > FirstWeekHours)
                ColdestC = Math.Min(ColdestC, House.AirC);
        }
    }

    /// <summary>The band's lower edge, or null while the room is empty.</summary>
    private double? LowerC()
    {
        var isSetBack = Design.Use == Use.NightSetback && House.Hours % 24 is >= 22 or < 6;
        return House.Exposure.PeopleIn ? Design.SetpointC - (isSetBack ? 4 : 0) - Zone.Settings.ComfortBandK : null;
    }

    private void Count(Decision decision)
    {
        var runs = decision.WaterFlowKgPerS > 0;
        var ran = _last.WaterFlowKgPerS > 0;
        Starts += runs && !ran ? 1 : 0;
        InletJumps += runs && ran && Math.Abs(decision.InletTemperatureC - _last.InletTemperatureC) > JumpK ? 1 : 0;
        _mpcSteps += decision.Mode == ControlMode.Mpc ? 1 : 0;
        Warnings |= decision.Warnings;
        _stepCount++;
        _last = decision;
    }
}
