using BuildingControl.Api.Calls;
using Google.Protobuf;
using Grpc.Core;

namespace BuildingControl.Cluster.Grains;

/// <summary>The methods that one kind of grain runs on its target, by their names.</summary>
internal sealed class MethodTable<TTarget>
{
    private readonly Dictionary<string, Func<TTarget, byte[], Task<IMessage>>> _handlers = [];

    public void Add(string name, Func<TTarget, byte[], Task<IMessage>> handler) => _handlers.Add(name, handler);

    public async Task<Reply> RunAsync(TTarget target, Call call)
    {
        if (!_handlers.TryGetValue(call.Method, out var handler))
            return Reply.Of(Refusal.Of(StatusCode.Unavailable, "A node has yet to be upgraded. Try again then."));

        try
        {
            var response = await handler(target, call.Request);
            return new Reply { Body = response.ToByteArray() };
        }
        catch (RpcException e)
        {
            return Reply.Of(e);
        }
    }
}
