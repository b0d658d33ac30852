namespace BuildingControl.Server.Conditions;

/// <summary>
/// Finds a zone whose id or name holds a text, or whose id and name hold all its words between them. Case is ignored.
/// </summary>
internal sealed class ZoneSearch
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly string _text;
    private readonly string[] _words;

    public ZoneSearch(string text)
    {
        _text = text.Trim();
        var words = _text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        _words = [.. words.Distinct(StringComparer.OrdinalIgnoreCase)];
    }

    public bool IsEmpty => _text.Length == 0;

    public bool Finds(string id, string name)
    {
        if (id.Contains(_text, AnyCase) || name.Contains(_text, AnyCase))
            return true;

        foreach (var word in _words)
        {
            if (!HoldsWord(id, word) && !HoldsWord(name, word))
                return false;
        }

        return true;
    }

    /// <summary>A word may be part of a longer one, but "5 bath" is not meant to find Bath 15.</summary>
    private static bool HoldsWord(string text, string word)
    {
        for (var at = text.IndexOf(word, AnyCase); at >= 0; at = text.IndexOf(word, at + 1, AnyCase))
        {
            if (!IsWithinNumber(text, at))
                return true;
        }

        return false;
    }

    /// <summary>The zeros that pad a number are no part of it.</summary>
    private static bool IsWithinNumber(string text, int at)
    {
        var before = text.AsSpan(0, at).TrimEnd('0');
        return char.IsAsciiDigit(text[at]) && before is [.., >= '1' and <= '9'];
    }
}
