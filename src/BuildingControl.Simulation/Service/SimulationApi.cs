using BuildingControl.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Simulation.Service;

/// <summary>This process's simulations.</summary>
internal sealed class SimulationApi(SimulationPool pool, SimulationLoader loader, SimulationHost host) : ISimulationApi
{
    public async Task<IMessage> CallAsync(IMessage request, CancellationToken cancellation) =>
        request switch
        {
            ListScenariosRequest => ListScenarios(),
            StartSimulationRequest start => await StartAsync(start, cancellation),
            GetSimulationRequest get => await ReadAsync(get.SimulationId, Describe),
            StepSimulationRequest step => await pool.UseAsync(step.SimulationId, slot => StepAsync(slot, step)),
            GetSimulationForecastRequest get => await ReadAsync(get.SimulationId, slot => ForecastOf(slot, get.Steps)),
            GetSimulationKpisRequest get => await ReadAsync(get.SimulationId, slot => slot.Running.Kpis()),
            ResetSimulationRequest reset => await pool.ResetAsync(reset.SimulationId, Describe, cancellation),
            StopSimulationRequest stop => await pool.StopAsync(stop.SimulationId)
                ? new Empty()
                : throw SimulationPool.NotFound(),
            _ => throw Refusal.Unimplemented(request),
        };

    private ListScenariosResponse ListScenarios() =>
        new() { ScenarioIds = { ScenarioCatalogue.List(host.ScenariosFolder).Select(scenario => scenario.Id) } };

    private Task<IMessage> ReadAsync(string id, Func<SimulationPool.Slot, IMessage> read) =>
        pool.UseAsync(id, slot => Task.FromResult(read(slot)));

    private async Task<V1.Simulation> StartAsync(StartSimulationRequest request, CancellationToken cancellation)
    {
        var scenario = ScenarioCatalogue.Find(host.ScenariosFolder, request.ScenarioId);
        Refusal.ThrowIfAny(FindViolations(request));

        var options = new RunOptions
        {
            ScenarioPath = scenario.Path,
            Controller = request.Controller.Length > 0 ? request.Controller : null,
            From = MonthDay.Parse(request.From),
            To = MonthDay.Parse(request.To),
            Forecasts = request.Forecasts?.Clone(),
            Episode = request.Episode?.Clone(),
            Seed = request.HasSeed ? request.Seed : null,
        };
        var setup = await loader.LoadAsync(options, cancellation);
        return await pool.StartAsync(scenario.Id, setup, Describe, cancellation);
    }

    private static List<Violation> FindViolations(StartSimulationRequest request)
    {
        List<Violation> violations = [];
        if (request.Controller.Length > 0 && !Registry.Controllers.Contains(request.Controller))
        {
            var controllers = string.Join(", ", Registry.Controllers);
            violations.Add(new Violation("controller", $"must be one of {controllers}"));
        }

        if (!IsEmptyOrDay(request.From))
            violations.Add(new Violation("from", $"must be {MonthDay.Expected}"));
        if (!IsEmptyOrDay(request.To))
            violations.Add(new Violation("to", $"must be {MonthDay.Expected}"));

        violations.AddRange(Within("forecasts", BenchmarkTables.FindViolations(request.Forecasts ?? new())));
        violations.AddRange(Within("episode", BenchmarkTables.FindViolations(request.Episode ?? new())));
        return violations;
    }

    private static bool IsEmptyOrDay(string text) => text.Length == 0 || MonthDay.Parse(text) is not null;

    private static IEnumerable<Violation> Within(string field, IEnumerable<Violation> violations) =>
        violations.Select(violation => violation with { Field = $"{field}.{violation.Field}" });

    private static async Task<Observation> StepAsync(SimulationPool.Slot slot, StepSimulationRequest request)
    {
        var session = slot.Attachment is null ? slot.Running : throw SimulationPool.NotFound();
        var overrides = SimulationSignals.Check(slot.Setup, slot.Inputs, request.Overrides);
        var forecastSteps =
            request.ForecastSteps == 0
                ? 0
                : Observations.GrantForecast(session, request.ForecastSteps, "forecast_steps");
        await session.StepAsync(overrides);

        var observation = Observations.Of(session, request.ZonesOnly);
        if (forecastSteps > 0)
            observation.Forecasts.Add(Observations.ForecastsOf(session, forecastSteps));
        return observation;
    }

    private static SimulationForecast ForecastOf(SimulationPool.Slot slot, int askedSteps)
    {
        var zones = Observations.ForecastsOf(
            slot.Running,
            Observations.GrantForecast(slot.Running, askedSteps, "steps")
        );
        var first = zones[slot.Setup.Zones[0].Name];
        return new SimulationForecast
        {
            OutdoorTemperatureC = { first.OutdoorTemperatureC },
            GlobalIrradianceWPerM2 = { first.GlobalIrradianceWPerM2 },
            PricePerKwh = { zones.Values.MaxBy(zone => zone.PricePerKwh.Count)!.PricePerKwh },
            Zones = { zones },
        };
    }

    private static V1.Simulation Describe(SimulationPool.Slot slot) =>
        new()
        {
            SimulationId = slot.Id,
            ScenarioId = slot.ScenarioId,
            Controller = slot.Setup.Controller,
            StepSeconds = slot.Setup.ControlStepSeconds,
            Inputs = { slot.Inputs.Where((_, input) => SimulationSignals.FindObstacle(input, slot.Setup) is null) },
            Outputs = { SimulationSignals.Outputs(slot.Setup) },
            Observation = Observations.Of(slot.Running),
            Forecasts = slot.Running.Latest.Run.Zones[0].Knowledge.ToMessage(),
            ScoredFrom = StepMessages.ToTimestamp(slot.Setup.Calendar.UnixSeconds(slot.Setup.ScoredFrom)),
            ComputingSeconds = slot.Running.ComputingTime.TotalSeconds,
        };
}
