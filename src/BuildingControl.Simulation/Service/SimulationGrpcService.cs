using BuildingControl.Api.Calls;
using BuildingControl.Core.Settings;
using BuildingControl.Formats.Dates;
using BuildingControl.Input;
using BuildingControl.Simulation.Bridging;
using BuildingControl.Simulation.Loading;
using BuildingControl.Simulation.Scenarios;
using BuildingControl.Simulation.Setups;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Simulation.Service;

/// <summary>The API of <c>simulation_service.proto</c>, for gRPC and JSON alike.</summary>
internal sealed class SimulationGrpcService(SimulationPool pool, SideWork aside, SimulationHost host)
    : SimulationService.SimulationServiceBase
{
    public override Task<ListScenariosResponse> ListScenarios(
        ListScenariosRequest request,
        ServerCallContext context
    ) => Task.FromResult(new ListScenariosResponse { ScenarioIds = { Catalogue().Select(s => s.Id) } });

    public override async Task<V1.Simulation> StartSimulation(StartSimulationRequest request, ServerCallContext context)
    {
        // The id is only ever compared with the catalogue's, so no request can name a path.
        var (catalogue, found) = (Catalogue(), new List<Violation>());
        var (id, path) = catalogue.Find(s => s.Id == request.ScenarioId || request.ScenarioId.Length == 0);
        if (id is null)
        {
            throw Refusal.Field(
                "scenario_id",
                $"is not known. {Spelling.Suggest(request.ScenarioId, catalogue.Select(s => s.Id))}",
                StatusCode.NotFound
            );
        }

        if (request.Controller.Length > 0 && !ControllerNames.All.Contains(request.Controller))
            found.Add(new("controller", $"must be one of {string.Join(", ", ControllerNames.All)}"));
        found.AddRange(
            new[] { ("from", request.From), ("to", request.To) }
                .Where(d => d.Item2.Length > 0 && MonthDay.Parse(d.Item2) is null)
                .Select(d => new Violation(d.Item1, $"must be {MonthDay.Expected}"))
        );
        Refusal.ThrowIfAny(found);

        var run = new RunOptions
        {
            ScenarioPath = path,
            Controller = request.Controller.Length > 0 ? request.Controller : null,
            From = MonthDay.Parse(request.From),
            To = MonthDay.Parse(request.To),
            DefaultEnergyPlusPath = host.EnergyPlusPath,
        };
        try
        {
            return await pool.StartAsync(
                id,
                await aside.RunAsync(() => SetupLoader.Load(run), context.CancellationToken),
                Describe,
                context.CancellationToken
            );
        }
        catch (BadInputException e)
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                $"The scenario cannot be run. {string.Join(' ', e.Problems.Take(5))}"
            );
        }
    }

    public override Task<V1.Simulation> GetSimulation(GetSimulationRequest request, ServerCallContext context) =>
        pool.UseAsync(request.SimulationId, slot => Task.FromResult(Describe(slot)));

    public override Task<Observation> StepSimulation(StepSimulationRequest request, ServerCallContext context) =>
        pool.UseAsync(request.SimulationId, slot =>
            (slot.Session ?? throw SimulationPool.NotFound()).StepAsync(
                SimulationSignals.Check(slot.Setup, request.Overrides)
            )
        );

    public override Task<SimulationForecast> GetSimulationForecast(
        GetSimulationForecastRequest request,
        ServerCallContext context
    ) => pool.UseAsync(request.SimulationId, slot =>
        {
            if (request.Steps is < 0 or > Core.Forecasting.Forecast.MaxLength)
                throw Refusal.Field("steps", $"must be from 1 to {Core.Forecasting.Forecast.MaxLength}, or left out");
            var calendar = slot.Setup.Calendar;
            var (steps, local, forecast) = (
                request.Steps > 0 ? request.Steps : 86400 / calendar.StepSeconds,
                slot.Latest.Time.ToDateTime() + calendar.UtcOffset,
                new SimulationForecast()
            );
            foreach (
                var weather in Enumerable
                    .Range(0, steps)
                    .Select(k => slot.Setup.Weather.At(local.AddSeconds((k + 0.5) * calendar.StepSeconds)))
            )
            {
                forecast.OutdoorTemperatureC.Add(weather.OutdoorC);
                forecast.GlobalIrradianceWPerM2.Add(weather.GlobalWPerM2);
            }

            if (slot.Setup.Tariff is { } tariff)
                ForecastFeed.FillPrices(forecast.PricePerKwh, tariff, local, calendar.StepSeconds, steps);
            return Task.FromResult(forecast);
        });

    public override Task<Kpis> GetSimulationKpis(GetSimulationKpisRequest request, ServerCallContext context) =>
        pool.UseAsync(request.SimulationId, slot => Task.FromResult(slot.Latest.Kpis));

    public override Task<V1.Simulation> ResetSimulation(ResetSimulationRequest request, ServerCallContext context) =>
        pool.ResetAsync(request.SimulationId, Describe, context.CancellationToken);

    public override async Task<Empty> StopSimulation(StopSimulationRequest request, ServerCallContext context) =>
        await pool.StopAsync(request.SimulationId) ? new() : throw SimulationPool.NotFound();

    private static V1.Simulation Describe(SimulationPool.Slot slot) =>
        new()
        {
            SimulationId = slot.Id,
            ScenarioId = slot.ScenarioId,
            Controller = slot.Setup.Controller,
            StepSeconds = slot.Setup.Calendar.StepSeconds,
            Inputs = { SimulationSignals.Inputs(slot.Setup) },
            Outputs = { SimulationSignals.Outputs(slot.Setup) },
            Observation = slot.Latest,
        };

    /// <summary>The TOML files in the operator's folder and one level below, by their paths without the ending.</summary>
    private List<(string Id, string? Path)> Catalogue()
    {
        var files = Directory.Exists(host.ScenariosFolder)
            ? Directory.EnumerateFiles(
                host.ScenariosFolder,
                "*.toml",
                new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 }
            )
            : [];
        return
        [
            (Scenario.BuiltInName, null),
            .. files
                .Select(file =>
                    (
                        Id: Path.GetRelativePath(host.ScenariosFolder!, file)[..^".toml".Length].Replace('\\', '/'),
                        Path: (string?)file
                    )
                )
                .OrderBy(s => s.Id, StringComparer.Ordinal),
        ];
    }
}
