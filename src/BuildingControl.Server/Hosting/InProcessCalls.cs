using BuildingControl.Api.Calls;
using BuildingControl.Server.Circuits;
using BuildingControl.Server.Conditions;
using BuildingControl.Server.Requests;
using BuildingControl.Server.Settings;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Logging.Abstractions;

namespace BuildingControl.Server.Hosting;

/// <summary>
/// Lets a gRPC client call the services' methods on its own thread, with no encoding and no socket. Only blocking calls
/// with one answer are taken. The services keep no part of a request, so the caller may use it again.
/// </summary>
internal sealed class InProcessCalls : CallInvoker
{
    private readonly Handlers _handlers = new();

    private InProcessCalls() { }

    public static ServiceAddress To(ZoneService.ZoneServiceBase zones, CircuitService.CircuitServiceBase circuits)
    {
        var calls = new InProcessCalls();
        ZoneService.BindService(calls._handlers, zones);
        CircuitService.BindService(calls._handlers, circuits);
        return ServiceAddress.Of(calls);
    }

    /// <summary>A service for one process's own runs. It has no port, store or log, and nothing to stop.</summary>
    public static ServiceAddress ToNewService()
    {
        var options = new ServerOptions
        {
            IsEmbedded = true,
            SilentAfterSteps = 0,
            MaxZones = int.MaxValue,
        };
        var silence = new Silence(options, TimeProvider.System);
        var environment = new ZoneEnvironment(options, Store: null, silence, Metrics: null, NullLogger.Instance);
        var zones = new ZoneRegistry(environment, stored: []);
        var zoneService = new LocalZoneService(zones, new SideWork(), shutdown: CancellationToken.None);
        return To(zoneService, new LocalCircuitService(new CircuitRegistry(zones, stored: [])));
    }

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    )
    {
        RequestLimits.Check((IMessage)request);
        var handler = (UnaryServerMethod<TRequest, TResponse>)_handlers.ByMethod[method];
        return handler(request, new PlainCallContext(method.FullName, options.CancellationToken))
            .GetAwaiter()
            .GetResult();
    }

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    ) => throw new NotSupportedException();

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    ) => throw new NotSupportedException();

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options
    ) => throw new NotSupportedException();

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options
    ) => throw new NotSupportedException();

    /// <summary>Generated clients and servers share one object for each method.</summary>
    private sealed class Handlers : ServiceBinderBase
    {
        public Dictionary<IMethod, Delegate> ByMethod { get; } = [];

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method,
            UnaryServerMethod<TRequest, TResponse>? handler
        ) => ByMethod[method] = handler!;

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method,
            ServerStreamingServerMethod<TRequest, TResponse>? handler
        ) { }

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method,
            DuplexStreamingServerMethod<TRequest, TResponse>? handler
        ) { }
    }
}
