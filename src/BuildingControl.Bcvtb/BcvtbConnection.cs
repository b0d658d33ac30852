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

    private readonly Stream _stream;
    private readonly byte[] _input = new byte[MaxLineBytes];
    private readonly double[] _values = new double[BcvtbMessage.MaxValues];
    private readonly ArrayBufferWriter<byte> _output = new();
    private int _start;
    private int _end;

    /// <summary>Speaks over a stream, which it then owns.</summary>
    public BcvtbConnection(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        _stream = stream;
    }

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

    /// <summary>Waits for the next message, whose values are valid until the next call. Returns null once the other end has closed.</summary>
    /// <exception cref="InvalidDataException">The line is not a BCVTB message.</exception>
    /// <exception cref="IOException">The connection broke.</exception>
    public BcvtbMessage? Receive()
    {
        for (var junkBytes = 0; ; )
        {
            if (!TryReadLine(out var line))
                return null;
            if (BcvtbMessage.TryParse(line, _values, out var message) is not { } fault)
                return message;

            // The junk before an error flag may itself hold line breaks.
            junkBytes += line.Length + 1;
            if (junkBytes > MaxJunkBytes || line.StartsWith("2 0 "u8))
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
        return new(new NetworkStream(socket, ownsSocket: true));
    }

    private static string Printable(ReadOnlySpan<byte> line) =>
        string.Concat(
            Encoding.Latin1.GetString(line[..Math.Min(60, line.Length)]).Select(c => c is >= ' ' and <= '~' ? c : '?')
        ) + (line.Length > 60 ? "…" : "");

    private bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        int length;
        while ((length = _input.AsSpan(_start.._end).IndexOf((byte)'\n')) < 0)
        {
            _input.AsSpan(_start.._end).CopyTo(_input);
            (_start, _end) = (0, _end - _start);
            if (_end == MaxLineBytes)
            {
                throw new InvalidDataException(
                    $"A line is longer than {MaxLineBytes} bytes, so it is not a BCVTB message."
                );
            }

            var read = _stream.Read(_input.AsSpan(_end));
            _end += read;
            if (read > 0)
                continue;

            // A line cut off by the close may end in half a number.
            line = default;
            return false;
        }

        line = _input.AsSpan(_start, length);
        _start += length + 1;
        return true;
    }
}
