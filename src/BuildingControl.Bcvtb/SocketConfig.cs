using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace BuildingControl.Bcvtb;

/// <summary>The content of <c>socket.cfg</c>, which tells a simulator where to connect.</summary>
/// <param name="Host">A host name or an IPv4 address.</param>
/// <param name="Port">The TCP port.</param>
public sealed record SocketConfig(string Host, int Port)
{
    /// <summary>The name under which a simulator looks for it, in its working directory.</summary>
    public const string FileName = "socket.cfg";

    /// <summary>Reads the file's text.</summary>
    /// <exception cref="InvalidDataException">It names no host and port.</exception>
    public static SocketConfig Parse(string xml)
    {
        var socket = ParseXml(xml).Descendants("socket").FirstOrDefault();
        var host = socket?.Attribute("hostname")?.Value;
        var portText = socket?.Attribute("port")?.Value;
        var hasPort = ushort.TryParse(portText, CultureInfo.InvariantCulture, out var port) && port > 0;
        if (string.IsNullOrEmpty(host) || !hasPort)
            throw new InvalidDataException("socket.cfg needs a <socket> with a hostname and a port from 1 to 65535.");
        return new SocketConfig(host, port);
    }

    /// <summary>The file's text, to be saved as UTF-8.</summary>
    public string ToXml()
    {
        var socket = new XElement("socket", new XAttribute("port", Port), new XAttribute("hostname", Host));
        var root = new XElement("BCVTB-client", new XElement("ipc", socket));
        return ConfigXml.Write(root);
    }

    private static XDocument ParseXml(string xml)
    {
        try
        {
            return ConfigXml.Parse(xml);
        }
        catch (XmlException e)
        {
            throw new InvalidDataException($"socket.cfg is not XML: {e.Message}", e);
        }
    }
}
