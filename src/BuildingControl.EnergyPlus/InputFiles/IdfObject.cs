namespace BuildingControl.EnergyPlus.InputFiles;

/// <summary>A field's value, and where it stands in the file's text.</summary>
internal readonly record struct IdfField(string Value, int Start, int End);

/// <summary>An object as the parser found it. Field 0 is the one after the type, which is usually the name.</summary>
internal sealed record IdfText(string Type, IReadOnlyList<IdfField> Fields, int Line, int Start, int End)
{
    public string this[int position] => position < Fields.Count ? Fields[position].Value : "";
}

/// <summary>An object of an IDF file, whose version says where each field stands.</summary>
internal sealed class IdfObject(IdfText text, Version? version) : InputObject(text.Type, text.Line)
{
    public const int NamePosition = 0;

    public IdfText Text => text;

    public override string Name => text[NamePosition];

    public override IEnumerable<string> Values => text.Fields.Select(each => each.Value);

    public override IReadOnlyList<IReadOnlyDictionary<string, string>> Rows => field ??= ReadRows();

    public override string this[string field] =>
        FieldTable.Find(Type, field)?.PositionIn(version) is { } position ? text[position] : "";

    private List<IReadOnlyDictionary<string, string>> ReadRows()
    {
        List<IReadOnlyDictionary<string, string>> rows = [];
        if (FieldTable.ListOf(Type) is not { } list || list.PositionIn(version) is not { } first)
            return rows;

        for (var start = first; start < text.Fields.Count; start += list.RowFields.Length)
            rows.Add(list.RowFields.Index().ToDictionary(each => each.Item, each => text[start + each.Index]));
        return rows;
    }
}
