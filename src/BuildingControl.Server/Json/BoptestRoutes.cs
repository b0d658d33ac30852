using Microsoft.AspNetCore.Builder;

namespace BuildingControl.Server.Json;

/// <summary>Hands everything under <c>/boptest</c> to the simulations, where the host has any.</summary>
internal static class BoptestRoutes
{
    private static readonly System.Text.Json.JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false };

    public static void Map(WebApplication app)
    {
        if (app.Services.GetService<IBoptestApi>() is not { } api)
            return;

        app.Map("/boptest/{**path}", (HttpContext http, string? path) =>
            JsonApi.GuardAsync(http, () => AnswerAsync(http, path ?? "", api))
        );
    }

    private static async Task AnswerAsync(HttpContext http, string path, IBoptestApi api)
    {
        using var reader = new StreamReader(http.Request.Body);
        var body = await reader.ReadToEndAsync(http.RequestAborted);
        var segments = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var answer = await api.CallAsync(http.Request.Method, segments, Parse(body), http.RequestAborted);
        http.Response.StatusCode = answer.Status;
        http.Response.ContentType = JsonApi.ContentType;
        await http.Response.WriteAsync(answer.Body?.ToJsonString() ?? "null", http.RequestAborted);
    }

    private static JsonObject Parse(string body)
    {
        const string Expected = "The body must be a JSON object.";
        try
        {
            var json = body.Length == 0 ? null : JsonNode.Parse(body, documentOptions: Strict);
            return json is null ? [] : json as JsonObject ?? throw new BadHttpRequestException(Expected);
        }
        catch (System.Text.Json.JsonException error)
        {
            throw new BadHttpRequestException($"{Expected} {error.Message}");
        }
    }
}
