using System.Text.Json.Nodes;

namespace BuildingControl.EnergyPlus.InputFiles;

/// <summary>An object of an epJSON file. Its name is its key there.</summary>
internal sealed class EpJsonObject(string type, string name, JsonObject fields) : InputObject(type, line: 0)
{
    public JsonObject Fields => fields;

    public override string Name => name;

    public override IEnumerable<string> Values => ValuesIn(fields).Prepend(name);

    public override IReadOnlyList<IReadOnlyDictionary<string, string>> Rows => field ??= ReadRows();

    /// <summary>As in IDF, only the fields that <see cref="FieldTable"/> lists for the type are seen.</summary>
    public override string this[string field] =>
        FieldTable.Find(Type, field) is null ? "" : TextOf(fields[KeyOf(field)]);

    /// <summary>The name that this object uses for a field that has been renamed.</summary>
    public string KeyOf(string field) =>
        FieldTable.Find(Type, field)?.Names.FirstOrDefault(fields.ContainsKey) ?? field;

    private static string TextOf(JsonNode? node) => node is JsonValue value ? value.ToString().Trim() : "";

    private static IEnumerable<string> ValuesIn(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => ValuesIn(member.Value)),
            JsonArray items => items.SelectMany(ValuesIn),
            _ => [TextOf(node)],
        };

    private List<IReadOnlyDictionary<string, string>> ReadRows()
    {
        if (FieldTable.ListOf(Type) is not { } list || fields[list.Names[0]] is not JsonArray rows)
            return [];
        return
        [
            .. rows.Select(row => list.RowFields.ToDictionary(key => key, key => TextOf((row as JsonObject)?[key]))),
        ];
    }
}
