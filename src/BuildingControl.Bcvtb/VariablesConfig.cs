using System.Xml.Linq;

namespace BuildingControl.Bcvtb;

/// <summary>The content of <c>variables.cfg</c>: what is exchanged, in the order of the messages.</summary>
/// <param name="Outputs">What EnergyPlus sends.</param>
/// <param name="Inputs">What it receives.</param>
public sealed record VariablesConfig(IReadOnlyList<OutputVariable> Outputs, IReadOnlyList<InputVariable> Inputs)
{
    /// <summary>The name under which EnergyPlus looks for it, in its working directory.</summary>
    public const string FileName = "variables.cfg";

    /// <summary>
    /// Reads the file's text. Every mistake is reported, and the entries without one are returned; null if it is not
    /// XML at all.
    /// </summary>
    public static VariablesConfig? Parse(string xml, out IReadOnlyList<ConfigError> errors)
    {
        ArgumentNullException.ThrowIfNull(xml);
        var reader = new VariablesConfigReader(xml);
        var config = reader.Read();
        errors = reader.Errors;
        return config;
    }

    /// <summary>The file's text, to be saved as UTF-8.</summary>
    public string ToXml()
    {
        var root = new XElement("BCVTB-variables", Outputs.Select(OutputElement), Inputs.Select(InputElement));
        return ConfigXml.Write(root, "<!DOCTYPE BCVTB-variables SYSTEM \"variables.dtd\">\n");
    }

    private static XElement OutputElement(OutputVariable output) =>
        VariableElement("EnergyPlus", new XAttribute("name", output.Key), new XAttribute("type", output.Variable));

    private static XElement InputElement(InputVariable input) =>
        VariableElement("Ptolemy", new XAttribute(input.Kind.ToString().ToLowerInvariant(), input.Name));

    private static XElement VariableElement(string source, params XAttribute[] attributes) =>
        new("variable", new XAttribute("source", source), new XElement("EnergyPlus", attributes));
}
