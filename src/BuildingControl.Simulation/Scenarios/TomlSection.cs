using System.Globalization;
using BuildingControl.Input;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Reads one table of a scenario by type, and reports wrong types and the keys that nobody asked for.</summary>
internal sealed class TomlSection(string path, string name, TomlNode node, Problems problems)
{
    private readonly List<string> _asked = [];

    public int Line => node.Line;

    public bool IsPresent => node.Line > 0;

    public IEnumerable<KeyValuePair<string, TomlNode>> Entries => node.Table ?? [];

    public TomlNode? Get(string key)
    {
        _asked.Add(key);
        return node.Table?.GetValueOrDefault(key);
    }

    public int LineOf(string key) => node.Table?.GetValueOrDefault(key)?.Line ?? Line;

    public void Refuse(string key, string expected) => problems.Add(path, LineOf(key), $"{key} must be {expected}.");

    public string? Text(string key)
    {
        var value = Get(key)?.Value;
        if (value is not (null or string))
            Refuse(key, "text in quotes");
        return value as string;
    }

    public double? Number(string key, double min = double.MinValue, double max = double.MaxValue)
    {
        var value = Get(key);
        if (value is null || (value.Number >= min && value.Number <= max))
            return value?.Number;
        Refuse(
            key,
            min == double.MinValue
                ? "a number, without quotes"
                : string.Create(CultureInfo.InvariantCulture, $"a number from {min} to {max}, without quotes")
        );
        return null;
    }

    public int? Whole(string key, int min = int.MinValue, int max = int.MaxValue)
    {
        var value = Get(key);
        if (value is null || (value.Number >= min && value.Number <= max && value.Number % 1 == 0))
            return (int?)value?.Number;
        Refuse(key, min == int.MinValue ? "a whole number" : $"a whole number from {min} to {max}");
        return null;
    }

    public T? Parsed<T>(string key, Func<string, T?> parse, string expected)
        where T : struct
    {
        var text = Text(key);
        var value = text is null ? null : parse(text);
        if (text is not null && value is null)
            Refuse(key, expected);
        return value;
    }

    /// <summary>The number of one of an API enum's values, written as fan-coil for EMITTER_FAN_COIL.</summary>
    public int? Choice(string key, EnumDescriptor type)
    {
        static string Plain(string text) => text.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
        var choices = type.Values.Skip(1).ToDictionary(v => Plain(v.Name[(type.Name.Length + 1)..]), v => v.Number);
        var expected = string.Join(" or ", choices.Keys.Select(TomlNode.Quote));
        return Parsed<int>(key, text => choices.TryGetValue(Plain(text), out var number) ? number : null, expected);
    }

    /// <summary>A file's path, relative to the scenario. Backslashes count as slashes, so that a scenario moves between systems.</summary>
    public string? FilePath(string key)
    {
        if (Text(key) is not { } text)
            return null;
        var file = Path.Combine(Path.GetDirectoryName(path) ?? "", text.Replace('\\', '/'));
        if (File.Exists(file))
            return file;
        var folder = Path.GetDirectoryName(Path.GetFullPath(file.Replace('\0', ' ')));
        var near = Directory.Exists(folder)
            ? Spelling.Nearest(
                Path.GetFileName(file),
                Directory.EnumerateFiles(folder).Take(1000).Select(Path.GetFileName)!
            )
            : null;
        problems.Add(
            path,
            LineOf(key),
            $"there is no file \"{Spelling.Shorten(file)}\". {(near is null ? "Paths are relative to the scenario." : $"Did you mean \"{near}\"?")}"
        );
        return null;
    }

    public TomlSection Section(string key)
    {
        var value = Get(key);
        if (value is { Table: null })
            Refuse(key, $"a table, written [{Child(key)}]");
        return new(path, Child(key), value?.Table is null ? TomlNode.EmptyTable(0) : value, problems);
    }

    public List<TomlSection> Sections(string key)
    {
        var value = Get(key);
        var items = value?.Items ?? (value is null ? [] : [value]);
        if (items.Exists(item => item.Table is null))
            Refuse(key, $"tables, each written [[{Child(key)}]]");
        return [.. items.Where(item => item.Table is not null).Select(item => Nested(Child(key), item))];
    }

    public TomlSection Nested(string childName, TomlNode child) => new(path, childName, child, problems);

    /// <summary>Fills an API message from the keys that are its fields, and records the line of each under its field path.</summary>
    public void Fill(IMessage message, Dictionary<string, int> lines, string prefix = "", params string[] skip)
    {
        foreach (var field in message.Descriptor.Fields.InFieldNumberOrder().Where(f => !skip.Contains(f.Name)))
        {
            if (Get(field.Name) is not { } given)
                continue;
            lines[prefix + field.Name] = given.Line;
            if (field.IsRepeated)
            {
                FillList(
                    (System.Collections.IList)field.Accessor.GetValue(message),
                    field,
                    given,
                    lines,
                    prefix + field.Name
                );
            }
            else if (Single(field, given, lines, prefix + field.Name) is { } value)
            {
                field.Accessor.SetValue(message, value);
            }
        }
    }

    public void RefuseUnknownKeys()
    {
        foreach (var (key, value) in Entries.Where(e => !_asked.Contains(e.Key, StringComparer.OrdinalIgnoreCase)))
        {
            problems.Add(
                path,
                value.Line,
                $"\"{Spelling.Shorten(key)}\" is not known {(name.Length == 0 ? "at the top of a scenario" : $"in [{name}]")}. {Spelling.Suggest(key, _asked)}"
            );
        }
    }

    private string Child(string key) => name.Length == 0 ? key : $"{name}.{key}";

    private IMessage ToMessage(FieldDescriptor field, Dictionary<string, int> lines, string fieldPath)
    {
        var message = field.MessageType.Parser.ParseFrom(ByteString.Empty);
        Fill(message, lines, fieldPath + ".");
        RefuseUnknownKeys();
        return message;
    }

    private void FillList(
        System.Collections.IList list,
        FieldDescriptor field,
        TomlNode given,
        Dictionary<string, int> lines,
        string fieldPath
    )
    {
        var items =
            field.FieldType == FieldType.Message
                ? Sections(field.Name)
                    .Select((section, i) => (object)section.ToMessage(field, lines, $"{fieldPath}[{i}]"))
                : (given.Items ?? [given]).Select(item => item.Value as string ?? "?");
        foreach (var item in items)
            list.Add(item);
    }

    private object? Single(FieldDescriptor field, TomlNode given, Dictionary<string, int> lines, string fieldPath)
    {
        switch (field.FieldType)
        {
            case FieldType.Double:
                return Number(field.Name);
            case FieldType.Int32:
                return Whole(field.Name);
            case FieldType.String:
                return Text(field.Name);
            case FieldType.Message:
                return given.Value is bool wanted
                    ? (wanted ? field.MessageType.Parser.ParseFrom(ByteString.Empty) : null)
                    : Section(field.Name).ToMessage(field, lines, fieldPath);
            case FieldType.Bool:
                if (given.Value is not bool)
                    Refuse(field.Name, "true or false");
                return given.Value as bool?;
            default:
                return Choice(field.Name, field.EnumType) is { } chosen
                    ? Enum.ToObject(field.EnumType.ClrType, chosen)
                    : null;
        }
    }
}
