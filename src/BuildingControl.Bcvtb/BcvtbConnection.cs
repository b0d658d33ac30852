using System.Buffers;
using System.Net.Sockets;
using System.Text;

namespace BuildingControl.Bcvtb;

/// <summary>
/// Either end of a BCVTB exchange. The two ends take turns, so the calls block: give each connection a thread, and
/// dispose it from another to interrupt a wait. Otherwise not thread-safe.
/// </summary>
public sealed class BcvtbConnection : IDisposable
{
    private const int MaxLineBytes = 64 * 1024;
    private const int MaxJunkBytes = 16;
    private const int MaxQuotedBytes = 60;

    private readonly Stream _stream;
    private readonly byte[] _input = new byte[MaxLineBytes];
    private readonly double[] _values = new double[BcvtbMessage.MaxValues];
    private readonly ArrayBufferWriter<byte> _output = new();
    private int _unreadStart;
    private int _unreadEnd;

    /// <summary>Speaks over a stream, which it then owns.</summary>
    public BcvtbConnection(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        _stream = stream;
    }

    private Span<byte> Unread => _input.AsSpan(_unreadStart.._unreadEnd);

    /// <summary>Connects as a simulator does: as a TCP client, over IPv4.</summary>
    /// <exception cref="SocketException">Nobody listens there.</exception>
    public static BcvtbConnection Connect(string host, int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Connect(host, port);
            return Over(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Waits for the next message, whose values are valid until the next call. Returns null once the other end has
    /// closed.
    /// </summary>
    /// <exception cref="InvalidDataException">The line is not a BCVTB message.</exception>
    /// <exception cref="IOException">The connection broke.</exception>
    public BcvtbMessage? Receive()
    {
        var junkBytes = 0;
        while (true)
        {
            if (!TryReadLine(out var line))
                return null;
            var fault = BcvtbMessage.TryParse(line, _values, out var message);
            if (fault is null)
                return message;

            // The junk before an error flag may itself hold line breaks.
            junkBytes += line.Length + 1;
            if (junkBytes > MaxJunkBytes || line.StartsWith(BcvtbMessage.DataPrefix))
                throw new InvalidDataException($"The line \"{Printable(line)}\" is not a BCVTB message: {fault}.");
        }
    }

    /// <summary>Sends a message, in the same bytes on every machine and in every culture.</summary>
    /// <exception cref="IOException">The connection broke.</exception>
    public void Send(BcvtbMessage message)
    {
        _output.ResetWrittenCount();
        message.WriteTo(_output);
        _stream.Write(_output.WrittenSpan);
    }

    /// <summary>Closes the connection.</summary>
    public void Dispose() => _stream.Dispose();

    internal static BcvtbConnection Over(Socket socket)
    {
        socket.NoDelay = true;
        return new BcvtbConnection(new NetworkStream(socket, ownsSocket: true));
    }

    private static string Printable(ReadOnlySpan<byte> line)
    {
        var quoted = Encoding.Latin1.GetString(line[..Math.Min(MaxQuotedBytes, line.Length)]);
        var printable = string.Concat(quoted.Select(c => c is >= ' ' and <= '~' ? c : '?'));
        return line.Length > MaxQuotedBytes ? printable + "…" : printable;
    }

    private bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        do
        {
            var length = Unread.IndexOf((byte)'\n');
            if (length >= 0)
            {
                line = Unread[..length];
                _unreadStart += length + 1;
                return true;
            }
        } while (TryReadMore());

        // A line cut off by the close may end in half a number.
        line = default;
        return false;
    }

    /// <summary>Moves the unread bytes to the front and waits for more. False once the other end has closed.</summary>
    private bool TryReadMore()
    {
        Unread.CopyTo(_input);
        _unreadEnd -= _unreadStart;
        _unreadStart = 0;
        if (_unreadEnd == MaxLineBytes)
        {
            throw new InvalidDataException(
                $"A line is longer than {MaxLineBytes} bytes, so it is not a BCVTB message."
            );
        }

        var bytesRead = _stream.Read(_input.AsSpan(_unreadEnd));
        _unreadEnd += bytesRead;
        return bytesRead > 0;
    }
}
