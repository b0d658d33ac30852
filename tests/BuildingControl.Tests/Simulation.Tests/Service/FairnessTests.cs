using BuildingControl.Testing.ProvingGround;
using BuildingControl.V1;
using Grpc.Core;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.Simulation.Tests.Service;

public sealed class FairnessTests : IDisposable
{
    private const string Days = "version = 1\n[run]\nfrom = \"01-07\"\nto = \"01-08\"\n";

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task No_overrides_warm_a_zone_with_heat_that_is_not_counted()
    {
        await using var test = await StartAsync();
        var dice = new Dice(seed: 3);
        var simulation = test.Simulations.StartSimulation(
            new()
            {
                Controller = "thermostat",
                From = "01-07",
                To = "01-07",
            }
        );
        var id = simulation.SimulationId;
        var observation = simulation.Observation;
        var names = observation.Inputs.Keys.ToList();
        var waterKwh = 0.0;
        while (!observation.Done)
        {
            var name = names[(int)dice.Between(0, names.Count)];
            var value = name.EndsWith("Flow", StringComparison.Ordinal)
                ? dice.Between(-0.02, 0.1)
                : dice.Between(0, 90);
            var request = new StepSimulationRequest { SimulationId = id, Overrides = { [name] = value } };
            if (!simulation.Inputs.Any(input => input.Name == name && value >= input.Min && value <= input.Max))
            {
                Refused(StatusCode.InvalidArgument, () => test.Simulations.StepSimulation(request));
                continue;
            }

            observation = test.Simulations.StepSimulation(request);
            double Water(string node, string quantity) => observation.Outputs[$"Floor {node}:System Node {quantity}"];
            var coolingK = Water("Inlet", "Temperature") - Water("Outlet", "Temperature");
            waterKwh +=
                Math.Max(0, Water("Inlet", "Mass Flow Rate") * Core.Signals.Physics.WaterJPerKgK * coolingK) / 12_000;
        }

        Assert.Equal(["FloorFlow", "SupplyTemp"], simulation.Inputs.Select(input => input.Name));
        Assert.Equal(waterKwh, observation.Kpis.BoughtKwh, 1e-6);
    }

    [Fact]
    public async Task A_client_sees_the_noisy_sensor_and_cannot_heat_during_a_block()
    {
        const string Zone = "[[zone]]\nname = \"Living\"\nheat_pump.blocked = [{ from = \"00:00\", to = \"01:00\" }]\n";
        await using var test = await OfferingAsync($"{Days}[noise]\nresolution_k = 0.5\n{Zone}");
        var id = test.Simulations.StartSimulation(new() { ScenarioId = "s" }).SimulationId;

        var next = test.Simulations.StepSimulation(new() { SimulationId = id, Overrides = { ["FloorFlow"] = 0.05 } });

        Assert.Equal(0, next.Outputs["Living:Zone Mean Air Temperature"] % 0.5);
        Assert.Equal(0, next.Zones["Living"].WaterFlowKgPerS);
    }

    [Fact]
    public async Task A_noisy_forecast_errs_more_with_the_lead_and_alike_for_one_seed()
    {
        await using var test = await StartAsync();

        var truths = Forecasts(Foresight.Perfect);
        var noisy = Forecasts(Foresight.Noisy);

        Assert.Equal(noisy, Forecasts(Foresight.Noisy));
        Assert.All(Forecasts(Foresight.Absent), forecast => Assert.Empty(forecast.OutdoorTemperatureC));
        Assert.Equal(2 * Math.Sqrt(1 - Math.Pow(0.96, 2 * 1.46)), ErrorK(hour: 1), 0.15);
        Assert.Equal(2 * Math.Sqrt(1 - Math.Pow(0.96, 2 * 23.46)), ErrorK(hour: 23), 0.4);

        double ErrorK(int hour) =>
            Math.Sqrt(
                noisy
                    .Zip(truths, (a, b) => Math.Pow(a.OutdoorTemperatureC[hour] - b.OutdoorTemperatureC[hour], 2))
                    .Average()
            );

        List<ZoneForecast> Forecasts(Foresight weather)
        {
            var start = new StartSimulationRequest
            {
                Controller = "thermostat",
                Forecasts = new() { Weather = weather },
                Episode = new() { Days = 4, ControlStepSeconds = 3600 },
            };
            var step = new StepSimulationRequest
            {
                SimulationId = test.Simulations.StartSimulation(start).SimulationId,
                ForecastSteps = 24,
            };
            var forecasts = Enumerable
                .Range(0, 90)
                .Select(_ => test.Simulations.StepSimulation(step).Forecasts["Living"])
                .ToList();
            test.Simulations.StopSimulation(new() { SimulationId = step.SimulationId });
            return forecasts;
        }
    }

