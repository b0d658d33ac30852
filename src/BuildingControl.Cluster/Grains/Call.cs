using BuildingControl.Api.Calls;
using Google.Protobuf;
using Grpc.Core;

namespace BuildingControl.Cluster.Grains;

/// <summary>A call of the API on its way to a grain. The aliases and ids keep it readable for other releases.</summary>
[GenerateSerializer, Immutable, Alias("call")]
internal sealed record Call([property: Id(0)] string Method, [property: Id(1)] byte[] Request)
{
    /// <summary>The zone that it is for, if it is for one.</summary>
    [Id(2)]
    public string? ZoneId { get; init; }

    /// <summary>The zones of a circuit that is yet to be made.</summary>
    [Id(3)]
    public string[]? JoiningZoneIds { get; init; }

    /// <summary>It matters only to the node that sends the call.</summary>
    [Id(4)]
    public bool IsRepeatable { get; init; }
}

/// <summary>A grain's answer, its refusal, or the key of the grain to ask instead.</summary>
[GenerateSerializer, Immutable, Alias("reply")]
internal sealed record Reply
{
    [Id(0)]
    public StatusCode Code { get; init; }

    /// <summary>The response, or a <c>google.rpc.Status</c> if the code is not OK.</summary>
    [Id(1)]
    public byte[] Body { get; init; } = [];

    [Id(2)]
    public string? Elsewhere { get; init; }

    /// <summary>The sum of the revisions of the grain's zones. It rises with every write.</summary>
    [Id(3)]
    public long Revisions { get; init; }

    public static Reply Of(RpcException refusal)
    {
        var status = refusal.GetRpcStatus()
            ?? new Google.Rpc.Status { Code = (int)refusal.StatusCode, Message = refusal.Status.Detail };
        return new Reply { Code = refusal.StatusCode, Body = status.ToByteArray() };
    }

    /// <exception cref="RpcException">It is a refusal.</exception>
    public T Read<T>()
        where T : IMessage, new()
    {
        if (Code != StatusCode.OK)
        {
            var status = Google.Rpc.Status.Parser.ParseFrom(Body);
            throw status.Details.Count > 0 ? status.ToRpcException() : Refusal.Of(Code, status.Message);
        }

        var response = new T();
        response.MergeFrom(Body);
        return response;
    }
}
