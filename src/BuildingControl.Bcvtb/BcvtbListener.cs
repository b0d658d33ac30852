using System.Net;
using System.Net.Sockets;

namespace BuildingControl.Bcvtb;

/// <summary>
/// The server's end: it waits for a simulator to connect. Dispose it from another thread to interrupt the wait.
/// </summary>
public sealed class BcvtbListener : IDisposable
{
    private readonly TcpListener _listener;

    /// <summary>Starts listening. EnergyPlus can reach only IPv4 addresses.</summary>
    /// <param name="address">The address to listen on.</param>
    /// <param name="port">The port, or 0 for a free one.</param>
    /// <exception cref="SocketException">The port is taken, or the address is not this machine's.</exception>
    public BcvtbListener(IPAddress address, int port = 0)
    {
        _listener = new TcpListener(address, port);
        _listener.Start(backlog: 1);
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
    }

    /// <summary>The port listened on.</summary>
    public int Port { get; }

    /// <summary>Waits for a simulator, however long it takes.</summary>
    public BcvtbConnection Accept() => BcvtbConnection.Over(_listener.AcceptSocket());

    /// <summary>Stops listening. Accepted connections stay open.</summary>
    public void Dispose() => _listener.Dispose();
}
