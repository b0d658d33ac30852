using System.Globalization;

namespace BuildingControl.Core.Signals;

/// <summary>A signal's name in protos, scenarios and CSV headers, and the values it can physically take.</summary>
internal sealed record SignalInfo(Signal Signal, string Name, string Unit, double Min, double Max)
{
    public const string NeighbourName = "neighbour_temperature_c";

    /// <summary>Every signal but the neighbours, in the order of <see cref="Signals.Signal"/>.</summary>
    public static IReadOnlyList<SignalInfo> Named { get; } =
    [
        new(Signal.ZoneTemperature, "zone_temperature_c", "°C", Min: -50, Max: 80),
        new(Signal.OutdoorTemperature, "outdoor_temperature_c", "°C", Min: -90, Max: 70),
        new(Signal.WaterFlow, "water_flow_kg_per_s", "kg/s", Min: 0, Max: 100),
        new(Signal.InletTemperature, "inlet_temperature_c", "°C", Min: -30, Max: 130),
        new(Signal.OutletTemperature, "outlet_temperature_c", "°C", Min: -30, Max: 130),
        new(Signal.AirFlow, "air_flow_m3_per_s", "m³/s", Min: 0, Max: 1000),
        new(Signal.AirInletTemperature, "air_inlet_temperature_c", "°C", Min: -90, Max: 100),
        new(Signal.SolarGain, "solar_gain_w", "W", Min: -100, Max: 1e7),
        new(Signal.InternalGain, "internal_gain_w", "W", Min: -100, Max: 1e7),
        new(Signal.Heat, "heat_w", "W", Min: -1e7, Max: 1e7),
        new(Signal.Occupancy, "occupancy", "people", Min: 0, Max: 1e5),
        new(Signal.Electricity, "electricity_w", "W", Min: 0, Max: 1e7),
    ];

    private static readonly SignalInfo[] All =
    [
        .. Named,
        .. Enumerable
            .Range(0, Measurement.MaxNeighbours)
            .Select(j => new SignalInfo(Signal.Neighbour + j, NeighbourName, "°C", Min: -90, Max: 80)),
    ];

    /// <summary>Every name once, with the zone temperature's first.</summary>
    public static IEnumerable<string> Names => All.Select(info => info.Name).Distinct();

    public static SignalInfo Of(Signal signal) => All[(int)signal];

    public static SignalInfo? Find(string name) =>
        Array.Find(All, info => info.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public bool Allows(double value) => value >= Min && value <= Max;

    public string Complaint(double value) =>
        string.Create(CultureInfo.InvariantCulture, $"is {value:G6}, but must be a number from {Min} to {Max} {Unit}");
}
