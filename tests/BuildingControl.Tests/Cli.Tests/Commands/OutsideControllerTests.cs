using System.Text.Json.Nodes;

namespace BuildingControl.Cli.Tests.Commands;

public sealed class OutsideControllerTests : IDisposable
{
    private const string Floor = "[[zone]]\nname = \"Living\"\nemitter = \"floor\"\n";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("")]
    [InlineData(
        "[noise]\ndeviation_k = 0.05\nlost_share = 0.1\n[episode]\nwarm_up_days = 1\ncontrol_step_seconds = 900\n"
    )]
    public async Task The_thermostat_written_again_in_python_gives_the_same_steps(string tables)
    {
        var scenario = Scenario(await File.ReadAllTextAsync(Repository.PathOf("examples/thermostat.py")), tables);

        var runs = (
            await Run.JsonAsync([
                "compare",
                scenario,
                "--controllers",
                "thermostat,mine",
                "--out",
                _folder["out"],
                .. Run.TwoDays,
            ])
        )["runs"]!;

        Assert.Equal(await Steps("thermostat"), await Steps("mine"));
        Assert.Equal((double)runs[0]!["heat_kwh"]!, (double)runs[1]!["heat_kwh"]!, 1e-4);
        Assert.Contains("Living under each controller", await File.ReadAllTextAsync(_folder["out/report.html"]));

        Task<string[]> Steps(string controller) => File.ReadAllLinesAsync(_folder[$"out/{controller}/steps.csv"]);
    }

    [Theory]
    [InlineData("raise ValueError('no gain')", "ValueError: no gain")]
    [InlineData("import time; time.sleep(60)", "did not answer within 2 s")]
    [InlineData("input(); print('hello')", "\"hello\" is no ControlResponse")]
    [InlineData("input(); print('{}')", "answered for 0 zones")]
    [InlineData("input(); print('{\"zones\": [{\"water_flow_kg_per_s\": 50}]}')", "is 50, but must be 0 or 0.0787")]
    [InlineData("input(); print('{\"zones\": [{\"water_flow_kg_per_s\": \"NaN\"}]}')", "is NaN")]
    [InlineData("input(); print('{\"zones\": [{\"water_flow_kg_per_s\": 0.01}]}')", "valve = \"modulating\"")]
    [InlineData(
        "input(); print('{\"zones\": [{\"water_flow_kg_per_s\": 0, \"inlet_temperature_c\": 30}]}\\n' * 2)",
        "unasked"
    )]
    public async Task A_controller_that_fails_ends_only_its_own_run_with_the_cause(string program, string cause)
    {
        var scenario = Scenario(program, "timeout_seconds = 2\n");

        var run = await Run.OfAsync([
            "compare",
            scenario,
            "--controllers",
            "thermostat,mine",
            "--json",
            "--out",
            _folder["out"],
            .. Run.TwoDays,
        ]);

        var runs = JsonNode.Parse(run.Output)!["runs"]!;
        Assert.Equal((1, true, false), (run.ExitCode, (bool)runs[0]!["completed"]!, (bool)runs[1]!["completed"]!));
        Assert.Contains(cause, (string)runs[1]!["failure"]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_controller_at_an_address_is_told_only_what_the_scenario_allows_and_has_a_place_in_a_study()
    {
        List<JsonNode> requests = [];
        var builder = Microsoft.AspNetCore.Builder.WebApplication.CreateEmptyBuilder(new());
        Microsoft.AspNetCore.Hosting.WebHostBuilderKestrelExtensions.UseKestrelCore(builder.WebHost);
        await using var app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        Microsoft.AspNetCore.Builder.RunExtensions.Run(app, async http =>
        {
            requests.Add((await JsonNode.ParseAsync(http.Request.Body))!["zones"]![0]!);
            await http.Response.Body.WriteAsync(
                "{\"zones\": [{\"water_flow_kg_per_s\": 0.0787, \"inlet_temperature_c\": 30}]}"u8.ToArray()
            );
        });
        await app.StartAsync();
        var tables = "[forecasts]\noccupancy = \"perfect\"\ncomfort = \"absent\"\nhours = 2\n";
        _folder.Write(
            "s.toml",
            $"version = 1\n{tables}[[controller]]\nname = \"Far\"\naddress = \"{app.Urls.Single()}\"\n"
        );
        var study = _folder.Write(
            "study.toml",
            "version = 1\nscenarios = [\"s.toml\"]\ncontrollers = [\"far\"]\nrun = { from = \"01-07\", to = \"01-07\" }\n"
        );

        var run = await Run.OfAsync("study", study, "--out", _folder["out"]);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Contains(",far,", await File.ReadAllTextAsync(_folder["out/results.csv"]));
        var told = requests[70]["forecast"]!.AsObject().Where(series => series.Value!.AsArray().Count > 0).ToList();
        Assert.Equal("occupancy", Assert.Single(told).Key);
        Assert.Equal(
            requests[71..95].Select(zone => (double)zone["measurement"]!["occupancy"]!),
            told[0].Value!.AsArray().Select(people => (double)people!)
        );
    }

    [Fact]
    public async Task The_hardwares_least_times_and_budgets_hold_for_it_too()
    {
        const string Restless = """
            import json, sys
            for step, _ in enumerate(sys.stdin):
                command = {"water_flow_kg_per_s": 0.0787 * (step % 2), "inlet_temperature_c": 30.3 + step % 5}
                print(json.dumps({"zones": [command]}), flush=True)
            """;
        var scenario = Scenario(Restless, tables: "");
        const string Hardware =
            "min_on_minutes = 60\nmin_off_minutes = 60\ninlet_changes_per_day = 4\ninlet_resolution_k = 1\n";
        await File.AppendAllTextAsync(scenario, Hardware + "comfort_band_k = 3\nmax_zone_temperature_c = 30\n");

        var summary = await Run.JsonAsync(
            "simulate",
            scenario,
            "--controller",
            "mine",
            "--from",
            "01-07",
            "--to",
            "01-07",
            "--out",
            _folder["out"]
        );

        var inlets = (await File.ReadAllLinesAsync(_folder["out/steps.csv"]))[1..]
            .Select(line => line.Split(',')[^4])
            .ToList();
        Assert.InRange((int)summary["pump_starts"]!, 10, 12);
        Assert.Equal(["30", "31", "32", "33", "34"], inlets.Take(5));
        Assert.All(inlets[5..], inlet => Assert.Equal("34", inlet));
    }

    public void Dispose() => _folder.Dispose();

    private string Scenario(string program, string tables)
    {
        _folder.Write("mine.py", program);
        var command = $"command = ['{Needs.Program("python3")}', 'mine.py']";
        return _folder.Write("s.toml", $"version = 1\n[[controller]]\nname = \"mine\"\n{command}\n{tables}{Floor}");
    }
}
