namespace BuildingControl.Simulation.House;

/// <summary>
/// A three-storey brick house of 80 m² a storey, with a family that keeps a weekly rhythm and airs in
/// bursts. A storey that nobody else controls keeps to its own thermostat.
/// </summary>
internal sealed class BuiltInHouse
{
    /// <summary>As an input, this leaves the storey to its own thermostat.</summary>
    public const double OwnThermostat = -1;

    public const double FullFlowKgPerS = 0.0787;
    public const double StoreyM2 = 80;

    private const int InputsPerStorey = 2;
    private const double MaxFlowKgPerS = 10 * FullFlowKgPerS;
    private const double MaxInletC = 100;
    private const double OwnHysteresisK = 0.1;
    private const double GroundC = 12;
    private const double StartC = 20;
    private const int SettlingDays = 14;

    private static readonly double[] OwnSetpointsC = [21, 19, 19];

    private readonly WeatherYear _weather;
    private readonly RcNetwork _network;
    private readonly int _stepSeconds;
    private readonly double? _maxHeatW;
    private readonly bool[] _ownValveOpen = new bool[Storeys.Count];

    /// <summary>Settles for two weeks before the start, on its own thermostats.</summary>
    public BuiltInHouse(HouseOptions options, WeatherYear weather, DateTime start)
    {
        _weather = weather;
        _stepSeconds = options.StepSeconds;
        _maxHeatW = options.MaxHeatW;
        _network = HouseFabric.Build(options, StartC);
        SettleUntil(start);
    }

    public static IReadOnlyList<string> Storeys { get; } = ["Living", "Sleeping", "Attic"];

    /// <summary>What each storey's sensors read after the last step.</summary>
    public Measurement[] Readings { get; } = new Measurement[Storeys.Count];

    /// <summary>The index of a storey's water flow among the inputs.</summary>
    public static int FlowInput(int storey) => InputsPerStorey * storey;

    /// <summary>The index of a storey's inlet temperature among the inputs.</summary>
    public static int InletInput(int storey) => FlowInput(storey) + 1;

    /// <summary>Simulates the step that ends at a local time.</summary>
    /// <param name="end">The step's end.</param>
    /// <param name="inputs">
    /// Flow and inlet temperature for each storey; below zero leaves it to the storey's own thermostat.
    /// </param>
    public void Step(DateTime end, ReadOnlySpan<double> inputs)
    {
        var middle = end.AddSeconds(-_stepSeconds / 2.0);
        var weather = _weather.At(middle);
        var outdoorC = weather.OutdoorC;
        var solarW = HouseFabric.SolarGainW(weather, Sun.At(_weather.Site, middle));

        var sharedC = _maxHeatW is { } maxHeatW ? SharedInletC(inputs, maxHeatW) : null;
        Span<RcDrive> drives = stackalloc RcDrive[Storeys.Count];
        for (var storey = 0; storey < drives.Length; storey++)
        {
            SwitchOwnThermostat(storey);
            var flowKgPerS = FlowKgPerS(storey, inputs[FlowInput(storey)]);
            var inletC = InletC(storey, inputs[InletInput(storey)], outdoorC);
            if (inputs[FlowInput(storey)] >= 0)
                inletC = sharedC ?? inletC;

            var use = Household.UseOf(storey, end, _stepSeconds);
            drives[storey] = new RcDrive(
                WaterWPerK: flowKgPerS * Physics.WaterJPerKgK,
                InletC: inletC,
                AirWPerK: use.AirM3PerS * Physics.AirJPerM3K,
                AirInletC: outdoorC,
                GainW: solarW + use.InternalGainW
            );
            Readings[storey] = new Measurement
            {
                OutdoorTemperatureC = outdoorC,
                WaterFlowKgPerS = flowKgPerS,
                InletTemperatureC = inletC,
                AirFlowM3PerS = use.AirM3PerS,
                AirInletTemperatureC = outdoorC,
                SolarGainW = solarW,
                InternalGainW = use.InternalGainW,
                Occupancy = use.People,
            };
        }

        _network.Step(_stepSeconds, drives, outdoorC, GroundC);
        for (var storey = 0; storey < drives.Length; storey++)
        {
            Readings[storey].ZoneTemperatureC = _network.AirC(storey);
            Readings[storey].OutletTemperatureC = _network.OutletC(storey);
        }
    }

    /// <summary>
    /// The hottest water that an open valve asks for, as far as the source can heat what returns. Null if none asks.
    /// </summary>
    private double? SharedInletC(ReadOnlySpan<double> inputs, double maxHeatW)
    {
        var askedC = OwnThermostat;
        var waterWPerK = 0.0;
        var returnedW = 0.0;
        for (var storey = 0; storey < Storeys.Count; storey++)
        {
            var ofStoreyWPerK = Math.Clamp(inputs[FlowInput(storey)], 0, MaxFlowKgPerS) * Physics.WaterJPerKgK;
            waterWPerK += ofStoreyWPerK;
            returnedW += ofStoreyWPerK * _network.OutletC(storey);
            if (ofStoreyWPerK > 0)
                askedC = Math.Max(askedC, Math.Min(inputs[InletInput(storey)], MaxInletC));
        }

        return askedC >= 0 ? Math.Min(askedC, (maxHeatW + returnedW) / waterWPerK) : null;
    }

    private void SettleUntil(DateTime start)
    {
        Span<double> inputs = stackalloc double[InputsPerStorey * Storeys.Count];
        inputs.Fill(OwnThermostat);
        var time = start.AddDays(-SettlingDays);
        while (time < start)
        {
            time = time.AddSeconds(_stepSeconds);
            Step(time, inputs);
        }
    }

    private void SwitchOwnThermostat(int storey)
    {
        var marginK = _ownValveOpen[storey] ? OwnHysteresisK : -OwnHysteresisK;
        _ownValveOpen[storey] = _network.AirC(storey) < OwnSetpointsC[storey] + marginK;
    }

    private double FlowKgPerS(int storey, double askedKgPerS)
    {
        if (askedKgPerS >= 0)
            return Math.Min(askedKgPerS, MaxFlowKgPerS);
        return _ownValveOpen[storey] ? FullFlowKgPerS : 0;
    }

    private static double InletC(int storey, double askedC, double outdoorC)
    {
        if (askedC >= 0)
            return Math.Min(askedC, MaxInletC);
        return HeatingCurve.PapersC(OwnSetpointsC[storey], outdoorC);
    }
}
