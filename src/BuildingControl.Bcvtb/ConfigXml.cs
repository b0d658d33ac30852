using System.Xml;
using System.Xml.Linq;

namespace BuildingControl.Bcvtb;

internal static class ConfigXml
{
    /// <summary>
    /// Parses with line numbers. The DTD is skipped, so no entity is expanded and no other file is read.
    /// </summary>
    public static XDocument Parse(string xml)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        using var reader = XmlReader.Create(new StringReader(xml), settings);
        return XDocument.Load(reader, LoadOptions.SetLineInfo);
    }

    public static string Write(XElement root, string docType = "")
    {
        var body = root.ToString().ReplaceLineEndings("\n");
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{docType}{body}\n";
    }
}
