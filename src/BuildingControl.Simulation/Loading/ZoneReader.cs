namespace BuildingControl.Simulation.Loading;

/// <summary>Makes a scenario's zones ready to run, with the command's flags laid over their settings.</summary>
internal sealed class ZoneReader(Scenario scenario, RunCalendar calendar, RunInputs inputs)
{
    private const int HourlyReplanMinutes = 60;

    private readonly RunOptions _options = inputs.Options;
    private readonly Problems _problems = inputs.Problems;

    public static void RefuseRepeatedNames(Scenario scenario, Problems problems)
    {
        var byName = scenario.Zones.GroupBy(zone => zone.Message.DisplayName, StringComparer.OrdinalIgnoreCase);
        foreach (var twins in byName.Where(zones => zones.Key.Length > 0 && zones.Count() > 1))
        {
            var message = $"another zone is already named \"{twins.Key}\". Rename one.";
            problems.Add(scenario.Path, twins.Last().Line, message);
        }
    }

    /// <summary>Without a wiring the settings are still checked, but the zones cannot be run.</summary>
    public List<ZoneSetup> Read(Wiring? wiring)
    {
        var zones = scenario.Zones.Select((zone, i) => Read(zone, wiring?.Zones[i])).ToList();
        if (wiring is not null)
            NoteUnequalLimitsOnSharedWater(zones);
        return zones;
    }

    private ZoneSetup Read(ScenarioZone zone, ZoneWires? wires)
    {
        var message = WithFlags(zone);
        List<Violation> violations = [];
        var settings = message.ToSettings(violations);
        SettingProblems.Report(violations, zone.SettingLines, zone.Line, scenario.Path, _problems);
        foreach (var (i, period) in settings.Dates.Index())
        {
            if (ScenarioDates.FindDoubt(period, calendar) is { } doubt)
                _problems.Notes.Add($"Zone \"{message.DisplayName}\": dates[{i}] {doubt}");
        }

        if (_options.Controller is { } name && !Registry.Controllers.Contains(name))
        {
            message.Controller = name;
            settings = settings with { Controller = name };
        }

        if (wires is { Inlet: null })
            settings = FixInlet(message, settings);

        var isMpc = Registry.IsMpc(settings.Controller);
        var isPaper = ControllerNames.IsPaperMpc(settings.Controller);
        var startModel = isMpc && violations.Count == 0 ? ReadStartModel(zone, settings) : null;
        var trainsFirst = isPaper && !_options.IsExternal && startModel is null && !_options.ColdStart;
        return new ZoneSetup(message, settings, wires!, startModel, trainsFirst, KnowledgeOf(isPaper))
        {
            Fuel = zone.Fuel,
        };
    }

    /// <summary>The paper's MPCs know the future as in the paper, unless anything says what all may know.</summary>
    private Knowledge KnowledgeOf(bool isPaper)
    {
        var followsPaper = isPaper && scenario.Forecasts is null && _options.Forecasts is null;
        var knowledge = Knowledge
            .Usual.With(scenario.Forecast ?? (followsPaper ? ForecastSource.Perfect : null))
            .With(scenario.Forecasts)
            .With(_options.Forecasts)
            .With(_options.Forecast);
        if (!_options.IsExternal)
            return knowledge;

        const string NoPreview = "A bridge cannot look ahead, so it has no forecast of weather, occupancy or gains.";
        var blind = knowledge.With(ForecastSource.Learned);
        if (blind != knowledge && !followsPaper && !inputs.Warnings.Contains(NoPreview))
            inputs.Warnings.Add(NoPreview);
        return blind;
    }

    private static V1.Zone AsInPaper(V1.Zone given)
    {
        var zone = new V1.Zone
        {
            ProtectScreed = false,
            Paper = new V1.PaperSettings { HeatingCurve = true },
        };
        zone.MergeFrom(given);
        return zone;
    }

