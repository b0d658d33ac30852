using System.Globalization;
using System.Text;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Idf;

/// <summary>A field's value, and where it stands in the file's text.</summary>
internal readonly record struct IdfField(string Value, int Start, int End);

/// <summary>One object of an EnergyPlus model. Field 0 is the one after the type, which is usually the name.</summary>
internal sealed record IdfObject(string Type, IReadOnlyList<IdfField> Fields, int Line, int Start, int End)
{
    public string Name => this[0];

    public IEnumerable<string> Values => Fields.Select(f => f.Value);

    public string this[int field] => field >= 0 && field < Fields.Count ? Fields[field].Value : "";

    public double? Number(int field) =>
        double.TryParse(this[field], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;
}

/// <summary>An EnergyPlus model as written. Immutable; <see cref="IdfEditor"/> makes changed copies.</summary>
internal sealed class IdfFile
{
    private const int MaxMegabytes = 100;

    private readonly ILookup<string, IdfObject> _byType;

    private IdfFile(string path, string text, List<IdfObject> objects)
    {
        (Path, Text, Objects) = (path, text, objects);
        _byType = objects.ToLookup(o => o.Type, StringComparer.OrdinalIgnoreCase);
        var stated = this["Version"].FirstOrDefault()?.Name ?? "";
        Version = Version.TryParse(
            stated.Contains('.', StringComparison.Ordinal) ? stated : stated + ".0",
            out var version
        )
            ? new(version.Major, version.Minor)
            : null;
    }

    public string Path { get; }

    public string Text { get; }

    public IReadOnlyList<IdfObject> Objects { get; }

    public Version? Version { get; }

    public IEnumerable<IdfObject> this[string type] => _byType[type];

    /// <exception cref="BadInputException">It is not an IDF file.</exception>
    public static IdfFile Read(string path) => Parse(path, TextFile.Read(path, MaxMegabytes));

    public static IdfFile Parse(string path, string text)
    {
        if (text.AsSpan().TrimStart().StartsWith('{'))
        {
            throw new BadInputException(
                path,
                "this is epJSON. Convert it to IDF with EnergyPlus's ConvertInputFormat.",
                1
            );
        }

        var (objects, fields, value) = (new List<IdfObject>(), new List<IdfField>(), new StringBuilder());
        var (line, objectLine, start, end) = (1, 0, -1, -1);
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            if (c == '!')
            {
                i = (text.IndexOf('\n', i) is var lineEnd and >= 0 ? lineEnd : text.Length) - 1;
            }
            else if (c is ',' or ';')
            {
                objectLine = objectLine == 0 ? line : objectLine;
                fields.Add(start < 0 ? new("", i, i) : new(value.ToString().TrimEnd(), start, end));
                (start, value.Length) = (-1, 0);
                if (c == ',')
                    continue;
                objects.Add(new(fields[0].Value, fields[1..], objectLine, fields[0].Start, i + 1));
                (fields, objectLine) = ([], 0);
            }
            else if (!char.IsWhiteSpace(c) && !char.IsControl(c))
            {
                (start, end, objectLine) = (start < 0 ? i : start, i + 1, objectLine == 0 ? line : objectLine);
                value.Append(c);
            }
            else
            {
                line += c == '\n' ? 1 : 0;
                value.Append(' ', start < 0 ? 0 : 1);
            }
        }

        return objectLine != 0
                ? throw new BadInputException(path, "this object has no end. Close it with a semicolon.", objectLine)
            : objects.Count == 0
                ? throw new BadInputException(path, "the file holds no EnergyPlus objects. Name an IDF file.")
            : new(path, text, objects);
    }

    public IdfObject? Find(string type, string name) => this[type].FirstOrDefault(o => Spelling.Same(o.Name, name));

    public IEnumerable<IdfObject> StartingWith(string prefix) =>
        Objects.Where(o => o.Type.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
}
