using System.Globalization;
using System.Text;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Idf;

/// <summary>Collects changes to a model, and writes a copy in which all else, comments too, is as it was.</summary>
internal sealed class IdfEditor(IdfFile model)
{
    private readonly Dictionary<IdfObject, SortedDictionary<int, string>> _fields = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly HashSet<IdfObject> _removed = new(ReferenceEqualityComparer.Instance);
    private readonly StringBuilder _added = new();

    public void Set(IdfObject target, int field, object value)
    {
        _fields.TryAdd(target, []);
        _fields[target][field] = Format(value);
    }

    /// <summary>Turns the object into a comment.</summary>
    public void Remove(IdfObject target) => _removed.Add(target);

    public void Add(string type, params object[] fields) =>
        _added.Append(type).AppendJoin("", fields.Select(f => ",\n  " + Format(f))).Append(";\n\n");

    /// <summary>Makes the paths of schedule files absolute, since the copy will not lie beside them.</summary>
    public void AnchorFilePaths()
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(model.Path))!;
        foreach (
            var (type, field) in new[]
            {
                ("Schedule:File", 2),
                ("Schedule:File:Shading", 0),
                ("Construction:WindowDataFile", 1),
            }
        )
        {
            foreach (
                var target in model[type].Where(o => o[field].Length > 0 && File.Exists(Path.Combine(folder, o[field])))
            )
            {
                Set(target, field, Path.GetFullPath(Path.Combine(folder, target[field])));
            }
        }
    }

    public override string ToString()
    {
        var edits = _removed
            .Select(o =>
                (
                    o.Start,
                    o.End,
                    Text: "! Replaced by BuildingControl:\n! "
                        + model.Text[o.Start..o.End].Replace("\n", "\n! ", StringComparison.Ordinal)
                        + "\n"
                )
            )
            .ToList();
        foreach (var (target, fields) in _fields.Where(f => !_removed.Contains(f.Key)))
        {
            edits.AddRange(
                fields
                    .Where(f => f.Key < target.Fields.Count)
                    .Select(f => (target.Fields[f.Key].Start, target.Fields[f.Key].End, f.Value))
            );
            var appended = Enumerable.Range(
                target.Fields.Count,
                Math.Max(0, fields.Keys.Last() + 1 - target.Fields.Count)
            );
            edits.Add(
                (
                    target.End - 1,
                    target.End - 1,
                    string.Concat(appended.Select(i => ", " + fields.GetValueOrDefault(i, "")))
                )
            );
        }

        var (text, at) = (new StringBuilder(), 0);
        foreach (var edit in edits.OrderBy(e => e.Start))
        {
            text.Append(model.Text, at, edit.Start - at).Append(edit.Text);
            at = edit.End;
        }

        text.Append(model.Text, at, model.Text.Length - at);
        if (_added.Length > 0)
            text.Append("\n\n! Added by BuildingControl.\n\n").Append(_added);
        return text.ToString().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    /// <summary>IDF has no way to quote, so a value that would end its field is refused.</summary>
    private string Format(object value)
    {
        var text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        return text.AsSpan().ContainsAny(",;!\r\n")
            ? throw new BadInputException(
                model.Path,
                $"\"{Spelling.Shorten(text)}\" cannot be written into an IDF file, since it holds a comma, a semicolon or an exclamation mark. Rename it."
            )
            : text;
    }
}
