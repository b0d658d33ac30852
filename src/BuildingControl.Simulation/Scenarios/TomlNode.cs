using System.Globalization;
using BuildingControl.Input;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>A TOML value with its line: a string, long, double, bool, list of nodes, or table of nodes whose keys ignore case.</summary>
internal sealed record TomlNode(int Line, object Value)
{
    public Dictionary<string, TomlNode>? Table => Value as Dictionary<string, TomlNode>;

    public List<TomlNode>? Items => Value as List<TomlNode>;

    public double? Number =>
        Value switch
        {
            long whole => whole,
            double real => real,
            _ => null,
        };

    public static TomlNode EmptyTable(int line) =>
        new(line, new Dictionary<string, TomlNode>(StringComparer.OrdinalIgnoreCase));

    /// <summary>Returns null, with each syntax error among the problems, if the text is not TOML.</summary>
    public static TomlNode? Parse(string path, string text, Problems problems)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, path, validate: true);
        }
        catch (Tomlyn.TomlException e)
        {
            problems.Add(path, e.Line ?? 1, "this is nested too deeply to be read. Check its brackets.");
            return null;
        }

        var lines = text.Split('\n');
        foreach (
            var error in document
                .Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error)
                .DistinctBy(d => d.Span.Start.Line)
        )
        {
            problems.Add(
                path,
                error.Span.Start.Line + 1,
                $"this is not valid TOML: {Spelling.Shorten(error.Message.TrimEnd('.'))}. {Advice(lines.ElementAtOrDefault(error.Span.Start.Line) ?? "")}"
            );
        }

        if (document.HasErrors)
            return null;

        var root = EmptyTable(1);
        void Assign(TomlNode table, KeyValueSyntax pair)
        {
            var (keys, line) = (Keys(pair.Key!), pair.Span.Start.Line + 1);
            if (Descend(table, keys[..^1], line).Table?.TryAdd(keys[^1], Convert(pair.Value!)) != true)
                problems.Add(path, line, $"\"{keys[^1]}\" is given twice, in different letter case. Remove one.");
        }

        TomlNode Convert(ValueSyntax value)
        {
            var line = value.Span.Start.Line + 1;
            if (value is InlineTableSyntax inline)
            {
                var table = EmptyTable(line);
                foreach (var item in inline.Items)
                    Assign(table, item.KeyValue!);
                return table;
            }

            return new(
                line,
                value switch
                {
                    StringValueSyntax s => s.Value ?? "",
                    IntegerValueSyntax i => i.Value,
                    FloatValueSyntax f => f.Value,
                    BooleanValueSyntax b => b.Value,
                    ArraySyntax a => a.Items.Select(item => Convert(item.Value!)).ToList(),
                    DateTimeValueSyntax d => d.Token?.Text ?? "",
                    _ => (object)"",
                }
            );
        }

        foreach (var pair in document.KeyValues)
            Assign(root, pair);
        foreach (var section in document.Tables)
        {
            var (keys, line) = (Keys(section.Name!), section.Span.Start.Line + 1);
            if (section is TableArraySyntax && Descend(root, keys[..^1], line).Table is { } parent)
            {
                parent.TryAdd(keys[^1], new(line, new List<TomlNode>()));
                parent[keys[^1]].Items?.Add(EmptyTable(line));
            }

            foreach (var pair in section.Items)
                Assign(Descend(root, keys, line), pair);
        }

        return root;
    }

    /// <summary>Text as a TOML string.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}") : c.ToString()))}\"";

    private static string Advice(string line) =>
        line.AsSpan().ContainsAny("“”„‘’") ? "Use straight quotes."
        : line.Contains('\\', StringComparison.Ordinal) ? "Write paths with forward slashes, or in single quotes."
        : line.Contains(',', StringComparison.Ordinal) && !line.AsSpan().ContainsAny("[{\"")
            ? "Write numbers with a decimal point."
        : "Write key = value, with text in quotes.";

    private static string[] Keys(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(dotted => dotted.Key)
                .Prepend(key.Key)
                .Select(k =>
                    k is StringValueSyntax quoted ? quoted.Value ?? "" : (k as BareKeySyntax)?.Key?.Text ?? ""
                ),
        ];

    private static TomlNode Descend(TomlNode node, string[] keys, int line)
    {
        foreach (var key in keys)
        {
            node.Table?.TryAdd(key, EmptyTable(line));
            node = node.Table?[key] ?? node;
            node = node.Items is [.., var last] ? last : node;
        }

        return node;
    }
}
