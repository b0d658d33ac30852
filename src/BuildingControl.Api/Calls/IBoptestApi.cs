using System.Text.Json.Nodes;

namespace BuildingControl.Api.Calls;

/// <summary>An HTTP status, and the JSON that goes with it.</summary>
internal readonly record struct BoptestAnswer(int Status, JsonNode? Body);

/// <summary>BOPTEST's REST API, on the scenarios that the service offers.</summary>
internal interface IBoptestApi
{
    /// <param name="verb">The HTTP method.</param>
    /// <param name="path">Its segments, after <c>/boptest</c>.</param>
    /// <param name="arguments">The body.</param>
    /// <param name="cancellation">Tells that the client has gone.</param>
    Task<BoptestAnswer> CallAsync(string verb, string[] path, JsonObject arguments, CancellationToken cancellation);
}
