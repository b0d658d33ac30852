using BuildingControl.Bcvtb;
using BuildingControl.Core.Identification;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Simulation.EnergyPlus;
using BuildingControl.Simulation.House;
using BuildingControl.Simulation.Idf;
using BuildingControl.Simulation.Input;
using BuildingControl.Simulation.Logs;
using BuildingControl.Simulation.Messages;
using BuildingControl.Simulation.Weather;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Reads everything that a run needs before anything starts, and reports the mistakes of all its files at once.</summary>
internal sealed class SetupLoader
{
    private const int MaxVariablesMegabytes = 2;

    private readonly RunOptions _options;
    private readonly Problems _problems = new();
    private readonly List<string> _files = [];

    private SetupLoader(RunOptions options) => _options = options;

    /// <exception cref="BadInputException">With every mistake found.</exception>
    public static RunSetup Load(RunOptions options) => new SetupLoader(options).Load();

    private RunSetup Load()
    {
        var read = _options.ScenarioPath is { } path ? ScenarioReader.Read(Used(path), _problems) : new();
        var scenario = read ?? new();
        var weatherPath = _options.WeatherPath ?? scenario.WeatherPath;
        var weather = weatherPath is null ? GeneratedWeather.Create(scenario.WeatherSeed) : _problems.Gather(() => EpwReader.Read(Used(weatherPath), _problems.Notes));
        var pricesPath = _options.PricesPath ?? scenario.PricesPath;
        var tariff = pricesPath is null ? null : _problems.Gather(() => Tariff.Read(Used(pricesPath), weather?.Site.UtcOffset ?? default, _options.PriceReading, _problems.Notes));
        if (read is null)
            _problems.ThrowIfAny();

        var model = scenario.ModelPath is null ? null : _problems.Gather(() => IdfFile.Read(Used(scenario.ModelPath)));
        var wiring = ReadWiring(ref scenario, model);
        var calendar = MakeCalendar(scenario, model, weather);
        var zones = scenario.Zones.Select((zone, i) => MakeZone(scenario, zone, wiring?.Zones[i], calendar)).ToList();
        foreach (var loop in zones.Where(z => z.Wires?.Inlet is not null).GroupBy(z => z.Wires.Inlet!.Value.Index).Where(g => g.DistinctBy(z => z.Settings.MaxInletTemperatureC).Count() > 1))
            _problems.Notes.Add($"Zone \"{loop.MinBy(z => z.Settings.MaxInletTemperatureC)!.Name}\" shares its water with a zone that allows a hotter inlet, so it may get more than its own limit.");
        CheckCoverage(calendar, weather, weatherPath, tariff, pricesPath);
        var energyPlus = model is null ? null : _problems.Gather(() => MakeModel(model, calendar, scenario));
        if (scenario.IsBuiltIn && _options.EnergyPlusPath is not null)
            _problems.Add("--energyplus", 0, "this run uses the built-in house. Name a scenario with a [building]; `buildingcontrol init DIR` writes one.");
        if (model is not null && weatherPath is null && !_options.IsExternal)
            _problems.Notes.Add("No weather file is named, so the generated Linz-like year is used. Pass --weather FILE.epw for a real one.");
        _problems.ThrowIfAny();
        return new(_options, scenario, energyPlus, weather!, tariff, calendar, wiring!, zones, _files, _problems.Notes);
    }

    private string Used(string path)
    {
        _files.Add(path);
        return path;
    }

