using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using BuildingControl.Api.Calls;
using BuildingControl.Input;

namespace BuildingControl.Server.Json;

/// <summary>Reads a request's body as a JSON object. Bad syntax is refused by the field in which it lies.</summary>
internal static class JsonBody
{
    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false, MaxDepth = 16 };

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    private static ReadOnlySpan<byte> Whitespace => " \t\r\n"u8;

    /// <summary>An empty body counts as an empty object.</summary>
    public static JsonObject Parse(ReadOnlySpan<byte> body)
    {
        if (body.StartsWith(ByteOrderMark))
            body = body[ByteOrderMark.Length..];
        if (!Utf8.IsValid(body))
            throw Refusal.Field("body", "is not UTF-8");
        if (body.Trim(Whitespace).IsEmpty)
            return [];

        try
        {
            if (JsonNode.Parse(body, nodeOptions: null, Strict) is not JsonObject json)
                throw Refusal.Field("body", "must be a JSON object");

            // Nodes are read lazily, so this is where a broken escape shows.
            _ = json.ToJsonString();
            return json;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw Refusal.Field(
                FieldAtError(body),
                $"is not valid JSON, which also has no NaN or Infinity. {Spelling.Shorten(e.Message)}"
            );
        }
    }

    private static string FieldAtError(ReadOnlySpan<byte> body)
    {
        List<string> path = [];
        var lastToken = JsonTokenType.None;
        try
        {
            var reader = new Utf8JsonReader(body);
            while (reader.Read())
            {
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    var parents = path.Take(reader.CurrentDepth - 1);
                    path = [.. parents, Spelling.Shorten(reader.GetString()!)];
                }

                lastToken = reader.TokenType;
            }
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var isWithinField = path.Count > 0 && lastToken != JsonTokenType.EndObject;
            if (isWithinField)
                return string.Join('.', path);
        }

        return "body";
    }
}
