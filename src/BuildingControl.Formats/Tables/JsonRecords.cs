using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using BuildingControl.Input;

namespace BuildingControl.Formats.Tables;

/// <summary>The first list of objects in a JSON file as a table, as aWATTar's and other APIs give prices.</summary>
internal static partial class JsonRecords
{
    private const int MaxCharacters = 50_000_000;
    private const int MaxColumns = 100;
    private const int SampledCharacters = 200;

    public static bool AreIn(TextSource source)
    {
        using var reader = source.Open();
        var start = new char[SampledCharacters];
        return JsonStart().IsMatch(start.AsSpan(0, reader.ReadBlock(start)));
    }

    /// <summary>The first record's keys are the header, and each record is a line after it.</summary>
    public static string AsText(string path, TextSource source)
    {
        try
        {
            using var document = JsonDocument.Parse(ReadAll(path, source));
            var records = FindRecords(document.RootElement)
                ?? throw new BadInputException(
                    path,
                    "this JSON holds no list of records. Give each time an object, or use CSV."
                );
            var keys = records[0].EnumerateObject().Take(MaxColumns).Select(property => property.Name).ToList();
            var text = new StringBuilder();
            TableFile.AppendRow(text, keys);
            foreach (var record in records.EnumerateArray().Where(IsObject))
            {
                TableFile.AppendRow(
                    text,
                    keys.Select(key => record.TryGetProperty(key, out var value) ? value.ToString() : "")
                );
            }

            return text.ToString();
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            var line = (int)((e as JsonException)?.LineNumber ?? 0) + 1;
            throw new BadInputException(path, "this is not valid JSON. Download it again, whole.", line);
        }
    }

    private static ReadOnlyMemory<char> ReadAll(string path, TextSource source)
    {
        using var reader = source.Open();
        var buffer = GC.AllocateUninitializedArray<char>(MaxCharacters + 1);
        var count = reader.ReadBlock(buffer);
        if (count > MaxCharacters)
        {
            throw new BadInputException(
                path,
                $"the JSON is longer than the limit of {MaxCharacters} characters. Use CSV."
            );
        }

        return buffer.AsMemory(0, count);
    }

    private static bool IsObject(JsonElement element) => element.ValueKind == JsonValueKind.Object;

    private static JsonElement? FindRecords(JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Array)
            return element.GetArrayLength() > 0 && IsObject(element[0]) ? element : null;

        return IsObject(element)
            ? element
                .EnumerateObject()
                .Select(property => FindRecords(property.Value))
                .FirstOrDefault(found => found is not null)
            : null;
    }

    [GeneratedRegex(@"^\s*(\[\s*)?\{\s*""")]
    private static partial Regex JsonStart();
}