    private Wiring? ReadWiring(ref Scenario scenario, IdfFile? model)
    {
        foreach (var twins in scenario.Zones.GroupBy(z => z.Message.DisplayName, StringComparer.OrdinalIgnoreCase).Where(g => g.Key.Length > 0 && g.Count() > 1))
            _problems.Add(scenario.Path, twins.Last().Line, $"another zone is already named \"{twins.Key}\". Rename one.");
        if (scenario.IsBuiltIn)
        {
            scenario = HouseSignals.ConnectUnwiredZones(scenario, _problems);
            scenario = HouseSignals.FitEmitters(scenario, _problems);
            return Wiring.Resolve(scenario, HouseSignals.Variables, HouseSignals.OwnThermostat, _problems);
        }

        if (scenario.VariablesPath is not { } path)
        {
            if (scenario.ModelPath is not null && !scenario.LacksFile)
                _problems.Add(scenario.Path, scenario.BuildingLine, "[building] names no variables file. Add variables = \"variables.cfg\".");
            return scenario.ModelPath is null && !scenario.LacksFile ? Wiring.Resolve(scenario, null, null, _problems) : null;
        }

        if (_problems.Gather(() => TextFile.Read(Used(path), MaxVariablesMegabytes)) is not { } text)
            return null;
        var variables = VariablesConfig.Parse(text, out var errors);
        foreach (var error in errors)
            _problems.Add(path, error.Line, error.Message);
        if (variables is not null && model is not null)
            NameCheck.Run(model, variables, path, _problems);
        return variables is null ? null : Wiring.Resolve(scenario, variables, null, _problems);
    }

    private RunCalendar MakeCalendar(Scenario scenario, IdfFile? model, WeatherYear? weather)
    {
        var (from, to) = (_options.From ?? scenario.From, _options.To ?? scenario.To);
        var (offset, leap) = (weather?.Site.UtcOffset ?? default, weather?.HasLeapDay ?? false);
        if (!scenario.IsBuiltIn && scenario.ModelPath is null && !scenario.LacksFile)
        {
            if (!_options.IsExternal)
                _problems.Add(scenario.Path, scenario.BuildingLine, "[building] names no model, so there is nothing to start. Add model = \"in.idf\", or run your client against `buildingcontrol bridge`.");
            else if (scenario.StartDate is null)
                _problems.Add(scenario.Path, scenario.BuildingLine, "without a model, the date is not known. Add start_date = 2018-10-01, or the like, under [building].");
            var start = scenario.StartDate ?? RunPeriod.HeatingSeason.First;
            return new([new(start, start)], scenario.StepSeconds ?? 300, offset, HasLeapDay: true, IsOpenEnded: true);
        }

        if (scenario.StartDate is not null || scenario.StepSeconds is not null)
            _problems.Add(scenario.Path, scenario.BuildingLine, "start_date and step_seconds are for a client with no model. Remove them: the model's RunPeriod and Timestep count.");
        var before = _problems.Count;
        var periods = model is null ? [RunPeriod.HeatingSeason] : IdfPeriods.Read(model, _problems);
        if (periods.Count == 0 && _problems.Count == before && (from is null || to is null))
            _problems.Add(model!.Path, 0, "the model has no RunPeriod, and nothing is exchanged on design days. Add one, or pass both --from and --to.");
        if (from is not null || to is not null || periods.Count == 0)
            periods = [periods.FirstOrDefault(RunPeriod.HeatingSeason).Narrowed(from, to ?? MonthDay.Of(periods.LastOrDefault(RunPeriod.HeatingSeason).Last))];
        return new(periods, model is null ? scenario.House.StepSeconds : IdfPeriods.StepSeconds(model, _problems), offset, leap);
    }

