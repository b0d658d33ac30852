namespace BuildingControl.Formats.TimeSeries;

/// <summary>Walks through a written time from left to right.</summary>
internal ref struct TextCursor(ReadOnlySpan<char> text)
{
    private readonly ReadOnlySpan<char> _text = text;

    public int Position { get; set; }

    public readonly bool IsAtEnd => Position >= _text.Length;

    public readonly char Current => _text[Position];

    public readonly ReadOnlySpan<char> Rest => _text[Position..];

    /// <summary>Reads all digits from here on. None give 0, and too many give <see cref="int.MaxValue"/>.</summary>
    public int ReadInteger()
    {
        var value = 0L;
        while (!IsAtEnd && char.IsAsciiDigit(Current))
        {
            var digit = Current - '0';
            value = Math.Min(int.MaxValue, (value * 10) + digit);
            Position++;
        }

        return (int)value;
    }

    public ReadOnlySpan<char> ReadWord()
    {
        var start = Position;
        while (!IsAtEnd && char.IsLetter(Current))
            Position++;
        return _text[start..Position];
    }

    /// <summary>Steps over one of the marks, but only if a digit follows it.</summary>
    public bool TrySkipMark(string marks)
    {
        if (Rest is not [var mark, var next, ..])
            return false;
        if (!marks.Contains(mark, StringComparison.Ordinal) || !char.IsAsciiDigit(next))
            return false;

        Position++;
        return true;
    }
}
