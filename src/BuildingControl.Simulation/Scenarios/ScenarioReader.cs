using System.Globalization;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Formats.Dates;
using BuildingControl.Formats.Weather;
using BuildingControl.Input;
using BuildingControl.Simulation.House;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Reads <c>scenario.toml</c>, and goes on past each mistake to find the rest.</summary>
internal sealed class ScenarioReader(string path, Problems problems)
{
    private const int MaxMegabytes = 1;
    private const int MaxZones = 200;

    /// <summary>Null if the file is too broken to check further.</summary>
    public static Scenario? Read(string path, Problems problems)
    {
        if (path.EndsWith(".idf", StringComparison.OrdinalIgnoreCase))
        {
            problems.Add(
                path,
                0,
                $"this is a model, not a scenario. Make one with: buildingcontrol couple \"{path}\" --out DIR"
            );
            return null;
        }

        return problems.Gather(() => TextFile.Read(path, MaxMegabytes)) is { } text
            ? Parse(path, text, problems)
            : null;
    }

    public static Scenario? Parse(string path, string text, Problems problems) =>
        TomlNode.Parse(path, text, problems) is { } root
            ? new ScenarioReader(path, problems).ReadTop(new(path, "", root, problems))
            : null;

    private Scenario? ReadTop(TomlSection top)
    {
        var version = top.Get("version");
        if (version?.Number > Scenario.FormatVersion)
        {
            problems.Add(
                path,
                version.Line,
                $"this scenario has version {version.Value}, and this release reads version {Scenario.FormatVersion}. Use a newer release."
            );
            return null;
        }

        if (version?.Number != Scenario.FormatVersion)
        {
            problems.Add(
                path,
                version?.Line ?? 1,
                $"the scenario must state its format. Put version = {Scenario.FormatVersion} on its first line."
            );
        }

        var (building, run, house, noise) = (
            top.Section("building"),
            top.Section("run"),
            top.Section("house"),
            top.Section("noise")
        );
        var (model, variables) = (building.FilePath("model"), building.FilePath("variables"));
        var scenario = new Scenario
        {
            Path = path,
            BuildingLine = building.Line,
            ModelPath = model,
            VariablesPath = variables,
            LacksFile =
                (model is null && building.Get("model") is not null)
                || (variables is null && building.Get("variables") is not null),
            StartDate = building.Parsed("start_date", ParseDate, "a date from 1900 to 2899, such as 2018-10-01"),
            StepSeconds = building.Whole("step_seconds", 60, 3600),
            ConstantInputs = ReadConstantInputs(building.Section("inputs")),
            WeatherPath = run.FilePath("weather"),
            WeatherSeed = run.Whole("weather_seed") ?? GeneratedWeather.DefaultSeed,
            PricesPath = run.FilePath("prices"),
            From = run.Parsed("from", MonthDay.Parse, MonthDay.Expected),
            To = run.Parsed("to", MonthDay.Parse, MonthDay.Expected),
            Forecast = run.Parsed<ForecastSource>(
                "forecast",
                t =>
                    Spelling.Same(t, "perfect") ? ForecastSource.Perfect
                    : Spelling.Same(t, "learned") ? ForecastSource.Learned
                    : null,
                "\"perfect\" or \"learned\""
            ),
            House = ReadHouse(house),
            Noise = new(
                noise.Number("deviation_k", 0, 2) ?? 0,
                noise.Number("resolution_k", 0, 2) ?? 0,
                noise.Number("lost_share", 0, 0.9) ?? 0,
                noise.Whole("seed") ?? 1
            ),
        };
        var zones = top.Sections("zone");
        foreach (var section in (TomlSection[])[top, building, run, house, noise])
            section.RefuseUnknownKeys();

        if (building.IsPresent && house.IsPresent)
        {
            problems.Add(
                path,
                house.Line,
                "[house] changes the built-in house, which [building] replaces. Remove one of them."
            );
        }

        if (zones.Count > MaxZones || (zones.Count == 0 && building.IsPresent))
        {
            problems.Add(
                path,
                building.Line,
                $"the scenario has {zones.Count} zones. Give it 1 to {MaxZones}, each as [[zone]]."
            );
        }

        return scenario with
        {
            Noise = noise.IsPresent ? scenario.Noise : null,
            Zones =
                zones.Count == 0 && !building.IsPresent
                    ? [LivingZone(scenario.House)]
                    : [.. zones.Take(MaxZones).Select(ReadZone)],
        };
    }