    [Fact]
    public async Task A_client_that_asks_for_the_weather_is_recorded_as_knowing_it()
    {
        await using var test = await StartAsync();
        var simulation = test.Simulations.StartSimulation(new());

        test.Simulations.GetSimulationForecast(new() { SimulationId = simulation.SimulationId, Steps = 2880 });

        var known = test.Simulations.GetSimulation(new() { SimulationId = simulation.SimulationId }).Forecasts;
        Assert.Equal(
            (Foresight.Absent, Foresight.Perfect, 240),
            (simulation.Forecasts.Weather, known.Weather, known.Hours)
        );
    }

    [Fact]
    public async Task Only_the_days_after_the_warm_up_and_the_training_are_scored()
    {
        const string Episode = "[run.emissions]\nnatural_gas = 0.2\n[episode]\nwarm_up_days = 1\ntraining_days = 2\n";

        var summary = await SimulateAsync(Days + Episode, "thermostat");

        var steps = (await File.ReadAllLinesAsync(_folder["out1/steps.csv"])).Select(line => line.Split(',')).ToList();
        double Cell(string[] row, string column) =>
            double.Parse(row[Array.IndexOf(steps[0], column)], System.Globalization.CultureInfo.InvariantCulture);
        var heatsKw = steps[^576..]
            .ConvertAll(row =>
                Math.Max(
                    0,
                    Cell(row, "water_flow_kg_per_s")
                        * Core.Signals.Physics.WaterJPerKgK
                        * (Cell(row, "inlet_temperature_c") - Cell(row, "outlet_temperature_c"))
                        / 1000
                )
            );
        Assert.Equal((1 + (5 * 288) + 1, 288), (steps.Count, steps.Count(row => row.Contains("warm_up"))));
        Assert.Equal((577, "2019-01-07"), ((int)summary["steps"]!, (string)summary["scored_from"]!));
        Assert.Equal(heatsKw.Sum() / 12, (double)summary["bought_kwh"]!, 1e-3);
        Assert.Equal(0.2 * heatsKw.Sum() / 12, (double)summary["emissions_kg"]!, 1e-3);
        Assert.Equal(
            Enumerable.Range(0, 574).Max(k => heatsKw[k..(k + 3)].Average()),
            (double)summary["peak_kw"]!,
            1e-3
        );
    }

    [Fact]
    public async Task The_seed_draws_the_start()
    {
        List<string> starts = [];
        foreach (var seed in (string[])["1", "2", "3", "1"])
        {
            starts.Add(
                (string)
                    (
                        await SimulateAsync(
                            "version = 1\n[episode]\ndays = 1\ndrawn_start = true\n",
                            "thermostat",
                            "--seed",
                            seed
                        )
                    )["scored_from"]!
            );
        }

        Assert.Equal((3, starts[0]), (starts.Distinct().Count(), starts[3]));
    }

    [Fact]
    public async Task Mpc_comes_late_to_a_warm_up_of_which_it_may_not_know()
    {
        const string Office = """
            [episode]
            training_days = 7
            control_step_seconds = 900
            [[zone]]
            name = "Living"
            emitter = "floor"
            setpoint_c = 18
            schedule = [{ from = "08:00", to = "17:00", setpoint_c = 22, occupied = true }]
            """;
        List<double> colds = [];
        foreach (var comfort in (string[])["perfect", "noisy", "absent"])
        {
            colds.Add(
                (double)
                    (await SimulateAsync($"{Days}[forecasts]\ncomfort = \"{comfort}\"\n{Office}", "mpc"))[
                        "cold_kelvin_hours"
                    ]!
            );
        }

        Assert.InRange(colds[2], 3 + (2 * Math.Max(colds[0], colds[1])), double.MaxValue);
        Assert.NotEqual(colds[0], colds[1]);
    }

    public void Dispose() => _folder.Dispose();

    private Task<TestServer> OfferingAsync(string scenario)
    {
        _folder.Write("s.toml", scenario);
        return StartAsync(options => options.Scenarios = _folder.Root);
    }

    private Task<System.Text.Json.Nodes.JsonNode> SimulateAsync(
        string scenario,
        string controller,
        params string[] flags
    )
    {
        var output = _folder[$"out{Directory.GetDirectories(_folder.Root).Length + 1}"];
        return Run.JsonAsync([
            "simulate",
            _folder.Write("s.toml", scenario),
            "--controller",
            controller,
            "--out",
            output,
            .. flags,
        ]);
    }
}
