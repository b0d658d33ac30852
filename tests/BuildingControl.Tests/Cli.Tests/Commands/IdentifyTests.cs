using System.Text.Json.Nodes;
using BuildingControl.Core.Zones;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Cli.Tests.Commands;

public class IdentifyTests
{
    [Fact]
    public async Task On_the_EnergyPlus_season_the_models_reach_their_marks()
    {
        var result = await Run.JsonAsync(
            "identify",
            Needs.Shared("energyplus/house/season.csv"),
            "--train-days",
            "120"
        );
        Assert.Equal(1.13, (double)result["persistence"]!["rmse_5h_k"]!, 0.005);
        Assert.InRange(Error(result, "default"), 0, 0.09);
        Assert.InRange(Error(result, "nrm-mi"), 0, Math.Min(0.42, Error(result, "lrm")));
    }

    [Fact]
    public async Task On_a_real_house_the_default_model_reaches_its_mark()
    {
        string[] columns =
        [
            "zone_temperature_c=o5_aroom_living_110_AT",
            "outdoor_temperature_c=AmbientAirTemperature",
            "solar_gain_w=Radiation_South",
            "internal_gain_w=o5_aroom_living_IHS_elP",
            "water_flow_kg_per_s=o5_UFH_all_afterELheat_VFR:l/h",
            "inlet_temperature_c=o5_UFH_all_afterELheat_Tsup",
            "outlet_temperature_c=o5_UFH_all_afterELheat_Tret",
        ];
        var result = await Run.JsonAsync([
            "identify",
            Needs.Shared("data/measured/twin-house-o5.csv"),
            "--train-days",
            "28",
            .. columns.SelectMany(c => new[] { "--column", c }),
        ]);
        Assert.InRange(Error(result, "default"), 0, Math.Min(0.60, 1.02 * Error(result, "lrm")));
    }

    [Fact]
    public async Task A_log_gives_the_potential_that_the_zone_finds_in_shadow_mode()
    {
        var office = HouseDesign.Draw(seed: 1) with
        {
            Emitter = EmitterKind.Radiator,
            DesignInletC = 55,
            Source = SourceKind.Follows,
            WaterSensors = WaterSensors.All,
            Use = Use.OfficeHours,
            Start = new DateTimeOffset(2027, 1, 4, 0, 0, 0, TimeSpan.Zero),
            SetpointC = 21,
            StepSeconds = 900,
            NamesEmitter = true,
        };
        var trial = new ShadowTrial(office, "thermostat");
        using var folder = new TempFolder();
        var rows = trial.Past.Select(steps =>
            FormattableString.Invariant(
                $"{DateTimeOffset.FromUnixTimeSeconds(steps[0].UnixSeconds):O},{steps[0].Sent.ZoneTemperatureC},"
            ) + FormattableString.Invariant($"{steps[0].Sent.OutdoorTemperatureC},{steps[0].Sent.DeliveredHeatW}")
        );
        await File.WriteAllLinesAsync(
            folder["log.csv"],
            rows.Prepend("time,zone_temperature_c,outdoor_temperature_c,heat_w")
        );

        var always = (await Run.JsonAsync("identify", folder["log.csv"]))["potential"]!;
        var result = await Run.JsonAsync(
            "identify",
            folder["log.csv"],
            "--occupied",
            "Weekdays 8:00-18:00",
            "--out",
            folder["out"]
        );

        var potential = result["potential"]!;
        Assert.Equal(21, (double)potential["setpoint_c"]!);
        Assert.Equal(trial.Estimate().HeatShare, (double)potential["heat_share"]!, 0.01);
        Assert.InRange((double)always["heat_share"]!, -0.03, (double)potential["heat_share_low"]!);
        Assert.Contains("% less heat", await File.ReadAllTextAsync(folder["out/report.html"]));
    }

