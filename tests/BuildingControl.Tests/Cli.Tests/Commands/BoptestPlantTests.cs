using BuildingControl.Simulation.Loading;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Cli.Tests.Commands;

public sealed class BoptestPlantTests : IDisposable
{
    private const string Zone = """
        [[zone]]
        name = "Living"
        [zone.sensors]
        zone_temperature_c = { name = "reaLivingTZon_y", offset = -273.15 }
        outdoor_temperature_c = { name = "reaLivingTOut_y", offset = -273.15 }
        inlet_temperature_c = { name = "reaLivingTSup_y", offset = -273.15 }
        outlet_temperature_c = { name = "reaLivingTRet_y", offset = -273.15 }
        air_inlet_temperature_c = { name = "reaLivingTAirSup_y", offset = -273.15 }
        water_flow_kg_per_s = "reaLivingFlow_y"
        air_flow_m3_per_s = "reaLivingAirFlow_y"
        solar_gain_w = "reaLivingQSol_y"
        internal_gain_w = "reaLivingQInt_y"
        occupancy = "reaLivingOcc_y"
        [zone.actuators]
        water_flow_kg_per_s = "oveLivingFlow_u"
        inlet_temperature_c = { name = "oveLivingTSup_u", offset = -273.15 }
        """;

    private const string Episode = "[run]\nfrom = \"01-09\"\nto = \"01-13\"\n[episode]\ntraining_days = 2\n";

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Mpc_through_a_boptest_server_has_the_kpis_that_it_has_in_process()
    {
        await using var test = await TestServer.StartAsync();

        var remote = await Run.JsonAsync("simulate", Scenario(test, Zone), "--out", _folder["remote"]);

        var local = await Run.JsonAsync(
            "simulate",
            _folder.Write("local.toml", $"version = 1\n{Episode}"),
            "--out",
            _folder["local"]
        );
        foreach (
            var key in (string[])["heat_kwh", "cold_kelvin_hours", "comfort_mse_k2", "pump_starts", "fallback_steps"]
        )
        {
            Assert.Equal((double)local[key]!, (double)remote[key]!, 1e-4);
        }
        Assert.Equal(1, (double)remote["boptest"]!["ener_tot"]! / (double)local["bought_kwh_per_m2"]!, 0.005);
    }

    [Theory]
    [InlineData("reaLivingOcc_y", "reaLivingOc_y", "no measurement reaLivingOc_y")]
    [InlineData("TSup_u\", offset = -273.15", "TSup_u\"", "Check its offset")]
    [InlineData("oveLivingFlow_u", "oveFlow_u", "no input oveFlow_u")]
    public async Task A_point_that_does_not_fit_the_server_is_named_and_the_test_is_stopped(
        string right,
        string wrong,
        string cause
    )
    {
        await using var test = await TestServer.StartAsync(options => options.MaxSimulations = 1);

        var run = await Run.OfAsync("simulate", Scenario(test, Zone.Replace(right, wrong)), "--out", _folder["out"]);

        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.NotEmpty(test.Simulations.StartSimulation(new()).SimulationId);
    }

    [Theory]
    [InlineData("bestest_hydronic", 311)]
    [InlineData("bestest_hydronic_heat_pump", 16)]
    public void The_shipped_scenarios_score_boptests_peak_periods(string name, int firstDay)
    {
        var setup = SetupLoader.Load(new RunOptions { ScenarioPath = Repository.PathOf($"cases/boptest/{name}.toml") });

        Assert.Equal(new DateTime(2019, 1, 1).AddDays(firstDay), setup.ScoredFrom);
        Assert.Equal((14 * 288) + 1, setup.Calendar.Exchanges - setup.Episode.FirstScored);
    }

    public void Dispose() => _folder.Dispose();

    private string Scenario(TestServer test, string zone) =>
        _folder.Write(
            "remote.toml",
            $"version = 1\n{Episode}[building]\nboptest = \"{test.Http.BaseAddress}boptest\"\n"
                + $"test_case = \"built-in\"\nwarm_up_days = 0\n{zone}"
        );
}
