using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using BuildingControl.Input;

namespace BuildingControl.Formats.Tables;

/// <summary>The records of a JSON file as a table, as aWATTar's and other APIs give prices.</summary>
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

    /// <summary>The keys are the header, and each record is a line after it.</summary>
    public static string AsText(string path, TextSource source)
    {
        try
        {
            using var document = JsonDocument.Parse(ReadAll(path, source));
            var root = document.RootElement;
            var rows = RowsOfRecords(root)
                ?? RowsOfLists(root)
                ?? throw new BadInputException(
                    path,
                    "this JSON holds no list of records. Give each time an object, or use CSV."
                );
            var text = new StringBuilder();
            foreach (var row in rows)
            {
                TableFile.AppendRow(text, row);
                if (text.Length > MaxCharacters)
                    throw TooLong(path);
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
            throw TooLong(path);
        }

        return buffer.AsMemory(0, count);
    }

    private static bool IsObject(JsonElement element) => element.ValueKind == JsonValueKind.Object;

    private static bool IsList(JsonElement element) =>
        element.ValueKind == JsonValueKind.Array && element.GetArrayLength() > 0;

    private static BadInputException TooLong(string path) =>
        new(path, $"the JSON or its table is longer than the limit of {MaxCharacters} characters. Use CSV.");

    private static IEnumerable<string> KeysOf(JsonElement record) =>
        record.EnumerateObject().Select(property => property.Name);

    /// <summary>The longest list of objects, with any others of the same keys: today's prices and tomorrow's.</summary>
    private static IEnumerable<IEnumerable<string>>? RowsOfRecords(JsonElement root)
    {
        var lists = FindListsOfObjects(root).ToList();
        if (lists.Count == 0)
            return null;

        var firstKeys = KeysOf(lists.MaxBy(list => list.GetArrayLength())[0]).ToList();
        var records = lists
            .Where(list => KeysOf(list[0]).SequenceEqual(firstKeys))
            .SelectMany(list => list.EnumerateArray())
            .Where(IsObject);
        var keys = records.SelectMany(KeysOf).Distinct().Take(MaxColumns).ToList();
        return records
            .Select(record => keys.Select(key => record.TryGetProperty(key, out var value) ? value.ToString() : ""))
            .Prepend(keys);
    }

    private static IEnumerable<JsonElement> FindListsOfObjects(JsonElement element)
    {
        if (IsObject(element))
            return element.EnumerateObject().SelectMany(property => FindListsOfObjects(property.Value));

        return IsList(element) && IsObject(element[0])
            ? element.EnumerateArray().SelectMany(FindListsOfObjects).Prepend(element)
            : [];
    }

    /// <summary>
    /// An object with a list for each column, and perhaps a unit beside them, as Energy-Charts gives.
    /// </summary>
    private static IEnumerable<IEnumerable<string>>? RowsOfLists(JsonElement root)
    {
        var lists = IsObject(root)
            ? root.EnumerateObject().Where(property => IsList(property.Value)).Take(MaxColumns).ToList()
            : [];
        if (lists.Count < 2)
            return null;

        var columns = lists.ConvertAll(list => list.Value.EnumerateArray().ToList());
        var unit = root.TryGetProperty("unit", out var stated) ? stated.ToString() : "";
        return columns[0]
            .Select((_, row) => columns.Select(column => column.ElementAtOrDefault(row).ToString()).Append(unit))
            .Prepend(lists.Select(list => list.Name).Append("unit"));
    }

    [GeneratedRegex(@"^\s*(\[\s*)?\{\s*""")]
    private static partial Regex JsonStart();
}
