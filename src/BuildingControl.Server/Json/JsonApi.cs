using BuildingControl.Api.Charts;
using BuildingControl.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;

namespace BuildingControl.Server.Json;

/// <summary>An RPC's place in the JSON API. The body is the request, or the one field of it that is named.</summary>
internal sealed record JsonRoute(string Verb, string Path, MethodDescriptor Rpc, string? BodyField = null);

/// <summary>
/// The gRPC services as JSON. ASP.NET's transcoder would drop a misspelled field and answer in camelCase, and its
/// annotations would make every client fetch Google's protos, so a table of routes calls the same methods instead.
/// </summary>
internal static class JsonApi
{
    public const string ContentType = "application/json; charset=utf-8";

    /// <summary>The one route that is no RPC and no JSON.</summary>
    public const string HistoryCsvPath = ZonePath + "/history.csv";

    private const string ZonePath = "/v1/zones/{zone_id}";
    private const string CircuitPath = "/v1/circuits/{circuit_id}";
    private const string SimulationPath = "/v1/simulations/{simulation_id}";

    public static readonly JsonFormatter Formatter = new(
        JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true).WithFormatDefaultValues(true)
    );

    public static IReadOnlyList<JsonRoute> Routes { get; } =
    [
        Route("POST", "/v1/zones", "CreateZone"),
        Route("GET", "/v1/zones", "ListZones"),
        Route("GET", ZonePath, "GetZone"),
        Route("PATCH", ZonePath, "UpdateZone", bodyField: "zone"),
        Route("DELETE", ZonePath, "DeleteZone"),
        Route("POST", ZonePath + ":step", "Step"),
        Route("POST", ZonePath + ":predict", "Predict"),
        Route("GET", ZonePath + ":watch", "WatchZone"),
        Route("POST", ZonePath + ":setOverride", "SetOverride", bodyField: "manual_override"),
        Route("POST", ZonePath + ":clearOverride", "ClearOverride"),
        Route("GET", ZonePath + "/model", "GetModel"),
        Route("GET", ZonePath + "/model:export", "ExportModel"),
        Route("POST", ZonePath + "/model:import", "ImportModel", bodyField: "model"),
        Route("POST", ZonePath + "/model:train", "TrainModel"),
        Route("GET", ZonePath + "/history", "ListHistory"),
        Route("GET", ZonePath + "/kpis", "GetKpis"),
        Route("GET", ZonePath + "/alarms", "ListAlarms"),
        Route("GET", ZonePath + "/saving", "GetSavingEstimate"),
        Route("POST", "/v1/circuits", "CreateCircuit"),
        Route("GET", "/v1/circuits", "ListCircuits"),
        Route("GET", CircuitPath, "GetCircuit"),
        Route("PUT", CircuitPath, "UpdateCircuit", bodyField: "circuit"),
        Route("DELETE", CircuitPath, "DeleteCircuit"),
        Route("POST", CircuitPath + ":step", "StepCircuit"),
        Route("GET", CircuitPath + "/history", "ListCircuitHistory"),
        Route("GET", CircuitPath + "/kpis", "GetCircuitKpis"),
        Route("GET", CircuitPath + "/saving", "GetCircuitSavingEstimate"),
        Route("GET", "/v1/scenarios", "ListScenarios"),
        Route("POST", "/v1/simulations", "StartSimulation"),
        Route("GET", SimulationPath, "GetSimulation"),
        Route("DELETE", SimulationPath, "StopSimulation"),
        Route("POST", SimulationPath + ":step", "StepSimulation"),
        Route("POST", SimulationPath + ":reset", "ResetSimulation"),
        Route("GET", SimulationPath + "/forecast", "GetSimulationForecast"),
        Route("GET", SimulationPath + "/kpis", "GetSimulationKpis"),
    ];

    public static void Map(WebApplication app)
    {
        var api = app.Services.GetRequiredService<ServiceApi>();
        foreach (var route in Routes)
            app.MapMethods(route.Path, [route.Verb], http => GuardAsync(http, () => CallAsync(http, route, api)));

        app.MapGet(HistoryCsvPath, (HttpContext http, IZoneReader zones, SideWork aside) =>
            GuardAsync(http, () => CsvExport.WriteAsync(http, zones, aside))
        );

        var files = new EmbeddedFiles(typeof(JsonApi).Assembly);
        app.MapGet("/v1/openapi.json", () => Results.Text(files.Text("openapi.json"), ContentType));
    }

    /// <summary>Runs a handler, and answers a refusal as JSON.</summary>
    public static async Task GuardAsync(HttpContext http, Func<Task> handle)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            if (CouldBeFromAForm(http.Request))
            {
                throw new BadHttpRequestException(
                    "Send the body with Content-Type: application/json.",
                    StatusCodes.Status415UnsupportedMediaType
                );
            }

            await handle();
        }
        catch (RpcException e)
        {
            if (http.Response.HasStarted)
                await JsonErrors.EndStreamAsync(http.Response, e);
            else
                await JsonErrors.WriteAsync(http.Response, e);
        }
        catch (BadHttpRequestException e)
        {
            var isTooLarge = e.StatusCode == StatusCodes.Status413PayloadTooLarge;
            var code = isTooLarge ? StatusCode.ResourceExhausted : StatusCode.InvalidArgument;
            await JsonErrors.WriteAsync(http.Response, Refusal.Of(code, e.Message), httpStatus: e.StatusCode);
        }
    }

    /// <summary>These content types are what another site's form can send without asking first.</summary>
    private static bool CouldBeFromAForm(HttpRequest request)
    {
        var topLevelType = request.ContentType?.Split('/')[0].ToLowerInvariant();
        return topLevelType is "text" or "multipart";
    }

    private static JsonRoute Route(string verb, string path, string rpcName, string? bodyField = null) =>
        new(verb, path, Rpcs.Find(rpcName)!, bodyField);

    private static async Task CallAsync(HttpContext http, JsonRoute route, ServiceApi api)
    {
        var request = await JsonRequests.ReadAsync(http.Request, route.Rpc.InputType, route.BodyField);
        if (request is WatchZoneRequest watch)
        {
            await api.WatchAsync(
                watch,
                (zone, stopping) => WriteLineAsync(http.Response, zone, stopping),
                http.RequestAborted
            );
            return;
        }

        var response = await api.CallAsync(request, http.RequestAborted);
        http.Response.ContentType = ContentType;
        await http.Response.WriteAsync(Formatter.Format(response) + "\n");
    }

    /// <summary>A stream as JSON has one message to a line.</summary>
    private static Task WriteLineAsync(HttpResponse response, Zone zone, CancellationToken cancellation)
    {
        if (!response.HasStarted)
            response.ContentType = "application/x-ndjson";

        return response.WriteAsync(Formatter.Format(zone) + "\n", cancellation);
    }
}
