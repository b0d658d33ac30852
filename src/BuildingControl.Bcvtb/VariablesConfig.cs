using System.Xml;
using System.Xml.Linq;

namespace BuildingControl.Bcvtb;

/// <summary>Which kind of object in the model an input writes to.</summary>
public enum InputKind
{
    /// <summary>An <c>ExternalInterface:Schedule</c>.</summary>
    Schedule,

    /// <summary>An <c>ExternalInterface:Actuator</c>.</summary>
    Actuator,

    /// <summary>An <c>ExternalInterface:Variable</c>.</summary>
    Variable,
}

/// <summary>A value that EnergyPlus sends.</summary>
/// <param name="Key">The object that it belongs to, such as a zone: the attribute <c>name</c>.</param>
/// <param name="Variable">The output variable: the attribute <c>type</c>.</param>
/// <param name="Line">Its line in the file, or 0.</param>
public sealed record OutputVariable(string Key, string Variable, int Line = 0)
{
    /// <summary>As scenarios write it: <c>Key:Variable</c>.</summary>
    internal string FullName => $"{Key}:{Variable}";
}

/// <summary>A value that EnergyPlus receives.</summary>
/// <param name="Kind">The kind of object that it writes to.</param>
/// <param name="Name">That object's name.</param>
/// <param name="Line">Its line in the file, or 0.</param>
public sealed record InputVariable(InputKind Kind, string Name, int Line = 0);

/// <summary>A mistake in a file.</summary>
/// <param name="Line">Its line, from 1.</param>
/// <param name="Message">The cause and the fix.</param>
public sealed record ConfigError(int Line, string Message);

/// <summary>The content of <c>variables.cfg</c>: what is exchanged, in the order of the messages.</summary>
/// <param name="Outputs">What EnergyPlus sends.</param>
/// <param name="Inputs">What it receives.</param>
public sealed record VariablesConfig(IReadOnlyList<OutputVariable> Outputs, IReadOnlyList<InputVariable> Inputs)
{
    /// <summary>The name under which EnergyPlus looks for it, in its working directory.</summary>
    public const string FileName = "variables.cfg";

    /// <summary>Reads the file's text. Every mistake is reported, and the entries without one are returned; null if it is not XML at all.</summary>
    public static VariablesConfig? Parse(string xml, out IReadOnlyList<ConfigError> errors)
    {
        ArgumentNullException.ThrowIfNull(xml);
        var (outputs, inputs, found) = (new List<OutputVariable>(), new List<InputVariable>(), new List<ConfigError>());
        errors = found;

        // Editors leave empty lines before the declaration, which XML forbids.
        var trimmed = xml.TrimStart();
        var skipped = xml.AsSpan(0, xml.Length - trimmed.Length).Count('\n');
        int LineOf(XElement element) => ((IXmlLineInfo)element).LineNumber + skipped;
        XElement root;
        try
        {
            root = ConfigXml.Parse(trimmed).Root!;
        }
        catch (XmlException e)
        {
            found.Add(
                new(
                    Math.Max(1, e.LineNumber + skipped),
                    $"this is not well-formed XML. {e.Message} Correct the markup there."
                )
            );
            return null;
        }

        if (!Is(root.Name, "BCVTB-variables"))
            found.Add(new(LineOf(root), $"the outermost element is <{root.Name}>. Name it <BCVTB-variables>."));
        foreach (var variable in root.Elements())
        {
            var source = Attribute(variable, "source");
            var isOutput = "EnergyPlus".Equals(source, StringComparison.OrdinalIgnoreCase);
            if (!Is(variable.Name, "variable"))
            {
                found.Add(new(LineOf(variable), $"<{variable.Name}> is not known here. Use <variable>."));
            }
            else if (!isOutput && !"Ptolemy".Equals(source, StringComparison.OrdinalIgnoreCase))
            {
                found.Add(
                    new(
                        LineOf(variable),
                        $"the source is \"{source}\". Use source=\"EnergyPlus\" for an output, or source=\"Ptolemy\" for an input."
                    )
                );
            }
            else if (!variable.HasElements)
            {
                found.Add(new(LineOf(variable), "this <variable> is empty. Put an <EnergyPlus …/> element in it."));
            }
            else
            {
                found.AddRange(
                    variable
                        .Elements()
                        .SelectMany(e =>
                            ReadEntry(e, LineOf(e), isOutput, outputs, inputs) is { } fault
                                ? [new ConfigError(LineOf(e), fault)]
                                : Array.Empty<ConfigError>()
                        )
                );
            }
        }

        if (outputs.Count + inputs.Count > BcvtbMessage.MaxValues)
        {
            found.Add(
                new(
                    LineOf(root),
                    $"there are {outputs.Count + inputs.Count} variables. EnergyPlus takes at most {BcvtbMessage.MaxValues}, so remove some."
                )
            );
        }

        return new(outputs, inputs);
    }

    /// <summary>The file's text, to be saved as UTF-8.</summary>
    public string ToXml()
    {
        static XElement Entry(string source, params XAttribute[] attributes) =>
            new("variable", new XAttribute("source", source), new XElement("EnergyPlus", attributes));
        var root = new XElement(
            "BCVTB-variables",
            Outputs.Select(o => Entry("EnergyPlus", new XAttribute("name", o.Key), new XAttribute("type", o.Variable))),
            Inputs.Select(i => Entry("Ptolemy", new XAttribute(i.Kind.ToString().ToLowerInvariant(), i.Name)))
        );
        return ConfigXml.Write(root, "<!DOCTYPE BCVTB-variables SYSTEM \"variables.dtd\">\n");
    }

    private static string? ReadEntry(
        XElement entry,
        int line,
        bool isOutput,
        List<OutputVariable> outputs,
        List<InputVariable> inputs
    )
    {
        if (!Is(entry.Name, "EnergyPlus"))
            return $"<{entry.Name}> is not known here. Use <EnergyPlus>.";
        if (isOutput)
        {
            if ((Attribute(entry, "name"), Attribute(entry, "type")) is not ({ } key, { } variable))
                return "an output needs both name=\"the object\" and type=\"the output variable\". For an input, use source=\"Ptolemy\".";
            outputs.Add(new(key, variable, line));
            return null;
        }

        var named = Enum.GetValues<InputKind>().Where(kind => Attribute(entry, kind.ToString()) is not null).ToList();
        if (named.Count != 1)
            return "an input needs exactly one of schedule=\"…\", actuator=\"…\" and variable=\"…\". For an output, use source=\"EnergyPlus\".";
        var input = new InputVariable(named[0], Attribute(entry, named[0].ToString())!, line);
        if (
            inputs.Count <= BcvtbMessage.MaxValues
            && inputs.Find(i => i.Name.Equals(input.Name, StringComparison.OrdinalIgnoreCase)) is { } twin
        )
        {
            return $"the input \"{input.Name}\" is already on line {twin.Line}. Remove one of them.";
        }

        inputs.Add(input);
        return null;
    }

    private static bool Is(XName name, string expected) =>
        name.LocalName.Equals(expected, StringComparison.OrdinalIgnoreCase);

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(a => Is(a.Name, name))?.Value.Trim() is { Length: > 0 } value
            ? value
            : null;
}
