using BuildingControl.Core.Planning;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Formats.Weather;

namespace BuildingControl.Simulation.House;

/// <summary>Variants of the built-in house.</summary>
/// <param name="MassFactor">On the heat capacity of its walls, ceilings and floors.</param>
/// <param name="LossFactor">On the conductance of its shell.</param>
/// <param name="StepSeconds">The time between its messages.</param>
internal sealed record HouseOptions(double MassFactor = 1, double LossFactor = 1, int StepSeconds = 300)
{
    /// <summary>Each storey's emitter. One that is not named has a heated floor.</summary>
    public IReadOnlyList<EmitterKind> Emitters { get; init; } = new EmitterKind[BuiltInHouse.Storeys.Count];
}

/// <summary>
/// A three-storey brick house of 80 m² a storey, with a family that keeps a weekly rhythm and airs in
/// bursts. A storey that nobody else controls keeps to its own thermostat.
/// </summary>
internal sealed class BuiltInHouse
{
    /// <summary>As an input, this leaves the storey to its own thermostat.</summary>
    public const double OwnThermostat = -1;

    public const double FullFlowKgPerS = 0.0787;

    private const double AirJPerK = 2e6;
    private const double GroundC = 12;
    private const double GlassTransmittance = 0.45;
    private const double PersonW = 100;

    private static readonly double[] OwnSetpointsC = [21, 19, 19];

    /// <summary>Each storey's windows: area, and the east and north parts of the way they face.</summary>
    private static readonly (double M2, double East, double North)[] Windows =
    [
        (7, 0, -1),
        (2, 1, 0),
        (2, -1, 0),
        (1.5, 0, 1),
    ];

    private readonly WeatherYear _weather;
    private readonly RcNetwork _network;
    private readonly int _stepSeconds;
    private readonly bool[] _ownValveOpen = new bool[Storeys.Count];

    /// <summary>Settles for two weeks before the start, on its own thermostats.</summary>
    public BuiltInHouse(HouseOptions options, WeatherYear weather, DateTime start)
    {
        var (mass, loss) = (options.MassFactor, options.LossFactor);
        RcWall[] walls =
        [
            .. Enumerable
                .Range(0, Storeys.Count)
                .SelectMany(z =>
                    new RcWall[]
                    {
                        new(z, RcWall.Outdoors, mass * 18e6, 380, loss * 26),
                        new(z, RcWall.Outdoors, 1e5, loss * 64, loss * 64), // Windows and leaks.
                    }
                ),
            new(0, RcWall.Ground, mass * 4e6, 60, loss * 35),
            new(0, 1, mass * 26e6, 360, 360),
            new(1, 2, mass * 26e6, 360, 360),
            new(2, RcWall.Outdoors, mass * 26e6, 360, loss * 15),
        ];
        (_weather, _stepSeconds) = (weather, options.StepSeconds);
        _network = new([.. options.Emitters.Select(emitter => Storey(emitter, mass))], walls, startC: 20);

        Span<double> idle = stackalloc double[2 * Storeys.Count];
        idle.Fill(OwnThermostat);
        for (var time = start.AddDays(-14); time < start; )
            Step(time = time.AddSeconds(_stepSeconds), idle);
    }

    public static IReadOnlyList<string> Storeys { get; } = ["Living", "Sleeping", "Attic"];

    /// <summary>What each storey's sensors read after the last step.</summary>
    public Measurement[] Readings { get; } = new Measurement[Storeys.Count];

