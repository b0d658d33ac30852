using System.Buffers;
using System.Globalization;
using System.Text;

namespace BuildingControl.Bcvtb;

/// <summary>One line of the protocol: <c>2 flag doubles ints booleans time value…</c>, or just <c>2 flag</c> if the flag is not zero.</summary>
/// <param name="Flag">0 for data, 1 for the normal end, below 0 for an error: −10 at the start, −20 in the run.</param>
/// <param name="TimeSeconds">The simulator's clock, s.</param>
/// <param name="Values">The values, in the order of <c>variables.cfg</c>.</param>
public readonly record struct BcvtbMessage(int Flag, double TimeSeconds, ReadOnlyMemory<double> Values)
{
    /// <summary>The flag of the normal end.</summary>
    public const int EndFlag = 1;

    /// <summary>The most values that EnergyPlus takes in one message.</summary>
    public const int MaxValues = 1024;

    /// <summary>Older clients have room for 21 characters a number, the space included.</summary>
    private const int MaxNumberLength = 20;

    /// <summary>Reads a line, without its line break, into <paramref name="buffer"/>. Returns why it cannot, or null.</summary>
    internal static string? TryParse(ReadOnlySpan<byte> line, double[] buffer, out BcvtbMessage message)
    {
        var fault = ParseWhole(line, buffer, out message);
        if (fault is null)
            return null;

        // EnergyPlus writes an error flag after whatever its buffer happened to hold.
        line = line.TrimEnd(" \t\r"u8);
        var space = line.LastIndexOf((byte)' ');
        if (
            line.Length > 32
            || line.StartsWith("2 0 "u8)
            || space < 1
            || line[space - 1] != '2'
            || !TryInteger(line[(space + 1)..], out var flag)
            || flag == 0
        )
        {
            return fault;
        }

        message = new(flag, 0, default);
        return null;
    }

    internal void WriteTo(ArrayBufferWriter<byte> output)
    {
        if (Flag != 0)
        {
            output.Write(Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"2 {Flag} \n")));
            return;
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(Values.Length, MaxValues, nameof(Values));
        output.Write("2 0 "u8);
        WriteNumber(output, Values.Length);
        output.Write("0 0 "u8);
        WriteNumber(output, TimeSeconds);
        foreach (var value in Values.Span)
            WriteNumber(output, value);
        output.Write("\n"u8);
    }

    private static void WriteNumber(ArrayBufferWriter<byte> output, double value)
    {
        if (!double.IsFinite(value))
            throw new ArgumentOutOfRangeException(nameof(value), value, "A BCVTB message holds only finite numbers.");
        var span = output.GetSpan(32);
        value.TryFormat(span, out var length, default, CultureInfo.InvariantCulture);
        if (length > MaxNumberLength)
            value.TryFormat(span, out length, "G13", CultureInfo.InvariantCulture);
        span[length] = (byte)' ';
        output.Advance(length + 1);
    }

    private static string? ParseWhole(ReadOnlySpan<byte> rest, double[] buffer, out BcvtbMessage message)
    {
        message = default;
        if (!Next(ref rest).SequenceEqual("2"u8))
            return "it does not start with the protocol's version, 2";
        if (!TryInteger(Next(ref rest), out var flag))
            return "its flag is not a whole number";
        if (flag != 0)
        {
            message = new(flag, 0, default);
            return null;
        }

        if (!TryInteger(Next(ref rest), out var count) || count is < 0 or > MaxValues)
            return $"its count of values is not from 0 to {MaxValues}";
        if (!Next(ref rest).SequenceEqual("0"u8) || !Next(ref rest).SequenceEqual("0"u8))
            return "it announces integers or booleans, and only doubles are exchanged";
        if (!TryNumber(Next(ref rest), out var timeSeconds))
            return "its time is not a finite number";
        for (var i = 0; i < count; i++)
        {
            if (!TryNumber(Next(ref rest), out buffer[i]))
                return $"value {i + 1} of {count} is missing or not a finite number";
        }

        message = new(0, timeSeconds, buffer.AsMemory(0, count));
        return Next(ref rest).IsEmpty ? null : $"it has more than the {count} values that it announces";
    }

    private static ReadOnlySpan<byte> Next(ref ReadOnlySpan<byte> rest)
    {
        rest = rest.TrimStart(" \t\r\0"u8);
        var end = rest.IndexOfAny(" \t\r"u8);
        var token = end < 0 ? rest : rest[..end];
        rest = rest[token.Length..];
        return token;
    }

    private static bool TryInteger(ReadOnlySpan<byte> token, out int value) =>
        int.TryParse(token, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);

    private static bool TryNumber(ReadOnlySpan<byte> token, out double value) =>
        double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}
