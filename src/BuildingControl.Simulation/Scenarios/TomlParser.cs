using BuildingControl.Input;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Turns TOML text into a tree of <see cref="TomlNode"/>.</summary>
internal sealed class TomlParser(string path, Problems problems)
{
    /// <summary>Returns null, with each syntax error among the problems, if the text is not TOML.</summary>
    public TomlNode? Parse(string text)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, path, validate: true);
        }
        catch (TomlException error)
        {
            problems.Add(path, error.Line ?? 1, "this is nested too deeply to be read. Check its brackets.");
            return null;
        }

        ReportFirstErrorOfEachLine(document, text);
        if (document.HasErrors)
            return null;

        var root = TomlNode.EmptyTable(line: 1);
        foreach (var pair in document.KeyValues)
            Assign(root, pair);
        foreach (var section in document.Tables)
            AddSection(root, section);
        return root;
    }

    private void ReportFirstErrorOfEachLine(DocumentSyntax document, string text)
    {
        var lines = text.Split('\n');
        var errors = document.Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error);
        foreach (var error in errors.DistinctBy(message => message.Span.Start.Line))
        {
            var lineIndex = error.Span.Start.Line;
            var cause = Spelling.Shorten(error.Message.TrimEnd('.'));
            var advice = Advice(lines.ElementAtOrDefault(lineIndex) ?? "");
            problems.Add(path, lineIndex + 1, $"this is not valid TOML: {cause}. {advice}");
        }
    }

    private static string Advice(string line)
    {
        if (line.AsSpan().ContainsAny("“”„‘’"))
            return "Use straight quotes.";
        if (line.Contains('\\', StringComparison.Ordinal))
            return "Write paths with forward slashes, or in single quotes.";

        var mayHoldCommas = line.AsSpan().ContainsAny("[{\"");
        if (line.Contains(',', StringComparison.Ordinal) && !mayHoldCommas)
            return "Write numbers with a decimal point.";
        return "Write key = value, with text in quotes.";
    }

    private void AddSection(TomlNode root, TableSyntaxBase section)
    {
        var keys = Keys(section.Name!);
        var line = LineOf(section);
        if (section is TableArraySyntax)
            AppendToTableArray(root, keys, line);
        foreach (var pair in section.Items)
            Assign(Descend(root, keys, line), pair);
    }

    private static void AppendToTableArray(TomlNode root, string[] keys, int line)
    {
        if (Descend(root, keys[..^1], line).Table is not { } parent)
            return;

        var name = keys[^1];
        parent.TryAdd(name, new TomlNode(line, new List<TomlNode>()));
        parent[name].Items?.Add(TomlNode.EmptyTable(line));
    }

    private void Assign(TomlNode table, KeyValueSyntax pair)
    {
        var keys = Keys(pair.Key!);
        var name = keys[^1];
        var line = LineOf(pair);
        var parent = Descend(table, keys[..^1], line).Table;
        var wasAdded = parent is not null && parent.TryAdd(name, ToNode(pair.Value!));
        if (!wasAdded)
            problems.Add(path, line, $"\"{name}\" is given twice, in different letter case. Remove one.");
    }

    private TomlNode ToNode(ValueSyntax value)
    {
        var line = LineOf(value);
        if (value is not InlineTableSyntax inline)
            return new TomlNode(line, ContentOf(value));

        var table = TomlNode.EmptyTable(line);
        foreach (var item in inline.Items)
            Assign(table, item.KeyValue!);
        return table;
    }

    private object ContentOf(ValueSyntax value) =>
        value switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax real => real.Value,
            BooleanValueSyntax boolean => boolean.Value,
            ArraySyntax array => array.Items.Select(item => ToNode(item.Value!)).ToList(),
            DateTimeValueSyntax date => date.Token?.Text ?? "",
            _ => "",
        };

    /// <summary>Follows the keys, and makes the tables that are missing. A list stands for its last item.</summary>
    private static TomlNode Descend(TomlNode node, string[] keys, int line)
    {
        foreach (var key in keys)
        {
            if (node.Table is { } table)
            {
                table.TryAdd(key, TomlNode.EmptyTable(line));
                node = table[key];
            }

            if (node.Items is [.., var last])
                node = last;
        }

        return node;
    }

    /// <summary>The parts of a dotted key.</summary>
    private static string[] Keys(KeySyntax key) =>
        [TextOf(key.Key), .. key.DotKeys.Select(dotted => TextOf(dotted.Key))];

    private static string TextOf(SyntaxNode? keyPart) =>
        keyPart switch
        {
            StringValueSyntax quoted => quoted.Value ?? "",
            BareKeySyntax bare => bare.Key?.Text ?? "",
            _ => "",
        };

    /// <summary>Tomlyn counts lines from 0.</summary>
    private static int LineOf(SyntaxNode syntax) => syntax.Span.Start.Line + 1;
}
