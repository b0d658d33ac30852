using System.Buffers;
using System.Runtime.InteropServices;

namespace BuildingControl.Core.Storage;

/// <summary>
/// Saves or restores state bit for bit. Each stateful type lists its fields once, in a <c>Transfer</c> method that
/// serves both directions, so the two cannot drift apart. Only numbers and enums pass, little-endian.
/// </summary>
internal sealed class StateArchive
{
    private readonly ArrayBufferWriter<byte>? _output;
    private ReadOnlyMemory<byte> _input;

    public StateArchive(ArrayBufferWriter<byte> output) => _output = output;

    public StateArchive(ReadOnlyMemory<byte> input) => _input = input;

    /// <summary>The format of the zone's state that is being read or written.</summary>
    public int Version { get; set; }

    public bool AtEnd => _input.IsEmpty;

    public int UnreadBytes => _input.Length;

    public void Value<T>(ref T value)
        where T : unmanaged => Values(new Span<T>(ref value));

    public void Values<T>(Span<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        if (_output is not null)
        {
            _output.Write(bytes);
            return;
        }

        if (_input.Length < bytes.Length)
            throw new InvalidDataException("The saved state is cut short.");
        _input.Span[..bytes.Length].CopyTo(bytes);
        _input = _input[bytes.Length..];
    }
}
