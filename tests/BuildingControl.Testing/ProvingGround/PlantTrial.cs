using BuildingControl.Core.Circuits;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Savings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Testing.ProvingGround;

/// <summary>What a plant has come to, by its true temperatures.</summary>
internal record struct PlantFigures(double HeatKwh, double Cost, double ColdKelvinHours);

/// <summary>
/// One plant with its circuit. In shadow mode the plant's own control runs it: the source's curve, and a thermostat in
/// each room that has a fitting.
/// </summary>
internal sealed class PlantTrial
{
    public const int StepSeconds = 300;

    private const double TickHours = (double)HousePhysics.TickSeconds / TimeSpan.SecondsPerHour;
    private const int TicksPerStep = StepSeconds / HousePhysics.TickSeconds;
    private const double TankC = 62;
    private const double TankW = 4000;
    private const double TankHours = 0.75;
    private const double ThermostatBandK = 2;

    private static readonly double[] TankStartHours = [6.5, 19];

    private readonly PlantDesign _design;
    private readonly List<ZoneSettings> _settings;
    private readonly ZoneInput[] _inputs;

    /// <summary>How much warmer than its room each head reads.</summary>
    private readonly double[] _headBiasK;

    private PlantFigures _figures;
    private double _electricityW;
    private bool _wasAtTank;

    public PlantTrial(PlantDesign design, int mostDays, string controller = "mpc", bool shadow = false)
    {
        var dice = new Dice(design.Seed);
        _design = design;
        _settings = [.. design.Rooms.Select(room => design.Zone(room, controller))];
        _inputs = new ZoneInput[_settings.Count];
        _headBiasK = [.. design.Rooms.Select(_ => dice.Between(-0.5, 2))];
        Houses = [.. design.Rooms.Select(room => new TrialHouse(room, mostDays))];
        var source = design.Source() with { Shadow = shadow };
        Circuit = new CircuitController(source, source.Join(_settings).Select(zone => new ZoneController(zone)));
    }

    public CircuitController Circuit { get; set; }

    public List<TrialHouse> Houses { get; }

    /// <summary>Each step, with an entry for each room.</summary>
    public List<RecordedStep[]> Past { get; } = [];

    /// <summary>What the circuit gets in the place of the plant's readings.</summary>
    public Func<SourceReadings, SourceReadings> Sensors { get; set; } = readings => readings;

    /// <summary>The surplus of solar power at each time, which earns nothing if it is fed in.</summary>
    public Func<DateTimeOffset, double>? SurplusW { get; init; }

    /// <summary>Whether the circuit is told of that surplus.</summary>
    public bool KnowsSurplus { get; init; } = true;

    public PlantFigures Figures => _figures;

    public long ControlBytes { get; private set; }

    /// <summary>Every warning that any room has had.</summary>
    public MeasurementWarnings Warnings =>
        Past.SelectMany(steps => steps).Aggregate(MeasurementWarnings.None, (all, step) => all | step.Answer.Warnings);

    private DateTimeOffset Now => _design.Rooms[0].Start.AddSeconds((double)Past.Count * StepSeconds);

    private double OutdoorC => Houses[0].Exposure.OutdoorC;

    public PlantTrial Run(double days)
    {
        for (var step = 0; step < Math.Round(days * TimeSpan.SecondsPerDay / StepSeconds); step++)
            Step();
        return this;
    }

    /// <summary>Ends shadow mode, and begins the figures anew.</summary>
    public PlantTrial TakeOver()
    {
        var source = Circuit.Settings with { Shadow = false };
        Circuit.Reconfigure(source);
        foreach (var (zone, settings) in Circuit.Zones.Zip(source.Join(_settings)))
            zone.Reconfigure(settings);
        return ClearFigures();
    }

    public PlantTrial ClearFigures()
    {
        _figures = default;
        return this;
    }

    /// <summary>The most times in any 24 hours of control that something in a room's answers has changed.</summary>
    public int MostChangesInADay<T>(int room, Func<Decision, T> part)
    {
        var answers = Past.Select(steps => steps[room].Answer).Where(answer => !answer.Shadow).Select(part).ToList();
        var changes = Enumerable.Range(1, answers.Count - 1).Where(k => !Equals(answers[k], answers[k - 1])).ToList();
        var daySteps = TimeSpan.SecondsPerDay / StepSeconds;
        return changes.Select(first => changes.Count(k => k >= first && k < first + daySteps)).DefaultIfEmpty().Max();
    }

    /// <summary>What the source is told, of which each change wears it.</summary>
    public static double SettingOf(Decision answer) =>
        answer.CurveOffsetK
        ?? (
            answer.SgReady == SgReadyState.None ? answer.InletTemperatureC
            : answer.SgReady == SgReadyState.Boost ? 1
            : 0
        );

    /// <summary>Electricity is dear in the morning and the evening. A boiler's fuel has one price.</summary>
    private double PricePerKwh(DateTimeOffset time) =>
        _design.HeatPump is null ? 0.1 : 0.25 + (0.05 * Math.Cos(4 * Math.PI * (time.Hour - 7) / TimeSpan.HoursPerDay));