    private ZoneSetup MakeZone(Scenario scenario, ScenarioZone zone, ZoneWires? wires, RunCalendar calendar)
    {
        var message = zone.Message.Clone();
        (message.StepSeconds, message.TimeZone) = (calendar.StepSeconds, TimeZones.Fixed(calendar.UtcOffset).Id);
        if (_options.Controller is { } controller)
            (message.Controller, message.Model) = (controller, controller == ControllerNames.MpcNrm ? message.Model : "");
        if (_options.Model is not null && message.Controller == ControllerNames.MpcNrm)
            message.Model = _options.Model;
        if (_options.PlanHourly)
            (message.Paper ??= new()).ReplanMinutes = 60;
        if (_options.HeatPump)
            message.HeatPump ??= new();

        List<Violation> violations = [];
        var settings = message.ToSettings(violations);
        foreach (var violation in violations)
            _problems.Add(scenario.Path, zone.SettingLines.GetValueOrDefault(violation.Field, zone.Line), $"{violation}.");

        if (wires is { Inlet: null } && settings.Controller == ControllerNames.Mpc && settings.MinInletTemperatureC < settings.MaxInletTemperatureC)
        {
            // The plan would otherwise turn the inlet down, to no effect, instead of shutting the valve.
            message.MinInletTemperatureC = settings.MaxInletTemperatureC;
            settings = settings with { MinInletTemperatureC = settings.MaxInletTemperatureC };
            _problems.Notes.Add(FormattableString.Invariant(
                $"Zone \"{message.DisplayName}\" has no actuator for its inlet, so mpc plans with {settings.MaxInletTemperatureC} °C. Set max_inlet_temperature_c to the supply's temperature."));
        }

        var (isMpc, isPaper) = (ControllerNames.IsMpc(settings.Controller), ControllerNames.IsPaperMpc(settings.Controller));
        var modelPath = _options.StartModelPath ?? zone.StartModelPath;
        var start = modelPath is not null && isMpc && violations.Count == 0 ? ReadStartModel(modelPath, settings, zone) : null;
        var forecast = _options.Forecast ?? scenario.Forecast ?? (isPaper ? ForecastSource.Perfect : ForecastSource.Learned);
        var rehearses = isMpc && !_options.IsExternal;
        return new(message, settings, wires!, start, rehearses && isPaper && start is null && !_options.ColdStart, rehearses && forecast == ForecastSource.Perfect);
    }

    private FittedModel? ReadStartModel(string path, ZoneSettings settings, ScenarioZone zone)
    {
        if (_problems.Gather(() => ModelMessages.ReadFile(Used(path))) is not { } models)
            return null;
        var (model, neighbours) = (models.FirstOrDefault(m => m.Shape.Name == settings.ModelName), zone.Sensors.Keys.Count(s => s >= Signal.Neighbour));
        var obstacle = model is null ? $"the file has no {settings.ModelName} model, which {settings.Controller} needs"
            : model.Shape.NeighbourCount != neighbours ? $"it has {model.Shape.NeighbourCount} neighbours, but the zone has {neighbours}"
            : new ZoneController(settings).FindObstacle(model);
        if (obstacle is not null)
            _problems.Add(path, 0, $"zone \"{zone.Message.DisplayName}\" cannot start from this model: {obstacle}. Fit one to a log of this zone with `identify --out`.");
        return model;
    }

    private void CheckCoverage(RunCalendar calendar, WeatherYear? weather, string? weatherPath, Tariff? tariff, string? pricesPath)
    {
        if (calendar.IsOpenEnded)
            return;
        if (calendar.Days.Where(day => weather?.Covers(day) == false).ToList() is [var bare, ..] days)
            _problems.Add(weatherPath!, 0, $"the file lacks {days.Count} of the run's days, the first on {MonthDay.Of(bare)}. Use a whole year, or choose other days with --from and --to.");
        var hours = calendar.Days.SelectMany(day => Enumerable.Range(0, 24).Select(hour => day.ToDateTime(new(hour, 30))));
        if (tariff is not null && hours.Where(hour => tariff.At(hour) is null).ToList() is [var unpriced, ..] all)
            _problems.Add(pricesPath!, 0, $"the file has no price for {all.Count} hours of the run, the first on {MonthDay.Of(DateOnly.FromDateTime(unpriced))} at {unpriced.Hour}:00. Add them, or choose other days with --from and --to.");
    }

    private EnergyPlusModel MakeModel(IdfFile model, RunCalendar calendar, Scenario scenario)
    {
        var editor = new IdfEditor(model);
        editor.AnchorFilePaths();
        // With a leap day in the weather, the year that EnergyPlus would pick for an undated period matters.
        if (calendar.HasLeapDay || (_options.From ?? scenario.From ?? _options.To ?? scenario.To) is not null)
            IdfPeriods.Write(model, editor, calendar.Periods);
        return new(editor.ToString(), model.StartingWith("HVACTemplate:").Any(), _options.IsExternal ? null : EnergyPlusLocator.Find(_options.EnergyPlusPath ?? _options.DefaultEnergyPlusPath, model.Version));
    }
}
