using BuildingControl.Bcvtb;
using BuildingControl.EnergyPlus.House;
using BuildingControl.EnergyPlus.InputFiles;
using BuildingControl.EnergyPlus.Running;
using BuildingControl.Formats.Dates;
using BuildingControl.Formats.Weather;
using BuildingControl.Simulation.Plants;
using BuildingControl.Simulation.Scenarios;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Loading;

/// <summary>Reads a <c>[building]</c> that names an EnergyPlus model, and makes the run's copy of that.</summary>
internal sealed class EnergyPlusReader(Scenario scenario, RunInputs inputs) : PlantReader(scenario, inputs)
{
    private static readonly Version FirstWithDoubtfulScheduleInputs = new(25, 1);

    /// <summary>Null if the file is missing or cannot be read. The rest is then checked without it.</summary>
    private readonly InputFile? _model = scenario.ModelPath is { } path ? inputs.Read(path, InputFile.Read) : null;

    private VariablesConfig? _variables;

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
        return Wiring.Resolve(Scenario, variables, undriven: null, Problems);
    }

    public override RunCalendar ReadCalendar(WeatherYear? weather)
    {
        if (Scenario.StartDate is not null || Scenario.StepSeconds is not null)
        {
            RefuseBuilding(
                "start_date and step_seconds are for a client with no model. "
                    + "Remove them: the model's RunPeriod and Timestep count."
            );
        }

        if (_model is null)
            return CalendarOf(Narrowed([RunPeriod.HeatingSeason]), Scenario.House.StepSeconds, weather);

        var periods = Narrowed(ReadPeriods(_model));
        return CalendarOf(periods, ModelPeriods.StepSeconds(_model, Problems), weather);
    }

    public override IPlant? ReadPlant(RunCalendar calendar, WeatherYear? weather)
    {
        if (_model is null)
            return null;

        var plant = Problems.Gather(() => PlantOf(_model, calendar));
        Problems.Notes.AddRange(CalendarNotes.For(_model, weather));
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
        var named = Inputs.Options.EnergyPlusVersion;
        var program = FindProgram(wanted: named ?? written.Version);
        var variables = _variables ?? new VariablesConfig(Outputs: [], Inputs: []);
        var model = written;
        if (!ShippedHouse.Is(written))
        {
            RefuseUnmetVersion(program);
        }
        else if ((named ?? program?.Version) is { } form && form != written.Version && form >= Versions.Oldest)
        {
            model = ShippedHouse.Form(form);
            variables = ShippedHouse.Rename(variables, form);
            Problems.Notes.Add($"The shipped house runs in its form for EnergyPlus {form}.");
        }

        var runningVersion = program?.Version ?? named;
        NoteScheduleInputs(variables, runningVersion ?? model.Version);
        if (VersionMismatch.Between(model.Version, runningVersion) is { } mismatch)
            Problems.Notes.Add(mismatch.Note);
        return new EnergyPlusPlant(CopyToRun(model, calendar, program), variables);
    }

    private EnergyPlusModel CopyToRun(InputFile model, RunCalendar calendar, EnergyPlusProgram? program)
    {
        // With a leap day in the weather, the year that EnergyPlus would pick for an undated period matters.
        var editor = model.Edit();
        if (calendar.HasLeapDay || From is not null || To is not null)
            ModelPeriods.Write(model, editor, calendar.Periods);

        var copy = new EnergyPlusModel(model, editor, program, Problems.Notes);
        Inputs.Files.AddRange(copy.SideFiles.Select(file => file.SourcePath));
        return copy;
    }

    private EnergyPlusProgram? FindProgram(Version? wanted)
    {
        var options = Inputs.Options;
        return options.IsExternal
            ? null
            : EnergyPlusLocator.Find(options.EnergyPlusPath ?? options.DefaultEnergyPlusPath, wanted);
    }

    /// <summary>For a user's model the flag chooses among the installed programs, and can do nothing else.</summary>
    private void RefuseUnmetVersion(EnergyPlusProgram? program)
    {
        if (Inputs.Options.EnergyPlusVersion is not { } named || program?.Version is not { } found || found == named)
            return;

        Problems.Add(
            "--energyplus-version",
            line: 0,
            $"{program.Path} is version {found}, not {named}, and only the shipped house has other forms. "
                + $"Name EnergyPlus {named} with --energyplus, or leave this flag out."
        );
    }

    private void NoteScheduleInputs(VariablesConfig variables, Version? version)
    {
        var schedules = variables.Inputs.Where(input => input.Kind == InputKind.Schedule).ToList();
        if (schedules.Count == 0 || !(version >= FirstWithDoubtfulScheduleInputs))
            return;

        var names = string.Join(", ", schedules.Select(input => $"\"{input.Name}\""));
        Problems.Notes.Add(
            $"From {FirstWithDoubtfulScheduleInputs} on, EnergyPlus may ignore an ExternalInterface:Schedule, such as {names}. "
                + "Make it a Schedule:Constant, and set its \"Schedule Value\" through an ExternalInterface:Actuator."
        );
    }
}
