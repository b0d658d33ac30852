using BuildingControl.Core.Zones;
using BuildingControl.EnergyPlus.InputFiles;
using BuildingControl.Formats.Input;
using BuildingControl.Simulation.Loading;
using BuildingControl.Simulation.Plants;
using BuildingControl.Simulation.Scenarios;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Tests.Loading;

public sealed class SetupLoaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SetupLoaderTests()
    {
        foreach (var file in Directory.GetFiles(Repository.PathOf("energyplus-models/house")))
            File.Copy(file, _folder[Path.GetFileName(file)]);
    }

    [Fact]
    public void The_shipped_house_has_a_season_of_61057_exchanges_from_a_monday()
    {
        var setup = Load();
        Assert.Equal((61_057, new DateOnly(2018, 10, 1)), (setup.Calendar.Exchanges, setup.Calendar.Periods[0].First));
        Assert.Equal(File.ReadAllText(_folder["in.idf"]), ((EnergyPlusPlant)setup.Plant).Model.Text);
    }

    [Fact]
    public void From_and_to_replace_the_run_period_and_keep_the_weekday()
    {
        var setup = Load(new() { From = new(1, 8), To = new(1, 9) });
        var period = Assert
            .Single(InputFile.Parse("copy", ((EnergyPlusPlant)setup.Plant).Model.Text)["RunPeriod"])
            .Values.ToList();
        Assert.Equal(
            ("1", "8", "1", "9", "Tuesday", "No"),
            (period[1], period[2], period[4], period[5], period[7], period[9])
        );
        Assert.Equal(577, setup.Calendar.Exchanges);
    }

    [Fact]
    public void Mistakes_in_all_files_come_at_once_with_line_and_fix()
    {
        Edit(
            "scenario.toml",
            ("setpoint_c", "setpiont_c"),
            ("0.0787", "-1"),
            ("\"FloorFlow\"", "\"FloorFlw\""),
            ("Living:Zone People Occupant Count", "Zone People Occupant Count:Living")
        );
        Edit(
            "variables.cfg",
            (
                "name=\"Floor Heating\" type=\"Zone Radiant HVAC Heating Rate\"",
                "name=\"Zone Radiant HVAC Heating Rate\" type=\"Floor Heating\""
            ),
            ("actuator=\"SupplyTemp\"", "schedule=\"SupplyTemp\"")
        );
        var problems = Assert
            .Throws<BadInputException>(() => Load(new() { WeatherPath = _folder.Write("w.epw", "nothing") }))
            .Problems;
        (string File, int Line, string Fix)[] expected =
        [
            ("scenario.toml", 11, "Did you mean \"setpoint_c\""),
            ("scenario.toml", 12, "from 0.0001 to 100"),
            ("scenario.toml", 24, "swapped"),
            ("scenario.toml", 27, "Did you mean \"FloorFlow\""),
            ("w.epw", 1, "LOCATION"),
            ("variables.cfg", 13, "swapped"),
            ("variables.cfg", 15, "Write actuator="),
        ];
        Assert.Equal(expected.Select(e => (e.File, e.Line)), problems.Select(p => (Path.GetFileName(p.Place), p.Line)));
        Assert.All(expected.Zip(problems), pair =>
            Assert.Contains(pair.First.Fix, pair.Second.Message, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("scenario.toml", "version = 1", "version = 2", "newer release")]
    [InlineData("scenario.toml", "version = 1", "", "version = 1")]
    [InlineData("scenario.toml", "= 21", "= 21,5", "decimal point")]
    [InlineData("scenario.toml", "= 21", "= nan", "setpoint_c must be a number")]
    [InlineData("scenario.toml", "\"in.idf\"", "\"im.idf\"", "Did you mean \"in.idf\"")]
    [InlineData("scenario.toml", "inlet_temperature_c = \"SupplyTemp\"", "", "[building.inputs]")]
    [InlineData("scenario.toml", "\"SupplyTemp\"", "\"FloorFlow\"", "already drives")]
    [InlineData("variables.cfg", "\"Floor Heating\"", "\"Floor Heeting\"", "Did you mean \"Floor Heating\"")]
    [InlineData(
        "variables.cfg",
        "HVAC Heating Rate",
        "HVAC Heating Rat",
        "Did you mean \"Zone Radiant HVAC Heating Rate\""
    )]
    [InlineData("in.idf", "ExternalInterface, PtolemyServer;", "", "no external interface")]
    public void One_mistake_gives_one_message(string file, string right, string wrong, string fix)
    {
        Edit(file, (right, wrong));
        Assert.Contains(
            fix,
            Assert.Single(Assert.Throws<BadInputException>(() => Load()).Problems).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Settings_constants_and_letter_case_are_understood()
    {
        Edit(
            "scenario.toml",
            ("[[zone]]", "[building.inputs]\nsupplytemp = 38\n\n[[zone]]"),
            ("inlet_temperature_c = \"SupplyTemp\"", ""),
            ("\"Living:Zone People Occupant Count\"", "{ constant = 2 }"),
            ("Living:Zone Mean Air Temperature", "LIVING : zone mean air temperature"),
            (
                "setpoint_c = 21",
                "Setpoint_C = 20\nvalve = \"modulating\"\nheat_pump = true\npaper.comfort_weight = 5\n"
                    + "schedule = [{ days = [\"weekend\"], from = \"22:00\", to = 06:30:00, setpoint_c = 18 }]"
            )
        );
        var setup = Load();
        var settings = setup.Zones[0].Settings;
        var sensors = setup.Zones[0].Wires.Sensors;
        Assert.Equal(
            (20, ValveKind.Modulating, 0.45, 5),
            (settings.SetpointC, settings.Valve, settings.HeatPump!.CarnotShare, settings.Paper.ComfortWeight)
        );
        Assert.Equal(
            (2, new TimeOnly(6, 30), 18),
            (settings.Schedule[0].Days.Count, settings.Schedule[0].To, settings.Schedule[0].SetpointC!.Value)
        );
        Assert.Equal((0, 2, 38), (sensors[0].Index, sensors[^1].Read([]), setup.Wiring.IdleInputs[1]));
    }

    [Theory]
    [InlineData("mpc", true, 25, false)]
    [InlineData("mpc", false, 45, true)]
    [InlineData("thermostat", false, 25, false)]
    public void With_no_actuator_for_the_inlet_mpc_plans_with_a_fixed_one(
        string controller,
        bool isWired,
        double leastInletC,
        bool saysSo
    )
    {
        if (!isWired)
        {
            Edit(
                "scenario.toml",
                ("[[zone]]", "[building.inputs]\nSupplyTemp = 45\n\n[[zone]]"),
                ("inlet_temperature_c = \"SupplyTemp\"", "")
            );
        }

        var setup = Load(new() { Controller = controller });

        var settings = setup.Zones[0].Settings;
        Assert.Equal((leastInletC, 45), (settings.MinInletTemperatureC, settings.MaxInletTemperatureC));
        Assert.Equal(saysSo, setup.Notes.Any(note => note.Contains("plans with 45 °C", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("mpc", null, false, false, false)]
    [InlineData("mpc", "Perfect", false, false, true)]
    [InlineData("mpc-nrm", null, false, true, true)]
    [InlineData("mpc-nrm", "Learned", false, true, false)]
    [InlineData("mpc-lrm", null, true, false, true)]
    [InlineData("thermostat", "Perfect", false, false, false)]
    public void Only_the_papers_set_up_or_a_flag_shows_a_controller_the_future(
        string controller,
        string? forecast,
        bool coldStart,
        bool trains,
        bool knowsFuture
    )
    {
        var options = new RunOptions
        {
            Controller = controller,
            Forecast = forecast is null ? null : Enum.Parse<ForecastSource>(forecast),
            ColdStart = coldStart,
        };
        var setup = SetupLoader.Load(options);
        var zone = setup.Zones[0];
        Assert.Equal((trains, knowsFuture), (zone.TrainsFirst, setup.NeedsPreview(zone)));
    }

    [Fact]
    public void A_syntax_error_hides_no_other_mistake_and_makes_up_none()
    {
        Edit("scenario.toml", ("setpoint_c", "setpiont_c"), ("0.0787", "0,0787"), ("\"FloorFlow\"", "FloorFlow"));

        var problems = Assert.Throws<BadInputException>(() => Load()).Problems;

        Assert.Equal(3, problems.Count);
        Assert.Equal(2, problems.Count(problem => problem.Message.Contains("not valid TOML")));
        Assert.Contains(problems, problem => problem.Message.Contains("setpiont_c"));
    }

    [Theory]
    [InlineData("0.0787", "0,0787", "decimal point")]
    [InlineData("\"FloorFlow\"", "FloorFlow", "text in quotes")]
    [InlineData("setpoint_c = ", "setpoint_c\u00A0=\u00A0", "no-break spaces")]
    public void A_syntax_error_comes_with_its_line_and_its_fix_and_makes_up_no_other(
        string written,
        string instead,
        string fix
    )
    {
        Edit("scenario.toml", (written, instead));

        var problem = Assert.Single(Assert.Throws<BadInputException>(() => Load()).Problems);

        Assert.Contains(fix, problem.Message, StringComparison.Ordinal);
        Assert.Contains(
            instead,
            File.ReadAllLines(_folder["scenario.toml"])[problem.Line - 1],
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("version = 1", "version = \"1\"")]
    public void A_quoted_version_reads_as_meant(string written, string instead)
    {
        var clean = Load().Zones[0].Message;
        Edit("scenario.toml", (written, instead));

        Assert.Contains(instead, File.ReadAllText(_folder["scenario.toml"]), StringComparison.Ordinal);
        Assert.Equal(clean, Load().Zones[0].Message);
    }

    [Fact]
    public void A_scenario_can_say_how_to_read_its_prices_and_a_flag_overrules_it()
    {
        var hours = Enumerable.Range(0, 72).Select(hour => $"{new DateTime(2022, 1, 7).AddHours(hour):s},{hour},50\n");
        _folder.Write("prices.csv", "time,a,b\n" + string.Concat(hours));
        var options = new RunOptions
        {
            ScenarioPath = _folder.Write(
                "priced.toml",
                """
                version = 1
                [run]
                prices = "prices.csv"
                price_column = "a"
                price_unit = "EUR/MWh"
                price_time_zone = "UTC"
                from = "01-08"
                to = "01-08"
                """
            ),
        };
        var midnight = new DateTime(2019, 1, 8);

        Assert.Equal(0.023, SetupLoader.Load(options).Tariff!.At(midnight)!.Value, 1e-12);
        Assert.Equal(
            0.05,
            SetupLoader.Load(options with { PriceReading = new() { PriceColumns = ["b"] } }).Tariff!.At(midnight)
        );
    }

    [Fact]
    public void Days_for_a_client_without_a_model_get_a_warning()
    {
        _folder.Write(
            "scenario.toml",
            """
            version = 1
            [building]
            start_date = 2018-10-01
            [[zone]]
            name = "room"
            sensors = { zone_temperature_c = 1, outdoor_temperature_c = 2 }
            actuators = { water_flow_kg_per_s = 1 }
            """
        );

        Assert.Empty(Load().Warnings);
        Assert.Contains("--from", Assert.Single(Load(new() { From = new(1, 8) }).Warnings), StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private RunSetup Load(RunOptions? options = null) =>
        SetupLoader.Load((options ?? new()) with { ScenarioPath = _folder["scenario.toml"], IsExternal = true });

    private void Edit(string file, params (string Old, string New)[] edits) =>
        _folder.Write(
            file,
            edits.Aggregate(File.ReadAllText(_folder[file]), (text, edit) => text.Replace(edit.Old, edit.New))
        );
}