    private V1.Zone WithFlags(ScenarioZone zone)
    {
        var message = zone.Message.Clone();
        var runsPapersMpc =
            ControllerNames.IsPaperMpc(_options.Controller ?? message.Controller) && !_options.IsExternal;
        if (_options.FollowsPaper || runsPapersMpc)
            message = AsInPaper(message);
        if (_options.FollowsPaper && !message.HasPumpW)
            message.PumpW = message.ToSettings(violations: []).PaperPumpW;
        foreach (var period in message.Dates)
            ScenarioDates.AddYears(period, calendar);

        message.StepSeconds = Episode.Of(scenario.Episode, calendar).StepsPerControl * calendar.StepSeconds;
        message.TimeZone = TimeZones.Spell(calendar.UtcOffset);
        if (_options.Controller is { } controller)
        {
            // Under a controller that is not the service's, the settings are checked as a thermostat's.
            message.Controller = Registry.Controllers.Contains(controller) ? controller : ControllerNames.Thermostat;
            if (controller != ControllerNames.MpcNrm)
                message.Model = "";
        }

        if (_options.Model is not null && message.Controller == ControllerNames.MpcNrm)
            message.Model = _options.Model;
        if (_options.PlanHourly)
        {
            message.Paper ??= new V1.PaperSettings();
            message.Paper.ReplanMinutes = HourlyReplanMinutes;
        }

        if (_options.HeatPump && !CircuitReader.IsInCircuit(scenario, zone))
            message.HeatPump ??= new V1.HeatPump();
        return message;
    }

    /// <summary>With no actuator for the inlet, the plan would turn it down in vain and leave the valve open.</summary>
    private ZoneSettings FixInlet(V1.Zone message, ZoneSettings settings)
    {
        var inletC = settings.MaxInletTemperatureC;
        var plansInlet = settings.Controller == ControllerNames.Mpc && settings.MinInletTemperatureC < inletC;
        if (!plansInlet)
            return settings;

        _problems.Notes.Add(
            $"Zone \"{message.DisplayName}\" has no actuator for its inlet, "
                + FormattableString.Invariant($"so mpc plans with {inletC} °C. ")
                + "Set max_inlet_temperature_c to the supply's temperature."
        );
        message.MinInletTemperatureC = inletC;
        return settings with { MinInletTemperatureC = inletC };
    }

    private FittedModel? ReadStartModel(ScenarioZone zone, ZoneSettings settings)
    {
        var path = _options.StartModelPath ?? zone.StartModelPath;
        if (path is null)
            return null;
        if (inputs.Read(path, ModelMessages.ReadFile) is not { } models)
            return null;

        var model = models.FirstOrDefault(candidate => candidate.Shape.Name == settings.ModelName);
        if (FindObstacle(model, zone, settings) is { } obstacle)
        {
            _problems.Add(
                path,
                line: 0,
                $"zone \"{zone.Message.DisplayName}\" cannot start from this model: {obstacle}. "
                    + "Fit one to a log of this zone with `identify --out`."
            );
        }

        return model;
    }

    private string? FindObstacle(FittedModel? model, ScenarioZone zone, ZoneSettings settings)
    {
        if (model is null)
            return $"the file has no {settings.ModelName} model, which {settings.Controller} needs";

        // A circuit gives a zone that has no neighbour the others as one.
        var neighbours = zone.Sensors.Keys.Count(signal => signal >= Signal.Neighbour);
        var getsOne = neighbours == 0 && model.Shape.NeighbourCount == 1 && CircuitReader.IsInCircuit(scenario, zone);
        if (model.Shape.NeighbourCount != neighbours && !getsOne)
            return $"it has {model.Shape.NeighbourCount} neighbours, but the zone has {neighbours}";
        return new ZoneController(settings).FindObstacle(model);
    }

    private void NoteUnequalLimitsOnSharedWater(List<ZoneSetup> zones)
    {
        var alone = zones.Where((_, i) => !CircuitReader.IsInCircuit(scenario, scenario.Zones[i]));
        var loops = alone.Where(zone => zone.Wires.Inlet is not null).GroupBy(zone => zone.Wires.Inlet!.Value.Index);
        foreach (var loop in loops)
        {
            if (loop.DistinctBy(zone => zone.Settings.MaxInletTemperatureC).Count() == 1)
                continue;

            var coolest = loop.MinBy(zone => zone.Settings.MaxInletTemperatureC)!;
            _problems.Notes.Add(
                $"Zone \"{coolest.Name}\" shares its water with a zone that allows a hotter inlet, "
                    + "so it may get more than its own limit."
            );
        }
    }
}
