using System.Text.Json;
using System.Text.Json.Nodes;
using BuildingControl.Api.Calls;
using BuildingControl.Core.Settings;
using BuildingControl.Input;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Http;

namespace BuildingControl.Server.Json;

/// <summary>Makes a request message from the path, the query and the body. Whatever is unknown or ill-typed is refused by its name.</summary>
internal static class JsonRequests
{
    public static async Task<IMessage> ReadAsync(HttpRequest http, JsonRoute route)
    {
        var type = route.Rpc.InputType;
        using var body = new MemoryStream();
        await http.Body.CopyToAsync(body, http.HttpContext.RequestAborted);
        var json = ParseObject(body.GetBuffer().AsSpan(0, (int)body.Length));

        // Where the body is one field of the request, the whole request is understood too.
        if (
            route.BodyField is { } field
            && json.Count > 0
            && !json.Any(p => FindField(type, p.Key)?.Name == field && p.Value is JsonObject)
        )
        {
            json = new() { [field] = json };
        }

        foreach (var (name, values) in http.Query)
        {
            json[name] =
                FindField(type, name)?.FieldType == FieldType.Bool && bool.TryParse(values, out var flag)
                    ? flag
                    : values.ToString();
        }

        foreach (var (name, value) in http.RouteValues)
        {
            json.Remove(FindField(type, name)!.JsonName);
            json[name] = (string?)value;
        }

        // Protobuf wants a mask in camelCase, but our field names are written in snake_case everywhere else.
        foreach (
            var (name, mask) in json.Where(p =>
                    FindField(type, p.Key)?.Name == "update_mask" && p.Value?.GetValueKind() == JsonValueKind.String
                )
                .ToList()
        )
        {
            json[name] = string.Concat(
                ((string)mask!)
                    .Split('_')
                    .Select((part, i) => i > 0 && part.Length > 0 ? char.ToUpperInvariant(part[0]) + part[1..] : part)
            );
        }

        return TryParse(json, type)
            ?? throw Refusal.Fields(Diagnose(json, type, "").DefaultIfEmpty(new("body", "is not a valid request")));
    }

    private static FieldDescriptor? FindField(MessageDescriptor type, string name) =>
        type.Fields.InDeclarationOrder().FirstOrDefault(f => f.Name == name || f.JsonName == name);

    private static JsonObject ParseObject(ReadOnlySpan<byte> body)
    {
        body = body.StartsWith("\uFEFF"u8) ? body[3..] : body;
        if (!System.Text.Unicode.Utf8.IsValid(body))
            throw Refusal.Field("body", "is not UTF-8");
        try
        {
            var json = body.Trim(" \t\r\n"u8).IsEmpty
                ? []
                : JsonNode.Parse(body, null, new() { AllowDuplicateProperties = false, MaxDepth = 16 }) as JsonObject;
            // Nodes are read lazily, so this is where a broken escape shows.
            _ = json?.ToJsonString();
            return json ?? throw Refusal.Field("body", "must be a JSON object");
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
        var (path, last) = (new List<string>(), JsonTokenType.None);
        try
        {
            for (var reader = new Utf8JsonReader(body); reader.Read(); last = reader.TokenType)
            {
                if (reader.TokenType != JsonTokenType.PropertyName)
                    continue;
                path = [.. path.Take(reader.CurrentDepth - 1), Spelling.Shorten(reader.GetString()!)];
            }
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return path.Count > 0 && last != JsonTokenType.EndObject ? string.Join('.', path) : "body";
        }

        return "body";
    }

    private static IMessage? TryParse(JsonObject json, MessageDescriptor type)
    {
        try
        {
            return JsonParser.Default.Parse(json.ToJsonString(), type);
        }
        catch (Exception e)
            when (e
                    is IOException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
                        or OverflowException
            )
        {
            return null;
        }
    }

    private static IEnumerable<Violation> Diagnose(JsonObject json, MessageDescriptor type, string prefix) =>
        json.Take(100)
            .SelectMany(property =>
            {
                var (field, path) = (FindField(type, property.Key), prefix + Spelling.Shorten(property.Key));
                if (field is null)
                    return [new(path, $"is not a field. {Suggest(property.Key, type)}")];
                if (TryParse(new() { [property.Key] = property.Value?.DeepClone() }, type) is not null)
                    return [];
                var isOurs =
                    field is { FieldType: FieldType.Message, IsMap: false }
                    && field.MessageType.File.Package == type.File.Package;
                return property.Value switch
                {
                    JsonObject inner when isOurs && !field.IsRepeated => Diagnose(inner, field.MessageType, path + "."),
                    JsonArray items when isOurs && field.IsRepeated && items.All(i => i is JsonObject) =>
                        items.SelectMany((item, i) => Diagnose((JsonObject)item!, field.MessageType, $"{path}[{i}].")),
                    _ => [new(path, $"must be {Expected(field)}")],
                };
            });

    private static string Suggest(string name, MessageDescriptor type) =>
        type
            .Fields.InDeclarationOrder()
            .FirstOrDefault(f => f.FieldType == FieldType.Message && FindField(f.MessageType, name) is not null)
            is { } holder
            ? $"It belongs inside \"{holder.Name}\"."
            : Spelling.Suggest(name, type.Fields.InDeclarationOrder().Select(f => f.Name));

    private static string Expected(FieldDescriptor field) =>
        field.IsMap
            ? "an object whose values are numbers"
            : (field.IsRepeated ? "a list, each element " : "")
                + field.FieldType switch
                {
                    FieldType.Double => "a finite number",
                    FieldType.Bool => "true or false",
                    FieldType.String => "a string",
                    FieldType.Enum => $"one of {string.Join(", ", field.EnumType.Values.Skip(1).Select(v => v.Name))}",
                    FieldType.Message when field.MessageType.Name == "Timestamp" =>
                        "a time with an offset, such as \"2026-01-05T06:00:00Z\"",
                    FieldType.Message when field.MessageType.Name == "FieldMask" => "field names, separated by commas",
                    FieldType.Message => "an object",
                    _ => "a whole number",
                };
}
