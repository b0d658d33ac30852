using BuildingControl.EnergyPlus.Coupling;
using BuildingControl.EnergyPlus.InputFiles;
using BuildingControl.EnergyPlus.Surveys;

namespace BuildingControl.Simulation.Loading;

/// <summary>Reads a <c>[building]</c> that names an EnergyPlus model, and makes the run's copy of that.</summary>
internal sealed class EnergyPlusReader(Scenario scenario, RunInputs inputs) : PlantReader(scenario, inputs)
{
    /// <summary>Null if the file is missing or cannot be read. The rest is then checked without it.</summary>
    private readonly InputFile? _model = scenario.ModelPath is { } path ? inputs.Read(path, InputFile.Read) : null;

    private readonly List<FuelMeter> _meters = FuelMeter.For(scenario.Metered);

    private VariablesConfig? _variables;

    /// <summary>For a scenario of any other kind of plant.</summary>
    public static void RefuseItsKeys(Scenario scenario, Problems problems)
    {
        void Refuse(int line, string key) =>
            problems.Add(scenario.Path, line, $"{key} is for an EnergyPlus model. Remove it.");

        if (scenario.Metered.Count > 0)
            Refuse(scenario.BuildingLine, MeteringReader.MeteredKey);
        if (scenario.BypassedLoops.Count > 0)
            Refuse(scenario.BuildingLine, ScenarioReader.BypassKey);
        foreach (var zone in scenario.Zones)
        {
            if (zone.SetpointsFrom is { } source)
                Refuse(source.Line, ScenarioZone.SetpointsKey);
            if (zone.Fuel is not null)
                Refuse(zone.Line, MeteringReader.FuelKey);
        }
    }

    public override Wiring? ReadWiring()
    {
        if (Scenario.VariablesPath is not { } path)
        {
            if (!Scenario.LacksFile)
                RefuseBuilding("[building] names no variables file. Add variables = \"variables.cfg\".");
            return null;
        }

        _variables = ReadVariables(path);
        if (_variables is not { } variables)
            return null;
        if (_model is not null)
            NameCheck.Run(_model, variables, path, Problems);
        _variables = variables with { Outputs = [.. variables.Outputs, .. _meters.Select(meter => meter.Output)] };
        return Wiring.Resolve(Scenario, SignalNames.Of(_variables), undriven: null, Problems) with { Meters = _meters };
    }

    public override void FollowSetpoints(List<ZoneSetup> zones, RunCalendar calendar, WeatherYear? weather)
    {
        if (_model is null)
            return;

        var follower = new SetpointFollower(_model, calendar, weather, Problems);
        foreach (var (i, zone) in Scenario.Zones.Index())
        {
            if (zone.SetpointsFrom is { } source)
                zones[i] = follower.Follow(zones[i], source, Scenario.Path);
        }
    }

    public override RunCalendar ReadCalendar(WeatherYear? weather)
    {
        if (Scenario.StartDate is not null || Scenario.StepSeconds is not null)
        {
            RefuseBuilding(
                "start_date and step_seconds are for an FMU, or a client with no model. "
                    + "Remove them: the model's RunPeriod and Timestep count."
            );
        }

        if (_model is null)
            return CalendarOf(Narrowed([RunPeriod.HeatingSeason], weather), Scenario.House.StepSeconds, weather);

        var periods = Narrowed(ReadPeriods(_model), weather);
        if (weather is { HasLeapDay: false } && periods.Any(period => period.First is { Month: 2, Day: 29 }))
        {
            const string Message = "the run begins on 29 February, which the weather lacks. Pass --from 03-01.";
            Problems.Add(_model.Path, line: 0, Message);
        }

        return CalendarOf(periods, ModelPeriods.StepSeconds(_model, Problems), weather);
    }

    public override IPlant? ReadPlant(RunCalendar calendar, WeatherYear? weather, IReadOnlyList<ZoneSetup> zones)
    {
        if (_model is null)
            return null;

        var plant = Problems.Gather(() => PlantOf(_model, calendar));
        if (ModelPeriods.HourlyOverrides(_model).FirstOrDefault() is { } tradeoffs)
            Problems.Notes.Add($"The override mode of {tradeoffs.Type} forces one step an hour. Normal would not.");
        if (calendar.SkipsLeapDay)
        {
            Problems.Notes.Add(
                "The weather has no 29 February. EnergyPlus skips that date but no weekday, and so do the zones: "
                    + "from 1 March, each day has the weekday of the date before it."
            );
        }

        var namesWeather = (Inputs.Options.WeatherPath ?? Scenario.WeatherPath) is not null;
        if (!namesWeather && !Inputs.Options.IsExternal)
        {
            Problems.Notes.Add(
                "No weather file is named, so the generated Linz-like year is used. "
                    + "Pass --weather FILE.epw for a real one."
            );
        }

        return plant;
    }

    private List<RunPeriod> ReadPeriods(InputFile model)
    {
        var periods = ModelPeriods.Read(model, Problems);
        var daysAreGiven = From is not null && To is not null;
        if (!model["RunPeriod"].Any() && !daysAreGiven)
        {
            Problems.Add(
                model.Path,
                line: 0,
                "the model has no RunPeriod, and nothing is exchanged on design days. "
                    + "Add one, or pass both --from and --to."
            );
        }

        return periods;
    }

    private EnergyPlusPlant PlantOf(InputFile written, RunCalendar calendar)
    {
        var variables = _variables ?? new VariablesConfig(Outputs: [], Inputs: []);
        var choice = new VersionChooser(Inputs.Options, Problems).Choose(written, variables);
        return new EnergyPlusPlant(CopyToRun(choice.Model, calendar, choice.Program), choice.Variables);
    }

    private EnergyPlusModel CopyToRun(InputFile model, RunCalendar calendar, EnergyPlusProgram? program)
    {
        // With a leap day in the weather, the year that EnergyPlus would pick for an undated period matters.
        var editor = model.Edit();
        if (calendar.HasLeapDay || From is not null || To is not null || EpisodeReader.ChangesDays(Scenario.Episode))
            ModelPeriods.Write(model, editor, calendar.Periods);

        var bypassed = FindBypassedLoops(model);
        if (Inputs.Options.Controller != OwnControl.Name)
            Bypass.AddAll(bypassed, editor);
        FuelMeter.AddAll(_meters, model, editor, program?.Version ?? Inputs.Options.EnergyPlusVersion ?? model.Version);
        var copy = new EnergyPlusModel(model, editor, program, Problems.Notes);
        Inputs.Files.AddRange(copy.SideFiles.Select(file => file.SourcePath));
        return copy;
    }

    private List<WaterLoop> FindBypassedLoops(InputFile model)
    {
        var loopNames = model["PlantLoop"].Select(known => known.Name).ToList();
        List<WaterLoop> loops = [];
        foreach (var name in Scenario.BypassedLoops.Distinct(StringComparer.OrdinalIgnoreCase))
        {
            var quoted = $"\"{Spelling.Shorten(name)}\"";
            var loop = model.Find("PlantLoop", name) is { } found ? new WaterLoop(model, found) : null;
            if (loop is null)
            {
                RefuseBuilding($"the model has no PlantLoop {quoted}. {Spelling.Suggest(name, loopNames)}");
            }
            else if (!Bypass.Suits(loop))
            {
                RefuseBuilding(
                    $"loop {quoted} has a bypass already, or cannot take one. "
                        + $"Remove it from {ScenarioReader.BypassKey}."
                );
            }
            else
            {
                loops.Add(loop);
            }
        }

        return loops;
    }
}
