using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace BuildingControl.Server.Json;

/// <summary>
/// A gRPC error as JSON: <c>google.rpc.Status</c>, under the HTTP status that Google's guidelines give its code.
/// </summary>
internal static class JsonErrors
{
    private static readonly JsonFormatter Formatter = new(
        JsonFormatter
            .Settings.Default.WithPreserveProtoFieldNames(true)
            .WithTypeRegistry(TypeRegistry.FromMessages(Google.Rpc.BadRequest.Descriptor))
    );

    public static Task WriteAsync(HttpResponse response, RpcException error, int? httpStatus = null)
    {
        response.StatusCode = httpStatus ?? HttpStatusOf(error.StatusCode);
        response.ContentType = JsonApi.ContentType;
        return response.WriteAsync(Format(error) + "\n");
    }

    /// <summary>Writes the error as the last line of a response whose HTTP status has been sent already.</summary>
    public static Task EndStreamAsync(HttpResponse response, RpcException error) =>
        response.WriteAsync($"{{\"error\": {Format(error)}}}\n");

    public static int HttpStatusOf(StatusCode code) =>
        code switch
        {
            StatusCode.InvalidArgument or StatusCode.FailedPrecondition or StatusCode.OutOfRange =>
                StatusCodes.Status400BadRequest,
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
            StatusCode.NotFound => StatusCodes.Status404NotFound,
            StatusCode.AlreadyExists or StatusCode.Aborted => StatusCodes.Status409Conflict,
            StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
            StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        };

    private static string Format(RpcException error)
    {
        var status = error.GetRpcStatus();
        status ??= new Google.Rpc.Status { Code = (int)error.StatusCode, Message = error.Status.Detail };
        return Formatter.Format(status);
    }
}
