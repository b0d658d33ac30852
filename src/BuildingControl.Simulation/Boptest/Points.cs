using System.Text.Json.Nodes;

namespace BuildingControl.Simulation.Boptest;

/// <summary>A signal under BOPTEST's kind of name, in SI units.</summary>
internal record Point(string Name, string? Unit, string Description)
{
    public const double ZeroCelsiusK = 273.15;

    /// <summary>What turns the value in our units into this one.</summary>
    public double Offset => Unit == "K" ? ZeroCelsiusK : 0;

    public virtual JsonObject Describe() =>
        new()
        {
            [nameof(Unit)] = Unit,
            [nameof(Description)] = Description,
            ["Minimum"] = null,
            ["Maximum"] = null,
        };
}

/// <summary>An input that a zone drives. Its limits are in our units.</summary>
internal sealed record InputPoint(string Block, string Unit, string Description, Wire Wire, double Min, double Max)
    : Point($"{Block}_u", Unit, Description)
{
    public Point Activation => new($"{Block}_activate", Unit: null, $"Activation for {Description}");

    public override JsonObject Describe()
    {
        var json = base.Describe();
        json["Minimum"] = Min + Offset;
        json["Maximum"] = Max + Offset;
        return json;
    }
}

internal sealed record SensorPoint(string Name, string Unit, string Description, int Zone, Signal Signal)
    : Point(Name, Unit, Description);

/// <summary>A scenario's zones, sensors and actuators as BOPTEST's points.</summary>
internal sealed class Points
{
    private static readonly Dictionary<Signal, (string Name, string Unit, string Description)> Kinds = new()
    {
        [Signal.ZoneTemperature] = ("TZon", "K", "Zone air temperature"),
        [Signal.OutdoorTemperature] = ("TOut", "K", "Outdoor air temperature"),
        [Signal.WaterFlow] = ("Flow", "kg/s", "Water flow"),
        [Signal.InletTemperature] = ("TSup", "K", "Supply water temperature"),
        [Signal.OutletTemperature] = ("TRet", "K", "Return water temperature"),
        [Signal.AirFlow] = ("AirFlow", "m3/s", "Ventilation air flow"),
        [Signal.AirInletTemperature] = ("TAirSup", "K", "Ventilation air temperature"),
        [Signal.SolarGain] = ("QSol", "W", "Solar gain"),
        [Signal.InternalGain] = ("QInt", "W", "Internal gain"),
        [Signal.Heat] = ("QHea", "W", "Heat delivered"),
        [Signal.Occupancy] = ("Occ", "1", "People present"),
        [Signal.Electricity] = ("PHeaPum", "W", "Electricity of the heat pump"),
    };

    public Points(RunSetup setup)
    {
        foreach (var (i, zone) in setup.Zones.Index())
        {
            var id = string.Concat(zone.Name.Where(char.IsAsciiLetterOrDigit));
            while (id.Length == 0 || ZoneIds.Contains(id))
                id += $"Z{i + 1}";
            ZoneIds.Add(id);

            foreach (var signal in zone.Wires.Sensors.Select(wire => wire.Signal).Order())
                Sensors.Add(SensorOf(signal, id, zone, i));

            var limits = zone.Settings;
            AddInput(zone.Wires.Flow, id, zone, min: 0, limits.MaxWaterFlowKgPerS);
            if (zone.Wires.Inlet is { } inlet)
                AddInput(inlet, id, zone, limits.MinInletTemperatureC, limits.MaxInletTemperatureC);
        }
    }

    /// <summary>Each zone's name, in letters and digits.</summary>
    public List<string> ZoneIds { get; } = [];

    public List<InputPoint> Inputs { get; } = [];

    public List<SensorPoint> Sensors { get; } = [];

    public static JsonObject Describe(IEnumerable<Point> points) =>
        new(points.Select(point => KeyValuePair.Create(point.Name, (JsonNode?)point.Describe())));

    private static SensorPoint SensorOf(Signal signal, string zoneId, ZoneSetup zone, int index)
    {
        var neighbour = ($"TNei{signal - Signal.Neighbour + 1}", "K", "A neighbour's air temperature");
        var (name, unit, description) = Kinds.GetValueOrDefault(signal, neighbour);
        return new SensorPoint($"rea{zoneId}{name}_y", unit, $"{description}, {zone.Name}", index, signal);
    }

    /// <summary>One that zones share has the first one's name, and the limits that suit them all.</summary>
    private void AddInput(Wire wire, string zoneId, ZoneSetup zone, double min, double max)
    {
        var shared = Inputs.FindIndex(input => input.Wire.Index == wire.Index);
        if (shared >= 0)
        {
            var most = Math.Min(max, Inputs[shared].Max);
            Inputs[shared] = Inputs[shared] with
            {
                Min = Math.Min(most, Math.Max(min, Inputs[shared].Min)),
                Max = most,
            };
            return;
        }

        var (name, unit, description) = Kinds[wire.Signal];
        Inputs.Add(new InputPoint($"ove{zoneId}{name}", unit, $"{description}, {zone.Name}", wire, min, max));
    }
}
