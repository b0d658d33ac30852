using System.Globalization;
using System.Text;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Idf;

/// <summary>Collects changes to a model, and writes a copy in which all else, comments too, is as it was.</summary>
internal sealed class IdfEditor(IdfFile model)
{
    private static readonly (string Type, int PathField)[] ObjectsWithFiles =
    [
        ("Schedule:File", 2),
        ("Schedule:File:Shading", 0),
        ("Construction:WindowDataFile", 1),
    ];

    private readonly Dictionary<IdfObject, SortedDictionary<int, string>> _changedFields = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly HashSet<IdfObject> _removed = new(ReferenceEqualityComparer.Instance);
    private readonly StringBuilder _added = new();

    public void Set(IdfObject target, int field, object value)
    {
        _changedFields.TryAdd(target, []);
        _changedFields[target][field] = Format(value);
    }

    /// <summary>Turns the object into a comment.</summary>
    public void Remove(IdfObject target) => _removed.Add(target);

    public void Add(string type, params object[] fields)
    {
        _added.Append(type);
        foreach (var field in fields)
            _added.Append(",\n  ").Append(Format(field));
        _added.Append(";\n\n");
    }

    /// <summary>Makes the paths of schedule files absolute, since the copy will not lie beside them.</summary>
    public void AnchorFilePaths()
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(model.Path))!;
        foreach (var (type, pathField) in ObjectsWithFiles)
        {
            foreach (var target in model[type].Where(o => o[pathField].Length > 0))
            {
                var path = Path.Combine(folder, target[pathField]);
                if (File.Exists(path))
                    Set(target, pathField, Path.GetFullPath(path));
            }
        }
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        var copiedUpTo = 0;
        foreach (var edit in CollectEdits().OrderBy(edit => edit.Start))
        {
            text.Append(model.Text, copiedUpTo, edit.Start - copiedUpTo).Append(edit.Text);
            copiedUpTo = edit.End;
        }

        text.Append(model.Text, copiedUpTo, model.Text.Length - copiedUpTo);
        if (_added.Length > 0)
            text.Append("\n\n! Added by BuildingControl.\n\n").Append(_added);
        return text.ToString().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private List<TextEdit> CollectEdits()
    {
        var edits = _removed.Select(CommentOut).ToList();
        foreach (var (target, values) in _changedFields)
        {
            if (_removed.Contains(target))
                continue;
            edits.AddRange(ReplaceFields(target, values));
            edits.Add(AppendFields(target, values));
        }

        return edits;
    }

    private TextEdit CommentOut(IdfObject target)
    {
        var commented = model.Text[target.Start..target.End].Replace("\n", "\n! ", StringComparison.Ordinal);
        return new TextEdit(target.Start, target.End, $"! Replaced by BuildingControl:\n! {commented}\n");
    }

    private static IEnumerable<TextEdit> ReplaceFields(IdfObject target, SortedDictionary<int, string> values)
    {
        foreach (var (field, value) in values)
        {
            if (field < target.Fields.Count)
                yield return new TextEdit(target.Fields[field].Start, target.Fields[field].End, value);
        }
    }

    /// <summary>Writes the values that lie beyond the object's last field, with blank fields in the gaps.</summary>
    private static TextEdit AppendFields(IdfObject target, SortedDictionary<int, string> values)
    {
        var appended = new StringBuilder();
        var lastField = values.Keys.Last();
        for (var field = target.Fields.Count; field <= lastField; field++)
            appended.Append(", ").Append(values.GetValueOrDefault(field, ""));

        var semicolon = target.End - 1;
        return new TextEdit(semicolon, semicolon, appended.ToString());
    }

    /// <summary>IDF has no way to quote, so a value that would end its field is refused.</summary>
    private string Format(object value)
    {
        var text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        if (text.AsSpan().ContainsAny(",;!\r\n"))
        {
            throw new BadInputException(
                model.Path,
                $"\"{Spelling.Shorten(text)}\" cannot be written into an IDF file, "
                    + "since it holds a comma, a semicolon or an exclamation mark. Rename it."
            );
        }

        return text;
    }

    /// <summary>Text that takes the place of the model's from Start up to, but not including, End.</summary>
    private readonly record struct TextEdit(int Start, int End, string Text);
}
