namespace BuildingControl.Server.Conditions;

/// <summary>
/// The order in which people expect names: "Bath 5" before "bath 30". It needs no culture, so every node has the same.
/// </summary>
internal static class NaturalOrder
{
    /// <summary>Names that differ only in case, or in the zeros before a number, tie.</summary>
    public static int Compare(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        while (!a.IsEmpty && !b.IsEmpty)
        {
            var areNumbers = char.IsAsciiDigit(a[0]) && char.IsAsciiDigit(b[0]);
            var lengthOfA = areNumbers ? CountLeadingDigits(a) : 1;
            var lengthOfB = areNumbers ? CountLeadingDigits(b) : 1;
            var order = areNumbers ? CompareNumbers(a[..lengthOfA], b[..lengthOfB]) : CompareLetters(a[0], b[0]);
            if (order != 0)
                return order;

            a = a[lengthOfA..];
            b = b[lengthOfB..];
        }

        return a.Length.CompareTo(b.Length);
    }

    private static int CountLeadingDigits(ReadOnlySpan<char> text)
    {
        var firstOther = text.IndexOfAnyExceptInRange('0', '9');
        return firstOther < 0 ? text.Length : firstOther;
    }

    /// <summary>It goes by the digits, since a name's number may be too long for any type.</summary>
    private static int CompareNumbers(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        a = a.TrimStart('0');
        b = b.TrimStart('0');
        return a.Length == b.Length ? a.SequenceCompareTo(b) : a.Length.CompareTo(b.Length);
    }

    private static int CompareLetters(char a, char b) => char.ToUpperInvariant(a).CompareTo(char.ToUpperInvariant(b));
}
