using BuildingControl.EnergyPlus.InputFiles;
using BuildingControl.Fmi.Files;
using BuildingControl.Formats.TimeSeries;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Reads <c>scenario.toml</c>, and goes on past each mistake to find the rest.</summary>
internal sealed class ScenarioReader(string path, Problems problems)
{
    public const string ControlSwitchKey = "control_switch";
    public const string BypassKey = "bypass";

    private const int MaxMegabytes = 1;
    private const int MaxZones = 200;
    private const int FirstYear = 1900;
    private const int LastYear = 2899;
    private const double MinHouseFactor = 0.1;
    private const double MaxHouseFactor = 10;
    private const double MinHouseHeatW = 100;
    private const double MaxHouseHeatW = 1e6;
    private const double MaxFloorAreaM2 = 1e7;
    private const double MaxNoiseK = 2;
    private const double MaxLostShare = 0.9;
    private const int DefaultNoiseSeed = 1;

    private static readonly string[] StudyKeys = ["scenarios", "weathers", "controllers", "seeds"];
    private static readonly string[] ModelExtensions =
    [
        InputFile.IdfExtension,
        InputFile.EpJsonExtension,
        FmuFile.Extension,
    ];

    /// <exception cref="BadInputException">It cannot be read, or is a model.</exception>
    public static string ReadText(string path)
    {
        if (ModelExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        {
            throw new BadInputException(
                path,
                $"this is a model, not a scenario. Make one with: buildingcontrol couple \"{path}\" --out DIR"
            );
        }

        return TextFile.Read(path, MaxMegabytes);
    }

    /// <summary>Null if the text is too broken to check further.</summary>
    public static Scenario? Parse(string path, string text, Problems problems, ScenarioChanges? changes = null)
    {
        if (new TomlParser(path, problems).Parse(text) is not { } root)
            return null;

        if (Array.Find(StudyKeys, root.Table!.ContainsKey) is { } studyKey)
        {
            problems.Add(
                path,
                root.Table[studyKey].Line,
                $"{studyKey} belongs to a study, not a scenario. "
                    + $"Run a study with: buildingcontrol study \"{path}\" --out DIR"
            );
            return null;
        }

        if (changes?.FindStrayBuildingLine(root) is { } line)
        {
            problems.Add(
                changes.Path,
                line,
                $"the scenario {path} has no [building] to change. "
                    + "Name one that has under scenarios, or use [house] for the built-in house."
            );
            return null;
        }

        changes?.ApplyTo(root);
        var top = new TomlSection(path, name: "", root, problems);
        return new ScenarioReader(path, problems).ReadTop(top);
    }

    private Scenario? ReadTop(TomlSection top)
    {
        if (!CheckVersion(top))
            return null;

        var building = top.Section("building");
        var run = top.Section("run");
        var house = top.Section("house");
        var noise = top.Section("noise");
        var episode = top.Section("episode");

        var scenario = ReadBuilding(building);
        scenario = WithRun(scenario, run);
        scenario = scenario with { House = ReadHouse(house), Noise = ReadNoise(noise) };
        scenario = scenario with
        {
            Forecasts = BenchmarkTables.ReadForecasts(top.Section("forecasts")),
            Episode = BenchmarkTables.ReadEpisode(episode),
            EpisodeLine = episode.Line,
            Controllers = OutsideController.ReadAll(top.Sections("controller"), path),
        };
        var zoneTables = top.Sections("zone");
        var circuits = top.Sections("circuit").Take(MaxZones).Select(ScenarioCircuit.Read);
        scenario = scenario with { Circuits = [.. circuits] };

        TomlSection[] sections = [top, building, run, house, noise];
        foreach (var section in sections)
            section.RefuseUnknownKeys();

        if (building.IsPresent && house.IsPresent)
        {
            problems.Add(
                path,
                house.Line,
                "[house] changes the built-in house, which [building] replaces. Remove one of them."
            );
        }

        return scenario with
        {
            Zones = ReadZones(zoneTables, building, scenario.House),
        };
    }

    /// <summary>False if the scenario has a later format, so that the rest cannot be checked.</summary>
    private bool CheckVersion(TomlSection top)
    {
        var version = top.Get("version");
        if (version?.Number > Scenario.FormatVersion)
        {
            problems.Add(
                path,
                version.Line,
                $"this scenario has version {version.Value}, and this release reads version {Scenario.FormatVersion}. "
                    + "Use a newer release."
            );
            return false;
        }

        if (version?.Value is string text && text.Trim() == $"{Scenario.FormatVersion}")
            return true;

        if (version is not null && version.Number != Scenario.FormatVersion)
        {
            top.Refuse("version", $"{Scenario.FormatVersion}, without quotes");
        }
        else if (version is null)
        {
            problems.Add(
                path,
                line: 1,
                $"the scenario must state its format. Put version = {Scenario.FormatVersion} on its first line."
            );
        }

        return true;
    }

    private Scenario ReadBuilding(TomlSection building)
    {
        var modelPath = building.FilePath("model");
        var variablesPath = building.FilePath("variables");
        var lacksModel = modelPath is null && building.Get("model") is not null;
        var lacksVariables = variablesPath is null && building.Get("variables") is not null;
        var isFmu = building.Get("model")?.Value is string model && FmuFile.IsNamedLikeOne(model);
        var switchName = building.Text(ControlSwitchKey);
        var expectedDate = $"a date from {FirstYear} to {LastYear}, such as 2018-10-01";
        return new Scenario
        {
            Path = path,
            BuildingLine = building.Line,
            ModelPath = modelPath,
            VariablesPath = variablesPath,
            LacksFile = lacksModel || lacksVariables,
            StartDate = building.Parsed("start_date", ParseDate, expectedDate),
            StepSeconds = building.Whole("step_seconds", ZoneLimits.MinStepSeconds, ZoneLimits.MaxStepSeconds),
            ControlSwitch = switchName is null ? null : new Connection(building.LineOf(ControlSwitchKey), switchName),
            Metered = MeteringReader.ReadEndUses(building),
            FloorAreaM2 = building.Number("floor_area_m2", min: 1, MaxFloorAreaM2),
            BypassedLoops = building.Texts(BypassKey),
            ConstantInputs = ReadConstantInputs(building.Section("inputs")),
            Boptest = BoptestOptions.Read(building),
            Fmu = isFmu ? FmuOptions.Read(building) : null,
        };
    }

    private static DateOnly? ParseDate(string text)
    {
        if (!DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
            return null;
        return date.Year is >= FirstYear and <= LastYear ? date : null;
    }

    private static List<(Connection Input, double Value)> ReadConstantInputs(TomlSection inputs)
    {
        List<(Connection Input, double Value)> constants = [];
        foreach (var (key, node) in inputs.Leaves())
        {
            var isPosition = int.TryParse(key, CultureInfo.InvariantCulture, out var position);
            var input = isPosition ? new Connection(node.Line, Position: position) : new Connection(node.Line, key);
            constants.Add((input, inputs.NumberOrTruth(key, node) ?? 0));
        }

        return constants;
    }

    private static Scenario WithRun(Scenario scenario, TomlSection run) =>
        scenario with
        {
            WeatherPath = run.FilePath("weather"),
            WeatherSeed = run.Whole("weather_seed") ?? GeneratedWeather.DefaultSeed,
            PricesPath = run.FilePath("prices"),
            PriceReading = ReadPriceReading(run),
            PriceFuel = MeteringReader.ReadFuel(run, "price_fuel"),
            FuelPrices = MeteringReader.ReadPrices(run.Section("fuel_prices")),
            EmissionsKgPerKwh = BenchmarkTables.ReadEmissions(run.Section("emissions")),
            Seed = run.Whole("seed") ?? scenario.Seed,
            From = run.Parsed("from", MonthDay.Parse, MonthDay.Expected),
            To = run.Parsed("to", MonthDay.Parse, MonthDay.Expected),
            Forecast = run.Parsed("forecast", ParseForecast, "\"perfect\" or \"learned\""),
        };

    private static LogOptions ReadPriceReading(TomlSection run)
    {
        const string ZoneKey = "price_time_zone";
        var zoneName = run.Text(ZoneKey);
        var zone = zoneName is null ? null : TimeZones.Find(zoneName);
        if (zoneName is not null && zone is null)
            run.Refuse(ZoneKey, TimeZones.Expected);

        return new LogOptions
        {
            PriceColumns = run.Texts("price_column"),
            PriceUnit = run.Text("price_unit"),
            PriceYear = run.Whole("price_year", Stamp.MinYear, Stamp.MaxYear),
            TimeZone = zone,
        };
    }

    private static ForecastSource? ParseForecast(string text)
    {
        if (Spelling.Same(text, "perfect"))
            return ForecastSource.Perfect;
        if (Spelling.Same(text, "learned"))
            return ForecastSource.Learned;
        return null;
    }

    private static HouseOptions ReadHouse(TomlSection house)
    {
        var massFactor = house.Number("mass_factor", MinHouseFactor, MaxHouseFactor) ?? 1;
        var lossFactor = house.Number("loss_factor", MinHouseFactor, MaxHouseFactor) ?? 1;
        var kinds = V1.Zone.Descriptor.FindFieldByName("emitter").EnumType;
        var emitter = (EmitterKind?)house.Choice("emitter", kinds) ?? EmitterKind.Unspecified;
        return new HouseOptions(massFactor, lossFactor, ReadHouseStep(house))
        {
            MaxHeatW = house.Number("max_heat_w", MinHouseHeatW, MaxHouseHeatW),
            Emitters = [.. BuiltInHouse.Storeys.Select(_ => emitter)],
        };
    }

    private static int ReadHouseStep(TomlSection house)
    {
        var seconds = house.Whole("step_seconds", ZoneLimits.MinStepSeconds, ZoneLimits.MaxStepSeconds)
            ?? HouseOptions.DefaultStepSeconds;
        if (TimeSpan.SecondsPerHour % seconds == 0)
            return seconds;

        house.Refuse("step_seconds", "a whole part of an hour, such as 60, 300 or 900");
        return HouseOptions.DefaultStepSeconds;
    }

    private static SensorNoise? ReadNoise(TomlSection noise)
    {
        if (!noise.IsPresent)
            return null;

        return new SensorNoise(
            DeviationK: noise.Number("deviation_k", min: 0, MaxNoiseK) ?? 0,
            ResolutionK: noise.Number("resolution_k", min: 0, MaxNoiseK) ?? 0,
            LostShare: noise.Number("lost_share", min: 0, MaxLostShare) ?? 0,
            Seed: noise.Whole("seed") ?? DefaultNoiseSeed
        );
    }

    private List<ScenarioZone> ReadZones(List<TomlSection> tables, TomlSection building, HouseOptions house)
    {
        if (tables.Count == 0 && !building.IsPresent)
            return [LivingZone(house)];

        if (tables.Count is 0 or > MaxZones)
        {
            problems.Add(
                path,
                building.Line,
                $"the scenario has {tables.Count} zones. Give it 1 to {MaxZones}, each as [[zone]]."
            );
        }

        var reader = new ZoneTableReader(path, problems);
        return [.. tables.Take(MaxZones).Select(reader.Read)];
    }

    /// <summary>The zone of a scenario that has none.</summary>
    private static ScenarioZone LivingZone(HouseOptions house)
    {
        var zone = ScenarioZone.Named(BuiltInHouse.Storeys[Storey.Living]);
        zone.Message.Emitter = (V1.Emitter)house.Emitters[Storey.Living];
        return zone;
    }
}
