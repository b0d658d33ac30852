using System.Buffers;
using System.Globalization;
using System.Text;

namespace BuildingControl.Bcvtb;

/// <summary>
/// One line of the protocol: <c>2 flag doubles ints booleans time value…</c>, or just <c>2 flag</c> if the flag is
/// not zero.
/// </summary>
/// <param name="Flag">
/// 0 for data, 1 for the normal end, below 0 for an error: −10 at the start, −20 in the run.
/// </param>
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

    /// <summary>Between these sizes, a sign, a point and all 17 digits are short enough.</summary>
    private const double LeastThatFits = 0.1;
    private const double MostThatFits = 1e14;

    /// <summary>Room for any double in full, and the space after it.</summary>
    private const int NumberBufferBytes = 32;

    /// <summary>The longest line that is still taken for a flag with junk before it.</summary>
    private const int MaxFlagLineBytes = 32;

    /// <summary>How a line of data begins: the protocol's version, and a flag of zero.</summary>
    internal static ReadOnlySpan<byte> DataPrefix => "2 0 "u8;

    /// <summary>
    /// Reads a line, without its line break, into <paramref name="buffer"/>. Returns why it cannot, or null.
    /// </summary>
    internal static string? TryParse(ReadOnlySpan<byte> line, double[] buffer, out BcvtbMessage message)
    {
        var fault = ParseWhole(line, buffer, out message);
        if (fault is null)
            return null;

        // EnergyPlus writes an error flag after whatever its buffer happened to hold.
        if (!TryFindFlagAfterJunk(line, out var flag))
            return fault;

        message = OfFlag(flag);
        return null;
    }

    /// <summary>A value as the other end reads it. One that is too long for the line has lost digits.</summary>
    internal static double AsReceived(double value)
    {
        if (Math.Abs(value) is 0 or (>= LeastThatFits and < MostThatFits))
            return value;

        Span<byte> text = stackalloc byte[NumberBufferBytes];
        return double.Parse(text[..Format(value, text)], CultureInfo.InvariantCulture);
    }

    internal void WriteTo(ArrayBufferWriter<byte> output)
    {
        if (Flag != 0)
        {
            var line = string.Create(CultureInfo.InvariantCulture, $"2 {Flag} \n");
            output.Write(Encoding.ASCII.GetBytes(line));
            return;
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(Values.Length, MaxValues, nameof(Values));
        output.Write(DataPrefix);
        WriteNumber(output, Values.Length);
        output.Write("0 0 "u8); // No integers and no booleans.
        WriteNumber(output, TimeSeconds);
        foreach (var value in Values.Span)
            WriteNumber(output, value);
        output.Write("\n"u8);
    }

    private static void WriteNumber(ArrayBufferWriter<byte> output, double value)
    {
        if (!double.IsFinite(value))
            throw new ArgumentOutOfRangeException(nameof(value), value, "A BCVTB message holds only finite numbers.");
        var span = output.GetSpan(NumberBufferBytes);
        var length = Format(value, span);
        span[length] = (byte)' ';
        output.Advance(length + 1);
    }

    private static int Format(double value, Span<byte> text)
    {
        value.TryFormat(text, out var length, format: default, CultureInfo.InvariantCulture);
        if (length > MaxNumberLength)
            value.TryFormat(text, out length, "G13", CultureInfo.InvariantCulture);
        return length;
    }

    private static BcvtbMessage OfFlag(int flag) => new(flag, TimeSeconds: 0, Values: default);

    /// <summary>Whether a short line ends in <c>2 flag</c>, with a flag other than zero.</summary>
    private static bool TryFindFlagAfterJunk(ReadOnlySpan<byte> line, out int flag)
    {
        flag = 0;
        line = line.TrimEnd(" \t\r"u8);
        if (line.Length > MaxFlagLineBytes || line.StartsWith(DataPrefix))
            return false;

        var lastSpace = line.LastIndexOf((byte)' ');
        var followsVersion = lastSpace >= 1 && line[lastSpace - 1] == '2';
        if (!followsVersion)
            return false;

        return TryInteger(line[(lastSpace + 1)..], out flag) && flag != 0;
    }

    private static string? ParseWhole(ReadOnlySpan<byte> rest, double[] buffer, out BcvtbMessage message)
    {
        message = default;
        if (!NextToken(ref rest).SequenceEqual("2"u8))
            return "it does not start with the protocol's version, 2";
        if (!TryInteger(NextToken(ref rest), out var flag))
            return "its flag is not a whole number";
        if (flag != 0)
        {
            message = OfFlag(flag);
            return null;
        }

        if (!TryInteger(NextToken(ref rest), out var count) || count is < 0 or > MaxValues)
            return $"its count of values is not from 0 to {MaxValues}";
        if (!NextToken(ref rest).SequenceEqual("0"u8) || !NextToken(ref rest).SequenceEqual("0"u8))
            return "it announces integers or booleans, and only doubles are exchanged";
        if (!TryNumber(NextToken(ref rest), out var timeSeconds))
            return "its time is not a finite number";
        for (var i = 0; i < count; i++)
        {
            if (!TryNumber(NextToken(ref rest), out buffer[i]))
                return $"value {i + 1} of {count} is missing or not a finite number";
        }

        message = new BcvtbMessage(Flag: 0, timeSeconds, buffer.AsMemory(0, count));
        return NextToken(ref rest).IsEmpty ? null : $"it has more than the {count} values that it announces";
    }

    private static ReadOnlySpan<byte> NextToken(ref ReadOnlySpan<byte> rest)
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
