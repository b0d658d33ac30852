using System.Runtime.CompilerServices;
using BuildingControl.Server.Requests;
using Google.Protobuf;
using Grpc.Core;

namespace BuildingControl.Cluster.Grains;

/// <summary>A method that a grain runs on its target. It enters itself in the table.</summary>
internal sealed class RemoteMethod<TTarget, TRequest, TResponse>
    where TRequest : class, IMessage, new()
    where TResponse : class, IMessage, new()
{
    private readonly string _name;

    public RemoteMethod(
        MethodTable<TTarget> table,
        Func<TTarget, UnaryServerMethod<TRequest, TResponse>> bind,
        [CallerMemberName] string name = ""
    )
    {
        _name = name;

        // Once a call has reached its grain it runs to its end, whether or not the client still waits.
        var context = new PlainCallContext(name, CancellationToken.None);
        table.Add(name, async (target, bytes) =>
        {
            var request = new TRequest();
            request.MergeFrom(bytes);
            return await bind(target)(request, context);
        });
    }

    /// <summary>Whether a second run changes nothing, and gives the answer of the first.</summary>
    public bool IsRepeatable { get; init; }

    public Call With(TRequest request) => new(_name, request.ToByteArray()) { IsRepeatable = IsRepeatable };
}
