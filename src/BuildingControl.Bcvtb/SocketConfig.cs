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
        try
        {
            var socket = ConfigXml.Parse(xml).Descendants("socket").FirstOrDefault();
            return
                socket?.Attribute("hostname") is { Value.Length: > 0 } host
                && ushort.TryParse(socket.Attribute("port")?.Value, CultureInfo.InvariantCulture, out var port)
                && port > 0
                ? new(host.Value, port)
                : throw new InvalidDataException(
                    "socket.cfg needs a <socket> with a hostname and a port from 1 to 65535."
                );
        }
        catch (XmlException e)
        {
            throw new InvalidDataException($"socket.cfg is not XML: {e.Message}", e);
        }
    }

    /// <summary>The file's text, to be saved as UTF-8.</summary>
    public string ToXml() =>
        ConfigXml.Write(
            new(
                "BCVTB-client",
                new XElement(
                    "ipc",
                    new XElement("socket", new XAttribute("port", Port), new XAttribute("hostname", Host))
                )
            )
        );
}
