using BuildingControl.Core.Settings;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace BuildingControl.Api.Calls;

/// <summary>The API's errors: a standard code, a message that names the fix, and the fields concerned.</summary>
internal static class Refusal
{
    private const int MaxViolations = 30;

    public static RpcException Of(StatusCode code, string message) => new(new(code, message));

    public static RpcException Field(string field, string description, StatusCode code = StatusCode.InvalidArgument) =>
        Fields([new(field, description)], code);

    public static RpcException Fields(IEnumerable<Violation> violations, StatusCode code = StatusCode.InvalidArgument)
    {
        // Details travel in a trailer, and clients limit the size of those.
        var shown = violations.Take(MaxViolations).ToList();
        var details = new BadRequest
        {
            FieldViolations =
            {
                shown.Select(v => new BadRequest.Types.FieldViolation { Field = v.Field, Description = v.Description }),
            },
        };
        var message = string.Join("; ", shown.Take(5)) + (shown.Count > 5 ? "; and more" : "");
        return new Google.Rpc.Status
        {
            Code = (int)code,
            Message = message.EndsWith('?') || message.EndsWith('.') ? message : message + ".",
            Details = { Any.Pack(details) },
        }.ToRpcException();
    }

    public static void ThrowIfAny(List<Violation>? violations, string prefix = "")
    {
        if (violations is { Count: > 0 })
            throw Fields(violations.Select(v => v with { Field = prefix + v.Field }));
    }

    public static RpcException ShuttingDown() =>
        Of(StatusCode.Unavailable, "The service is shutting down. Connect again.");
}
