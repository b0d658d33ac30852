using System.Globalization;

namespace BuildingControl.EnergyPlus.Idf;

/// <summary>A field's value, and where it stands in the file's text.</summary>
internal readonly record struct IdfField(string Value, int Start, int End);

/// <summary>One object of an EnergyPlus model. Field 0 is the one after the type, which is usually the name.</summary>
internal sealed record IdfObject(string Type, IReadOnlyList<IdfField> Fields, int Line, int Start, int End)
{
    public const int NameField = 0;

    public string Name => this[NameField];

    public IEnumerable<string> Values => Fields.Select(f => f.Value);

    public IEnumerable<string> ValuesAfterName => Values.Skip(1);

    /// <summary>A field's value, which is empty if the object has no such field.</summary>
    public string this[int field] => field >= 0 && field < Fields.Count ? Fields[field].Value : "";

    /// <summary>A field's value, or null if it is not a finite number.</summary>
    public double? Number(int field)
    {
        var isNumber = double.TryParse(this[field], NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    public bool TypeStartsWith(string prefix) => Type.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
}
