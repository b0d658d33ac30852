using System.Globalization;
using System.Text;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>
/// A TOML value with its line: a string, long, double, bool, list of nodes, or table of nodes whose keys ignore case.
/// </summary>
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

    /// <summary>Text as a TOML string.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var character in text)
        {
            if (character is '"' or '\\')
                quoted.Append('\\').Append(character);
            else if (char.IsControl(character))
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
            else
                quoted.Append(character);
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>Its items. Any other value counts as a list of one.</summary>
    public List<TomlNode> AsList() => Items ?? [this];
}