    private void Step()
    {
        var time = Now;
        var reports = Houses.ConvertAll(house => house.Report());
        var readings = Sensors(ReadingsOf(reports));
        var forecast = time.Minute == 0 ? ForecastFrom(time) : null;
        for (var i = 0; i < _inputs.Length; i++)
            _inputs[i] = new ZoneInput(RoomsOwn(reports[i], readings), forecast);

        var bytesBefore = GC.GetAllocatedBytesForCurrentThread();
        Circuit.Step(time.ToUnixTimeSeconds(), _inputs, readings);
        ControlBytes += GC.GetAllocatedBytesForCurrentThread() - bytesBefore;
        Past.Add([.. Circuit.Zones.Select((zone, i) => Record(zone, _inputs[i], time))]);

        var hour = time.TimeOfDay.TotalHours;
        _wasAtTank = _design.HasTank && TankStartHours.Any(start => hour >= start && hour < start + TankHours);
        _electricityW = 0;
        for (var tick = 0; tick < TicksPerStep; tick++)
            Tick(time);
    }

    private RecordedStep Record(ZoneController zone, ZoneInput input, DateTimeOffset time)
    {
        var unixSeconds = time.ToUnixTimeSeconds();
        return new RecordedStep(
            unixSeconds,
            input.Measurement,
            zone.Schedule.Before(unixSeconds, null),
            zone.LastDecision
        )
        {
            PricePerKwh = PricePerKwh(time),
            SourceState = Circuit.SourceState,
        };
    }

    private Forecast ForecastFrom(DateTimeOffset time)
    {
        var hours = Enumerable.Range(0, TimeSpan.HoursPerDay + 1).Select(hour => time.AddHours(hour)).ToList();
        return new Forecast
        {
            IntervalSeconds = (int)TimeSpan.SecondsPerHour,
            PricePerKwh = hours.ConvertAll(PricePerKwh),
            SurplusPowerW = SurplusW is not null && KnowsSurplus ? [.. hours.Select(SurplusW)] : [],
        };
    }

    /// <summary>The sensors sit before the diverter valve, so they measure the tank's water too.</summary>
    private SourceReadings ReadingsOf(List<Measurement> reports)
    {
        var flowKgPerS = reports.Sum(report => report.WaterFlowKgPerS);
        var heatW = reports.Sum(report => report.DeliveredHeatW);
        var state = _wasAtTank ? SourceState.HotWater : SourceState.Rooms;
        return new SourceReadings
        {
            InletC = _wasAtTank ? TankC : reports.MaxBy(report => report.WaterFlowKgPerS).InletTemperatureC,
            FlowKgPerS = _design.HasMeter ? flowKgPerS : null,
            HeatW = _design.HasMeter ? (_wasAtTank ? TankW : heatW) : null,
            ElectricityW = _design.HeatPump is { IsMetered: true } ? _electricityW : null,
            State = _design.TellsState ? state : SourceState.Unknown,
        };
    }

    private static Measurement RoomsOwn(Measurement report, SourceReadings readings) =>
        report with
        {
            WaterFlowKgPerS = null,
            OutletTemperatureC = null,
            InletTemperatureC = readings.InletC,
            ElectricityW = readings.ElectricityW,
        };

    private void Tick(DateTimeOffset time)
    {
        var first = Circuit.Zones[0].LastDecision;
        var inletC = InletC(first);
        var isBlocked = first is { Shadow: false, SgReady: SgReadyState.Blocked };
        var pumpRuns = first.Shadow || first.SgReady != SgReadyState.None || Circuit.PumpOn;
        var heatW = 0.0;
        foreach (var (i, house) in Houses.Index())
        {
            var lowerC = _design.Rooms[i].LowerC(house.Hours, house.Exposure.PeopleIn);
            house.SourceFails = _wasAtTank || isBlocked || !pumpRuns;
            heatW += house.Tick(Opening(i), inletC);
            _figures.ColdKelvinHours += Math.Max(0, (lowerC - house.AirC) ?? 0) * TickHours / Houses.Count;
        }

        var boughtW = _design.Size * _design.HeatPump?.ElectricityW(heatW / _design.Size, inletC, OutdoorC) ?? heatW;
        _electricityW += (_wasAtTank ? TankW / 2 : boughtW) / TicksPerStep;
        _figures.HeatKwh += heatW * TickHours / 1000;
        _figures.Cost += Math.Max(0, boughtW - (SurplusW?.Invoke(time) ?? 0)) * TickHours / 1000 * PricePerKwh(time);
    }

    private double InletC(Decision answer)
    {
        var curveC = _design.CurveC(OutdoorC);
        return answer switch
        {
            { Shadow: true } => curveC,
            { CurveOffsetK: { } offsetK } => curveC + offsetK,
            { SgReady: SgReadyState.None } => answer.InletTemperatureC,
            _ => curveC + (answer.SgReady == SgReadyState.Boost ? PlantDesign.OffsetK : 0),
        };
    }

    private double Opening(int room)
    {
        var answer = Circuit.Zones[room].LastDecision;
        var setpointC = _design.Rooms[room].SetpointC;
        var airC = Houses[room].AirC;
        return _design.Fitting switch
        {
            RoomFitting.Nothing => 1,
            RoomFitting.OwnThermostats => Throttled(setpointC + 1),
            _ when answer.Shadow => Throttled(setpointC),
            RoomFitting.Heads => Throttled(answer.TargetTemperatureC!.Value - _headBiasK[room]),
            _ => answer.WaterFlowKgPerS / _settings[room].MaxWaterFlowKgPerS,
        };

        double Throttled(double halfOpenC) => Math.Clamp(0.5 + ((halfOpenC - airC) / ThermostatBandK), 0, 1);
    }
}