    [Theory]
    [InlineData("mon-fri 08:00-16:00")]
    [InlineData("weekdays")]
    [InlineData("weekdays 8-16")]
    public async Task Hours_of_use_that_cannot_be_read_are_refused_with_an_example(string text)
    {
        var run = await Run.OfAsync("identify", "log.csv", "--occupied", text);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("weekdays 07:30-15:00", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_heat_meter_is_enough_for_the_default_model()
    {
        var result = await Run.JsonAsync(
            "identify",
            Needs.Shared("data/measured/heat-meter-hourly.csv"),
            "--column",
            "zone_temperature_c=Ti",
            "--column",
            "outdoor_temperature_c=Ta",
            "--column",
            "heat_w=Ph:kW"
        );
        Assert.Single(result["models"]!.AsArray());
        Assert.InRange(Error(result, "default"), 0, 0.5 * (double)result["persistence"]!["rmse_5h_k"]!);
    }

    [Fact]
    public async Task A_run_log_of_format_1_gives_models_that_a_scenario_of_format_1_starts_from()
    {
        using var folder = new TempFolder();
        await Run.JsonAsync("identify", Repository.PathOf("tests/Fixtures/v1/steps.csv"), "--out", folder.Root);
        var summary = await Run.JsonAsync(
            "simulate",
            Repository.PathOf("tests/Fixtures/v1/scenario.toml"),
            "--start-model",
            folder["models.json"],
            "--out",
            folder["run"]
        );
        Assert.Equal(
            ("mpc-nrm", 577, 0),
            ((string?)summary["controller"], (int)summary["steps"]!, (int)summary["fallback_steps"]!)
        );
    }

    [Fact]
    public async Task An_exported_history_of_format_1_is_read_whole()
    {
        var run = await Run.OfAsync("identify", Repository.PathOf("tests/Fixtures/v4/history.csv"));

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("580 steps of 5 minutes, from 2019-01-07 01:00", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_models_see_nothing_of_the_unseen_days()
    {
        using var folder = new TempFolder();
        var lines = await File.ReadAllLinesAsync(Repository.PathOf("tests/Fixtures/v1/steps.csv"));
        async Task<IEnumerable<string>> Parameters(int rows)
        {
            await Run.JsonAsync(
                "identify",
                folder.Write("log.csv", string.Join('\n', lines.Take(rows))),
                "--train-days",
                "2",
                "--out",
                folder["m.json"]
            );
            return JsonNode.Parse(await File.ReadAllTextAsync(folder["m.json"]))!["models"]!
                .AsArray()
                .Select(m => m!["estimates"]!.ToJsonString());
        }

        Assert.Equal(await Parameters(700), await Parameters(lines.Length));
    }

    [Fact]
    public async Task A_signal_that_never_moves_is_named()
    {
        using var folder = new TempFolder();
        var recorded = await File.ReadAllLinesAsync(Repository.PathOf("tests/Fixtures/v1/steps.csv"));
        var lines = recorded.Select((line, i) => line + (i == 0 ? ",neighbour_temperature_c" : ",19"));
        var run = await Run.OfAsync("identify", folder.Write("log.csv", string.Join('\n', lines)));
        Assert.Contains(
            "warning: neighbour_temperature_c[0] varies too little: it excites order 1, and 8 is needed",
            run.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_log_without_heating_is_judged_but_gives_no_model_file()
    {
        using var folder = new TempFolder();
        var log = folder.Write("summer.csv", UnheatedWeek());

        var saving = await Run.OfAsync("identify", log, "--out", folder["models"]);
        var judging = await Run.OfAsync("identify", log);

        Assert.Equal((2, 0), (saving.ExitCode, judging.ExitCode));
        Assert.Contains("Use a log with heating, or leave out --out", saving.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(folder["models"]));
    }

    private static string UnheatedWeek()
    {
        List<string> lines = ["time,zone_temperature_c,outdoor_temperature_c,heat_w"];
        for (var hour = 0; hour < 7 * 24; hour++)
        {
            var time = new DateTime(2022, 7, 1).AddHours(hour);
            var wave = Math.Sin(2 * Math.PI * hour / 24);
            lines.Add(FormattableString.Invariant($"{time:s},{23 + wave:0.00},{20 + (5 * wave):0.00},0"));
        }

        return string.Join('\n', lines);
    }

    private static double Error(JsonNode result, string model) =>
        (double)result["models"]!.AsArray().Single(m => (string?)m!["name"] == model)!["rmse_5h_k"]!;
}
