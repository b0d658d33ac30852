using System.Xml;
using System.Xml.Linq;

namespace BuildingControl.Bcvtb;

internal static class ConfigXml
{
    /// <summary>Parses with line numbers. The DTD is skipped, so no entity is expanded and no other file is read.</summary>
    public static XDocument Parse(string xml)
    {
        using var reader = XmlReader.Create(
            new StringReader(xml),
            new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null }
        );
        return XDocument.Load(reader, LoadOptions.SetLineInfo);
    }

    public static string Write(XElement root, string docType = "") =>
        $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{docType}{root.ToString().ReplaceLineEndings("\n")}\n";
}
