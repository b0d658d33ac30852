namespace BuildingControl.Simulation.Scenarios;

/// <summary>Reads a scenario's <c>[[zone]]</c> tables: their settings, sensors and actuators.</summary>
internal sealed class ZoneTableReader(string path, Problems problems)
{
    /// <summary>The fields of the API's zone that are not keys of the table.</summary>
    private static readonly string[] SkippedFields =
    [
        "zone_id",
        "display_name",
        "status",
        "time_zone",
        "step_seconds",
        "currency",
    ];

    private static readonly SignalInfo[] ActuatorSignals =
    [
        SignalInfo.Of(Signal.WaterFlow),
        SignalInfo.Of(Signal.InletTemperature),
    ];

    public ScenarioZone Read(TomlSection section)
    {
        Dictionary<string, int> settingLines = [];
        var message = ReadSettings(section, settingLines);

        var sensorTable = section.Section("sensors");
        var actuatorTable = section.Section("actuators");
        var sensors = ReadConnections(sensorTable, SignalInfo.Named);
        var actuators = ReadConnections(actuatorTable, ActuatorSignals);
        var startModelPath = section.FilePath("start_model");
        var modelZone = section.Text(ScenarioZone.SetpointsKey);
        var fuel = MeteringReader.ReadFuel(section, MeteringReader.FuelKey);
        AddNeighbours(sensorTable, sensors);
        var otherHeat = sensorTable.Get(ScenarioZone.OtherHeatKey) is { } node
            ? ConnectionReader.Read(sensorTable, ScenarioZone.OtherHeatKey, node)
            : null;

        section.RefuseUnknownKeys();
        sensorTable.RefuseUnknownKeys();
        actuatorTable.RefuseUnknownKeys();
        return new ScenarioZone(section.Line, message, settingLines, sensors, actuators, startModelPath)
        {
            OtherHeat = otherHeat,
            SetpointsFrom = modelZone is null
                ? null
                : new Connection(section.LineOf(ScenarioZone.SetpointsKey), modelZone),
            Fuel = fuel,
        };
    }

    private V1.Zone ReadSettings(TomlSection section, Dictionary<string, int> lines)
    {
        var message = new V1.Zone { DisplayName = ReadName(section) };
        lines["display_name"] = section.LineOf("name");
        new MessageFiller(lines).Fill(message, section, SkippedFields);
        message.Controller = message.Controller.ToLowerInvariant();
        message.Model = message.Model.ToLowerInvariant();
        if (message.Shadow)
            section.Refuse("shadow", ScenarioCircuit.NoShadow);
        message.ClearShadow();
        return message;
    }

    private string ReadName(TomlSection section)
    {
        var name = section.Text("name") ?? "";
        var wasRefusedAsText = section.Get("name") is { Value: not string };
        if (string.IsNullOrWhiteSpace(name) && !wasRefusedAsText)
            problems.Add(path, section.Line, "this zone has no name. Add name = \"Living\", or the like.");
        return name;
    }

    private static Dictionary<Signal, Connection> ReadConnections(TomlSection table, IEnumerable<SignalInfo> signals)
    {
        Dictionary<Signal, Connection> connections = [];
        foreach (var info in signals)
        {
            if (table.Get(info.Name) is { } node)
                connections.Add(info.Signal, ConnectionReader.Read(table, info.Name, node));
        }

        return connections;
    }

    private static void AddNeighbours(TomlSection sensorTable, Dictionary<Signal, Connection> sensors)
    {
        if (sensorTable.Get(SignalInfo.NeighbourName) is not { } given)
            return;

        var neighbours = given.AsList();
        if (neighbours.Count > Measurement.MaxNeighbours)
            sensorTable.Refuse(SignalInfo.NeighbourName, $"a list of at most {Measurement.MaxNeighbours}");
        foreach (var (i, node) in neighbours.Take(Measurement.MaxNeighbours).Index())
            sensors[Signal.Neighbour + i] = ConnectionReader.Read(sensorTable, SignalInfo.NeighbourName, node);
    }
}
