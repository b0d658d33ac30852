namespace BuildingControl.Input;

/// <summary>A text that can be read again and again as a stream, so that a long file is never in memory.</summary>
/// <param name="Open">Starts at the beginning.</param>
/// <param name="LineCount">No fewer than it has.</param>
/// <param name="QuoteCount">How many double quotes it has.</param>
internal sealed record TextSource(Func<TextReader> Open, int LineCount, long QuoteCount)
{
    private const int ChunkCharacters = 1 << 14;

    public static TextSource Of(string text) => Survey(() => new StringReader(text), out _);

    /// <summary>
    /// Reads the text once. Zeros at its end are padding, but zeros within it show that it is no text.
    /// </summary>
    public static TextSource Survey(Func<TextReader> open, out bool isBinary)
    {
        using var reader = open();
        var buffer = new char[ChunkCharacters];
        var lineFeeds = 0;
        var returns = 0;
        var quotes = 0L;
        var hasZero = false;
        isBinary = false;
        while (reader.Read(buffer) is > 0 and var count)
        {
            var chunk = buffer.AsSpan(0, count);
            lineFeeds += chunk.Count('\n');
            returns += chunk.Count('\r');
            quotes += chunk.Count('"');
            var firstZero = hasZero ? 0 : chunk.IndexOf('\0');
            hasZero = firstZero >= 0;
            isBinary |= hasZero && chunk[firstZero..].ContainsAnyExcept(TextFile.Padding);
        }

        return new TextSource(open, Math.Max(lineFeeds, returns) + 1, quotes);
    }
}
