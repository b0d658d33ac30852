using BuildingControl.Api.Calls;
using BuildingControl.Charts;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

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

    private const string Zone = "/v1/zones/{zone_id}",
        Run = "/v1/simulations/{simulation_id}";

    private static readonly JsonFormatter Formatter = new(
        JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true).WithFormatDefaultValues(true)
    );

    public static IReadOnlyList<JsonRoute> Routes { get; } =
    [
        Route("POST", "/v1/zones", "CreateZone"),
        Route("GET", "/v1/zones", "ListZones"),
        Route("GET", Zone, "GetZone"),
        Route("PATCH", Zone, "UpdateZone", "zone"),
        Route("DELETE", Zone, "DeleteZone"),
        Route("POST", Zone + ":step", "Step"),
        Route("POST", Zone + ":predict", "Predict"),
        Route("GET", Zone + ":watch", "WatchZone"),
        Route("POST", Zone + ":setOverride", "SetOverride", "manual_override"),
        Route("POST", Zone + ":clearOverride", "ClearOverride"),
        Route("GET", Zone + "/model", "GetModel"),
        Route("GET", Zone + "/model:export", "ExportModel"),
        Route("POST", Zone + "/model:import", "ImportModel", "model"),
        Route("POST", Zone + "/model:train", "TrainModel"),
        Route("GET", Zone + "/history", "ListHistory"),
        Route("GET", Zone + "/kpis", "GetKpis"),
        Route("GET", "/v1/scenarios", "ListScenarios"),
        Route("POST", "/v1/simulations", "StartSimulation"),
        Route("GET", Run, "GetSimulation"),
        Route("DELETE", Run, "StopSimulation"),
        Route("POST", Run + ":step", "StepSimulation"),
        Route("POST", Run + ":reset", "ResetSimulation"),
        Route("GET", Run + "/forecast", "GetSimulationForecast"),
        Route("GET", Run + "/kpis", "GetSimulationKpis"),
    ];

    public static void Map(WebApplication app)
    {
        foreach (var route in Routes)
        {
            var service = app.Services.GetRequiredService(
                route.Rpc.Service == ZoneService.Descriptor
                    ? typeof(ZoneGrpcService)
                    : typeof(SimulationService.SimulationServiceBase)
            );
            var method = System.Reflection.MethodInvoker.Create(service.GetType().GetMethod(route.Rpc.Name)!);
            app.MapMethods(route.Path, [route.Verb], http => GuardAsync(http, async () =>
                {
                    var (request, context) = (
                        await JsonRequests.ReadAsync(http.Request, route),
                        new CallContext(route, http.RequestAborted)
                    );
                    var call = (Task)
                        (
                            route.Rpc.IsServerStreaming
                                ? method.Invoke(service, request, new LineWriter(http.Response), context)
                                : method.Invoke(service, request, context)
                        )!;
                    await call;
                    http.Response.ContentType = ContentType;
                    await http.Response.WriteAsync(
                        Formatter.Format((IMessage)call.GetType().GetProperty(nameof(Task<>.Result))!.GetValue(call)!)
                            + "\n"
                    );
                }));
        }

        var files = new EmbeddedFiles(typeof(JsonApi).Assembly);
        app.MapGet("/v1/openapi.json", () => Results.Text(files.Text("openapi.json"), ContentType));
    }

    /// <summary>Runs a handler, and answers a refusal as JSON.</summary>
    public static async Task GuardAsync(HttpContext http, Func<Task> handle)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            // These are what another site's form can send without asking first.
            if (http.Request.ContentType?.Split('/')[0].ToLowerInvariant() is "text" or "multipart")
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
            await (
                http.Response.HasStarted
                    ? http.Response.WriteAsync($"{{\"error\": {JsonErrors.Format(e)}}}\n")
                    : JsonErrors.WriteAsync(http.Response, e)
            );
        }
        catch (BadHttpRequestException e)
        {
            await JsonErrors.WriteAsync(
                http.Response,
                Refusal.Of(
                    e.StatusCode == StatusCodes.Status413PayloadTooLarge
                        ? StatusCode.ResourceExhausted
                        : StatusCode.InvalidArgument,
                    e.Message
                ),
                e.StatusCode
            );
        }
    }

    private static JsonRoute Route(string verb, string path, string rpc, string? bodyField = null) =>
        new(
            verb,
            path,
            ZoneService.Descriptor.FindMethodByName(rpc) ?? SimulationService.Descriptor.FindMethodByName(rpc),
            bodyField
        );

    /// <summary>A stream as JSON, one message to a line.</summary>
    private sealed class LineWriter(HttpResponse response) : IServerStreamWriter<Zone>
    {
        public WriteOptions? WriteOptions { get; set; }

        public Task WriteAsync(Zone message) => WriteAsync(message, CancellationToken.None);

        public Task WriteAsync(Zone message, CancellationToken cancellationToken)
        {
            if (!response.HasStarted)
                response.ContentType = "application/x-ndjson";
            return response.WriteAsync(Formatter.Format(message) + "\n", cancellationToken);
        }
    }

    /// <summary>The services read only its cancellation token.</summary>
    private sealed class CallContext(JsonRoute route, CancellationToken cancellation) : ServerCallContext
    {
        protected override string MethodCore => route.Rpc.FullName;

        protected override string HostCore => "";

        protected override string PeerCore => "";

        protected override DateTime DeadlineCore => DateTime.MaxValue;

        protected override Metadata RequestHeadersCore => Metadata.Empty;

        protected override CancellationToken CancellationTokenCore => cancellation;

        protected override Metadata ResponseTrailersCore => Metadata.Empty;

        protected override Status StatusCore { get; set; }

        protected override WriteOptions? WriteOptionsCore { get; set; }

        protected override AuthContext AuthContextCore => new(null, []);

        protected override ContextPropagationToken CreatePropagationTokenCore(ContextPropagationOptions? options) =>
            throw new NotSupportedException();

        protected override Task WriteResponseHeadersAsyncCore(Metadata responseHeaders) => Task.CompletedTask;
    }
}
