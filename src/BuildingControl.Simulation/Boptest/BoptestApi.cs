using System.Net;
using System.Text.Json.Nodes;
using BuildingControl.Simulation.Service;
using Grpc.Core;

namespace BuildingControl.Simulation.Boptest;

/// <summary>BOPTEST's routes and envelopes. A test is one of this process's simulations.</summary>
internal sealed class BoptestApi(SimulationPool pool, SimulationLoader loader, SimulationHost host) : IBoptestApi
{
    /// <summary>That of the BOPTEST whose API this follows.</summary>
    private const string Version = "1.0.0-dev";
    private const int Ok = (int)HttpStatusCode.OK;

    public async Task<BoptestAnswer> CallAsync(
        string verb,
        string[] path,
        JsonObject arguments,
        CancellationToken cancellation
    )
    {
        try
        {
            return (verb, path) switch
            {
                ("GET", ["version"] or ["version", _]) => Envelope(
                    Ok,
                    "Done.",
                    new JsonObject { ["version"] = Version }
                ),
                ("GET", ["testcases"]) => new(Ok, ListTestCases()),
                ("POST", ["testcases", _, .., "select" or "select-true"]) => await SelectAsync(
                    string.Join('/', path[1..^1]),
                    cancellation
                ),
                ("PUT", ["stop", var id]) => await pool.StopAsync(id) ? new(Ok, "OK") : throw SimulationPool.NotFound(),
                ("GET", ["status", var id]) => await pool.UseAsync(id, _ =>
                    Task.FromResult(new BoptestAnswer(Ok, "Running"))
                ),
                (_, [var method, var id]) => await pool.UseAsync(id, slot =>
                    CallAsync(slot, verb, method, new Arguments(arguments), cancellation)
                ),
                _ => throw NoRoute(),
            };
        }
        catch (RpcException error)
        {
            var isUnknownTest = error.StatusCode == StatusCode.NotFound && path is not ["testcases", ..];
            return isUnknownTest
                ? Envelope(
                    (int)HttpStatusCode.BadRequest,
                    "Invalid testid. It may have been stopped, or left alone for too long."
                )
                : Envelope((int)StatusOf(error.StatusCode), error.Status.Detail);
        }
        catch (RunFailedException error)
        {
            return Envelope((int)HttpStatusCode.InternalServerError, error.Message);
        }
    }

    private static RpcException NoRoute() =>
        Refusal.Of(StatusCode.Unimplemented, "There is no such route with this method.");

    private static HttpStatusCode StatusOf(StatusCode code) =>
        code switch
        {
            StatusCode.InvalidArgument or StatusCode.FailedPrecondition => HttpStatusCode.BadRequest,
            StatusCode.NotFound or StatusCode.Unimplemented => HttpStatusCode.NotFound,
            StatusCode.ResourceExhausted => HttpStatusCode.TooManyRequests,
            _ => HttpStatusCode.InternalServerError,
        };

    private static BoptestAnswer Envelope(int status, string message, JsonNode? payload = null) =>
        new(
            status,
            new JsonObject
            {
                ["status"] = status,
                ["message"] = message,
                ["payload"] = payload,
            }
        );

    private static async Task<BoptestAnswer> CallAsync(
        SimulationPool.Slot slot,
        string verb,
        string method,
        Arguments given,
        CancellationToken cancellation
    )
    {
        var test = slot.Attachment as TestCase ?? throw SimulationPool.NotFound();
        test.Warnings.Clear();
        JsonNode payload = (verb, method) switch
        {
            ("GET", "name") => new JsonObject { ["name"] = slot.ScenarioId },
            ("GET", "inputs") => Points.Describe(test.Run.InputPoints),
            ("GET", "measurements") => Points.Describe(test.Run.MeasuredPoints),
            ("GET", "forecast_points") => Points.Describe(test.ForecastPoints().Values),
            ("GET", "step") => JsonValue.Create(test.StepSeconds),
            ("PUT", "step") => test.SetStep(given),
            ("GET", "scenario") => test.Scenario,
            ("PUT", "scenario") => await test.SetScenarioAsync(given, cancellation),
            ("PUT", "initialize") => await test.InitializeAsync(given, cancellation),
            ("POST", "advance") => await test.AdvanceAsync(given),
            ("PUT", "forecast") => test.Forecast(given),
            ("PUT", "results") => test.Results(given),
            ("GET", "kpi") => test.Kpis(),
            _ => throw NoRoute(),
        };
        return Envelope(Ok, test.Warnings.Count > 0 ? string.Join(' ', test.Warnings) : "Done.", payload);
    }

    private JsonArray ListTestCases() =>
        [
            .. ScenarioCatalogue
                .List(host.ScenariosFolder)
                .Select(scenario => new JsonObject { ["testcaseid"] = scenario.Id }),
        ];

    private async Task<BoptestAnswer> SelectAsync(string name, CancellationToken cancellation)
    {
        var scenario = ScenarioCatalogue.Find(host.ScenariosFolder, name);
        var options = new RunOptions
        {
            ScenarioPath = scenario.Path,
            Controller = ControllerNames.Thermostat,
            IgnoresEpisode = true,
        };
        var setup = TestCase.WithUsualForecasts(await loader.LoadAsync(options, cancellation));
        var id = await pool.StartAsync(scenario.Id, setup, Attach, cancellation);
        return new BoptestAnswer(Ok, new JsonObject { ["testid"] = id });
    }

    private string Attach(SimulationPool.Slot slot)
    {
        slot.Attachment = new TestCase(slot, pool, loader);
        return slot.Id;
    }
}