    /// <summary>Simulates the step that ends at a local time.</summary>
    /// <param name="end">The step's end.</param>
    /// <param name="inputs">Flow and inlet temperature for each storey; below zero leaves it to the storey's own thermostat.</param>
    public void Step(DateTime end, ReadOnlySpan<double> inputs)
    {
        var middle = end.AddSeconds(-_stepSeconds / 2.0);
        var (weather, sun, solarW) = (_weather.At(middle), Sun.At(_weather.Site, middle), 0.0);
        foreach (var (m2, east, north) in Windows)
            solarW += GlassTransmittance * m2 * sun.OnWallWPerM2(weather, east, north);

        Span<RcDrive> drives = stackalloc RcDrive[Storeys.Count];
        for (var z = 0; z < drives.Length; z++)
        {
            _ownValveOpen[z] = _network.AirC(z) < OwnSetpointsC[z] + (_ownValveOpen[z] ? 0.1 : -0.1);
            var flow =
                inputs[2 * z] >= 0 ? Math.Min(inputs[2 * z], 10 * FullFlowKgPerS)
                : _ownValveOpen[z] ? FullFlowKgPerS
                : 0;
            var inletC =
                inputs[(2 * z) + 1] >= 0
                    ? Math.Min(inputs[(2 * z) + 1], 100)
                    : Thermostat.HeatingCurveC(OwnSetpointsC[z], weather.OutdoorC);
            var (people, airM3PerS) = UseOf(z, end);
            var internalW = (people * PersonW) + (z == 0 && people > 0 ? 250 : 40);
            drives[z] = new(
                flow * Physics.WaterJPerKgK,
                inletC,
                airM3PerS * Physics.AirJPerM3K,
                weather.OutdoorC,
                solarW + internalW
            );
            Readings[z] = new()
            {
                OutdoorTemperatureC = weather.OutdoorC,
                WaterFlowKgPerS = flow,
                InletTemperatureC = inletC,
                AirFlowM3PerS = airM3PerS,
                AirInletTemperatureC = weather.OutdoorC,
                SolarGainW = solarW,
                InternalGainW = internalW,
                Occupancy = people,
            };
        }

        _network.Step(_stepSeconds, drives, weather.OutdoorC, GroundC);
        for (var z = 0; z < drives.Length; z++)
            (Readings[z].ZoneTemperatureC, Readings[z].OutletTemperatureC) = (_network.AirC(z), _network.OutletC(z));
    }

    private static RcZone Storey(EmitterKind emitter, double massFactor) =>
        emitter switch
        {
            EmitterKind.Slab => new(AirJPerK, WaterJPerK: massFactor * 30e6, EmitterWPerK: 450),
            EmitterKind.Radiator => new(AirJPerK, WaterJPerK: 0.2e6, EmitterWPerK: 160),
            EmitterKind.FanCoil => new(AirJPerK, WaterJPerK: 0.04e6, EmitterWPerK: 160),
            _ => new(AirJPerK, WaterJPerK: massFactor * 7e6, EmitterWPerK: 520),
        };

    /// <summary>The mean over the step, so that a long step neither misses a burst of airing nor stretches it.</summary>
    private (double People, double AirM3PerS) UseOf(int storey, DateTime end)
    {
        var (samples, people, airM3PerS) = (Math.Max(1, _stepSeconds / 300), 0.0, 0.0);
        for (var i = 0; i < samples; i++)
        {
            var time = end.AddSeconds(-(i + 0.5) * _stepSeconds / samples);
            (people, airM3PerS) = (people + People(storey, time), airM3PerS + Airing(storey, time));
        }

        return (people / samples, airM3PerS / samples);
    }

    private static int People(int storey, DateTime time) =>
        (storey, time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday, time.TimeOfDay.TotalHours) switch
        {
            (0, false, >= 6.5 and < 8) => 3,
            (0, false, >= 16.5 and < 18) => 1,
            (0, false, >= 18 and < 22.5) => 3,
            (0, true, >= 8 and < 23) => 3,
            (1, false, < 6.5 or >= 22.5) or (1, true, < 8 or >= 23) => 3,
            (2, false, >= 9 and < 16) => 1,
            _ => 0,
        };

    private static double Airing(int storey, DateTime time) =>
        (storey, time.TimeOfDay.TotalHours) switch
        {
            (0, (>= 7.25 and < 7.5) or (>= 18.5 and < 19)) => 0.04,
            (0, >= 12.5 and < 12.75) => 0.02,
            (1, >= 8 and < 8.25) => 0.05,
            (2, >= 12 and < 12.25) => 0.03,
            _ => 0,
        };
}
