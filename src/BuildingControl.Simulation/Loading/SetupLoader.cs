namespace BuildingControl.Simulation.Loading;

/// <summary>Reads all that a run needs before anything starts, and reports all its files' mistakes at once.</summary>
internal static class SetupLoader
{
    /// <summary>The set-up under each controller. Null stands for the scenario's own.</summary>
    /// <exception cref="BadInputException">A file has mistakes, or none of the runs has a use for a flag.</exception>
    public static List<RunSetup> LoadEach(RunOptions options, IEnumerable<string?> controllers)
    {
        var setups = controllers.Select(controller => Load(options with { Controller = controller })).ToList();
        var inUse = setups.SelectMany(setup => setup.Zones).Select(zone => zone.Settings.Controller).ToList();
        if (options.StartModelPath is not null && !inUse.Exists(Registry.IsMpc))
        {
            throw new BadInputException(
                "--start-model",
                "only an MPC starts from a model. Choose one with --controller, or leave the flag out."
            );
        }

        if (options.Model is not null && !inUse.Contains(ControllerNames.MpcNrm))
        {
            throw new BadInputException(
                "--model",
                "only mpc-nrm takes another model. Choose that controller, or leave the flag out."
            );
        }

        return setups;
    }

    /// <exception cref="BadInputException">With every mistake found.</exception>
    public static RunSetup Load(RunOptions options)
    {
        var inputs = new RunInputs(options);
        var problems = inputs.Problems;

        // 1. The scenario, the weather and the prices. Without a scenario, nothing else can be checked.
        var written = ReadScenario(inputs);
        var scenario = written ?? new Scenario();
        var weatherPath = options.WeatherPath ?? scenario.WeatherPath;
        var weather = ReadWeather(weatherPath, scenario, inputs);
        var prices = new PriceReader(scenario, weather, inputs);
        if (written is null)
            problems.ThrowIfAny();

        // 2. The plant's signals and days, and the zones on them.
        var reader = ReaderOf(scenario, inputs);
        ZoneReader.RefuseRepeatedNames(scenario, problems);
        if (reader is not EnergyPlusReader)
            EnergyPlusReader.RefuseItsKeys(scenario, problems);
        var wiring = reader.ReadWiring();
        var calendar = new EpisodeReader(scenario, inputs).Fit(reader.ReadCalendar(weather));
        var outside = FindOutsideController(scenario, inputs);
        var zones = new ZoneReader(reader.Scenario, calendar, inputs).Read(wiring);
        if (wiring is not null)
            reader.FollowSetpoints(zones, calendar, weather);
        var circuits = new CircuitReader(reader.Scenario, inputs).Read(zones);

        if (options.Controller == OwnControl.Name && scenario.ControlSwitch is null)
        {
            problems.Add(
                scenario.Path,
                scenario.BuildingLine,
                $"{OwnControl.Name} runs a building under its own control, "
                    + $"and this scenario has no {ScenarioReader.ControlSwitchKey} for that. "
                    + "Use a scenario that `buildingcontrol couple` has written, or leave that controller out."
            );
        }

        // 3. What depends on the days.
        if (!calendar.IsOpenEnded && weather is not null)
            Coverage.Check(calendar, weather, weatherPath!, problems);
        var tariff = prices.TariffFor(calendar);
        var billing = wiring is null
            ? null
            : new BillingReader(reader.Scenario, inputs).Read(wiring, zones, circuits, tariff);
        var plant = reader.ReadPlant(calendar, weather, zones);

        problems.ThrowIfAny();

        if (
            options.Seed is not null
            && !DependsOnSeed(scenario, zones, generatesWeather: plant!.TakesWeather && weatherPath is null)
        )
        {
            inputs.Warnings.Add(
                "Seeds have no effect on runs with neither generated weather nor [noise], and nothing drawn."
            );
        }

        foreach (var zone in zones)
            zone.Message.Currency = billing!.Currency;

        return new RunSetup(
            options,
            reader.Scenario,
            plant!,
            weather!,
            billing!,
            calendar,
            wiring!,
            zones,
            inputs.Files,
            problems.Notes
        )
        {
            Circuits = circuits,
            Outside = outside,
            Warnings = inputs.Warnings,
        };
    }

    private static bool DependsOnSeed(Scenario scenario, List<ZoneSetup> zones, bool generatesWeather) =>
        generatesWeather
        || scenario.Noise is { DeviationK: > 0 } or { LostShare: > 0 }
        || scenario.Episode.DrawnStart
        || zones.Exists(zone => zone.Knowledge.IsNoisy);

    /// <summary>The one place that tells the kinds of plant apart.</summary>
    private static PlantReader ReaderOf(Scenario scenario, RunInputs inputs)
    {
        if (scenario.IsBuiltIn)
            return new HouseReader(scenario, inputs);
        if (scenario.Boptest is not null)
            return new BoptestReader(scenario, inputs);
        if (scenario.Fmu is not null)
            return new FmuReader(scenario, inputs);
        if (scenario.ModelPath is null && !scenario.LacksFile)
            return new ClientReader(scenario, inputs);
        return new EnergyPlusReader(scenario, inputs);
    }

    /// <summary>The scenario's own controller that the run is to have, or null for a built-in one.</summary>
    /// <exception cref="BadInputException">There is no controller of that name.</exception>
    private static OutsideController? FindOutsideController(Scenario scenario, RunInputs inputs)
    {
        if (inputs.Options.Controller is not { } name || OwnControl.AndControllers.Contains(name))
            return null;

        var found = scenario.Controllers.FirstOrDefault(controller => controller.Name == name);
        if (found is null)
        {
            var advice = Spelling.Suggest(
                name,
                OwnControl.AndControllers.Concat(scenario.Controllers.Select(own => own.Name))
            );
            inputs.Problems.Add(scenario.Path, line: 0, $"\"{Spelling.Shorten(name)}\" is no controller. {advice}");
            inputs.Problems.ThrowIfAny();
        }

        inputs.Files.AddRange(found!.Files);
        return found;
    }

    private static Scenario? ReadScenario(RunInputs inputs)
    {
        var options = inputs.Options;
        if (options is { ScenarioPath: null, Changes: null })
            return WithOptions(new Scenario(), options);

        var text = options.ScenarioPath is { } path ? inputs.Read(path, ScenarioReader.ReadText) : Scenario.BuiltInText;
        var name = options.ScenarioPath ?? Scenario.BuiltInName;
        var scenario = text is null ? null : ScenarioReader.Parse(name, text, inputs.Problems, options.Changes);
        return scenario is null ? null : WithOptions(scenario, options);
    }

    private static Scenario WithOptions(Scenario scenario, RunOptions options)
    {
        if (options.GeneratesWeather)
            scenario = scenario with { WeatherPath = null };
        if (options.IgnoresEpisode)
            scenario = scenario with { Episode = new() };
        if (options.Episode is { } asked)
        {
            scenario = scenario with { Episode = scenario.Episode.Clone() };
            scenario.Episode.MergeFrom(asked);
        }

        if (options.Seed is not { } seed)
            return scenario;

        return scenario with
        {
            Seed = seed,
            WeatherSeed = seed,
            Noise = scenario.Noise is { } noise ? noise with { Seed = seed } : null,
        };
    }

    private static WeatherYear? ReadWeather(string? path, Scenario scenario, RunInputs inputs) =>
        path is null ? inputs.Options.Cache.Generate(scenario.WeatherSeed) : inputs.Read(path, EpwReader.Read);
}
