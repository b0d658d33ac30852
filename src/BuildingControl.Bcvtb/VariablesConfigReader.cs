using System.Xml;
using System.Xml.Linq;

namespace BuildingControl.Bcvtb;

/// <summary>Reads the text of one <c>variables.cfg</c>, and gathers every mistake in it.</summary>
internal sealed class VariablesConfigReader
{
    private readonly string _xml;
    private readonly int _skippedLines;
    private readonly List<OutputVariable> _outputs = [];
    private readonly List<InputVariable> _inputs = [];
    private readonly List<ConfigError> _errors = [];

    public VariablesConfigReader(string xml)
    {
        // Editors leave empty lines before the declaration, which XML forbids.
        _xml = xml.TrimStart();
        _skippedLines = xml.AsSpan(0, xml.Length - _xml.Length).Count('\n');
    }

    public IReadOnlyList<ConfigError> Errors => _errors;

    /// <summary>The entries that have no mistake, or null if the text is not XML at all.</summary>
    public VariablesConfig? Read()
    {
        if (ParseRoot() is not { } root)
            return null;

        if (!Is(root.Name, "BCVTB-variables"))
            Report(root, $"the outermost element is <{root.Name}>. Name it <BCVTB-variables>.");
        foreach (var variable in root.Elements())
            ReadVariable(variable);

        var count = _outputs.Count + _inputs.Count;
        if (count > BcvtbMessage.MaxValues)
        {
            Report(
                root,
                $"there are {count} variables. EnergyPlus takes at most {BcvtbMessage.MaxValues}, so remove some."
            );
        }

        return new VariablesConfig(_outputs, _inputs);
    }

    private XElement? ParseRoot()
    {
        try
        {
            return ConfigXml.Parse(_xml).Root;
        }
        catch (XmlException e)
        {
            var line = Math.Max(1, e.LineNumber + _skippedLines);
            _errors.Add(new ConfigError(line, $"this is not well-formed XML. {e.Message} Correct the markup there."));
            return null;
        }
    }

    private void ReadVariable(XElement variable)
    {
        if (!Is(variable.Name, "variable"))
        {
            Report(variable, $"<{variable.Name}> is not known here. Use <variable>.");
            return;
        }

        var source = Attribute(variable, "source");
        var isOutput = "EnergyPlus".Equals(source, StringComparison.OrdinalIgnoreCase);
        var isInput = "Ptolemy".Equals(source, StringComparison.OrdinalIgnoreCase);
        if (!isOutput && !isInput)
        {
            Report(
                variable,
                $"the source is \"{source}\". "
                    + "Use source=\"EnergyPlus\" for an output, or source=\"Ptolemy\" for an input."
            );
            return;
        }

        if (!variable.HasElements)
        {
            Report(variable, "this <variable> is empty. Put an <EnergyPlus …/> element in it.");
            return;
        }

        foreach (var entry in variable.Elements())
        {
            if (!Is(entry.Name, "EnergyPlus"))
                Report(entry, $"<{entry.Name}> is not known here. Use <EnergyPlus>.");
            else if (isOutput)
                ReadOutput(entry);
            else
                ReadInput(entry);
        }
    }

    private void ReadOutput(XElement entry)
    {
        var key = Attribute(entry, "name");
        var variable = Attribute(entry, "type");
        if (key is null || variable is null)
        {
            Report(
                entry,
                "an output needs both name=\"the object\" and type=\"the output variable\". "
                    + "For an input, use source=\"Ptolemy\"."
            );
            return;
        }

        _outputs.Add(new OutputVariable(key, variable, LineOf(entry)));
    }

    private void ReadInput(XElement entry)
    {
        var kinds = Enum.GetValues<InputKind>().Where(kind => Attribute(entry, kind.ToString()) is not null).ToList();
        if (kinds.Count != 1)
        {
            Report(
                entry,
                "an input needs exactly one of schedule=\"…\", actuator=\"…\" and variable=\"…\". "
                    + "For an output, use source=\"EnergyPlus\"."
            );
            return;
        }

        var name = Attribute(entry, kinds[0].ToString())!;
        if (FindEarlierInput(name) is { } twin)
        {
            Report(entry, $"the input \"{name}\" is already on line {twin.Line}. Remove one of them.");
            return;
        }

        _inputs.Add(new InputVariable(kinds[0], name, LineOf(entry)));
    }

    private InputVariable? FindEarlierInput(string name)
    {
        // A file with more is refused anyway, and searching it for each input would take quadratic time.
        if (_inputs.Count > BcvtbMessage.MaxValues)
            return null;
        return _inputs.Find(input => input.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private void Report(XElement element, string message) => _errors.Add(new ConfigError(LineOf(element), message));

    private int LineOf(XElement element) => ((IXmlLineInfo)element).LineNumber + _skippedLines;

    private static bool Is(XName name, string expected) =>
        name.LocalName.Equals(expected, StringComparison.OrdinalIgnoreCase);

    /// <summary>The attribute's trimmed value, or null if it is missing or blank.</summary>
    private static string? Attribute(XElement element, string name)
    {
        var value = element.Attributes().FirstOrDefault(attribute => Is(attribute.Name, name))?.Value.Trim();
        return string.IsNullOrEmpty(value) ? null : value;
    }
}
