using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace BuildingControl.Server.Requests;

/// <summary>Holds each gRPC request to its limits. Only steps are streamed in, and they need no check.</summary>
internal sealed class LimitInterceptor : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    )
    {
        RequestLimits.Check((IMessage)request);
        return continuation(request, context);
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    )
    {
        RequestLimits.Check((IMessage)request);
        return continuation(request, responseStream, context);
    }
}