    private static HouseOptions ReadHouse(TomlSection house)
    {
        var massFactor = house.Number("mass_factor", 0.1, 10) ?? 1;
        var lossFactor = house.Number("loss_factor", 0.1, 10) ?? 1;
        var kinds = V1.Zone.Descriptor.FindFieldByName("emitter").EnumType;
        var emitter = (EmitterKind)(house.Choice("emitter", kinds) ?? 0);
        return new(massFactor, lossFactor, ReadHouseStep(house))
        {
            Emitters = [.. BuiltInHouse.Storeys.Select(_ => emitter)],
        };
    }

    /// <summary>The zone of a scenario that has none.</summary>
    private static ScenarioZone LivingZone(HouseOptions house)
    {
        var zone = ScenarioZone.Named(BuiltInHouse.Storeys[0]);
        zone.Message.Emitter = (V1.Emitter)house.Emitters[0];
        return zone;
    }

    private static int ReadHouseStep(TomlSection house)
    {
        var seconds = house.Whole("step_seconds", 60, 3600) ?? 300;
        if (3600 % seconds == 0)
            return seconds;
        house.Refuse("step_seconds", "a whole part of an hour, such as 60, 300 or 900");
        return 300;
    }

    private static DateOnly? ParseDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is >= 1900 and < 2900
            ? date
            : null;

    private static List<(Connection, double)> ReadConstantInputs(TomlSection inputs) =>
        [
            .. inputs.Entries.Select(entry =>
                (
                    int.TryParse(entry.Key, CultureInfo.InvariantCulture, out var position)
                        ? new Connection(entry.Value.Line, Position: position)
                        : new(entry.Value.Line, entry.Key),
                    inputs.Number(entry.Key) ?? 0
                )
            ),
        ];

    private ScenarioZone ReadZone(TomlSection section)
    {
        var (message, lines) = (
            new V1.Zone { DisplayName = section.Text("name") ?? "" },
            new Dictionary<string, int> { ["display_name"] = section.LineOf("name") }
        );
        if (message.DisplayName.Trim().Length == 0 && section.Get("name")?.Value is null or string)
            problems.Add(path, section.Line, "this zone has no name. Add name = \"Living\", or the like.");
        section.Fill(message, lines, "", "zone_id", "display_name", "status", "time_zone", "step_seconds");
        (message.Controller, message.Model) = (message.Controller.ToLowerInvariant(), message.Model.ToLowerInvariant());

        var (sensors, actuators) = (section.Section("sensors"), section.Section("actuators"));
        var zone = new ScenarioZone(
            section.Line,
            message,
            lines,
            ReadConnections(sensors, SignalInfo.Named),
            ReadConnections(actuators, [SignalInfo.Of(Signal.WaterFlow), SignalInfo.Of(Signal.InletTemperature)]),
            section.FilePath("start_model")
        );
        if (sensors.Get(SignalInfo.NeighbourName) is { } neighbours)
        {
            var items = neighbours.Items ?? [neighbours];
            if (items.Count > Measurement.MaxNeighbours)
                sensors.Refuse(SignalInfo.NeighbourName, $"a list of at most {Measurement.MaxNeighbours}");
            foreach (var (j, item) in items.Take(Measurement.MaxNeighbours).Index())
                zone.Sensors[Signal.Neighbour + j] = ReadConnection(sensors, SignalInfo.NeighbourName, item);
        }

        foreach (var table in (TomlSection[])[section, sensors, actuators])
            table.RefuseUnknownKeys();
        return zone;
    }

    private Dictionary<Signal, Connection> ReadConnections(TomlSection section, IEnumerable<SignalInfo> signals) =>
        signals
            .Where(s => section.Get(s.Name) is not null)
            .ToDictionary(s => s.Signal, s => ReadConnection(section, s.Name, section.Get(s.Name)!));

    /// <summary>A connection with no name, position or constant is one that has been reported.</summary>
    private Connection ReadConnection(TomlSection parent, string key, TomlNode node)
    {
        if (node.Value is string name)
            return new(node.Line, name.Trim());
        if (node.Value is long position and >= 0 and < int.MaxValue)
            return new(node.Line, Position: (int)position);

        var table = parent.Nested(key, node);
        var connection = new Connection(
            node.Line,
            table.Text("name"),
            table.Whole("position", 1, 1024),
            table.Number("constant"),
            table.Number("scale") ?? 1,
            table.Number("offset") ?? 0
        );
        table.RefuseUnknownKeys();
        if (
            ((object?[])[connection.Name, connection.Position, connection.Constant]).Count(part => part is not null)
                == 1
            && connection.Scale != 0
        )
        {
            return connection;
        }

        problems.Add(
            path,
            node.Line,
            $"{key} must be a name in quotes, a position from 1, or a table such as {{ constant = 5.0 }} or {{ position = 1, scale = 0.1 }}."
        );
        return new(node.Line);
    }
}
