using System.Globalization;

namespace BuildingControl.Formats.Tables;

/// <summary>Reads numbers with a decimal point or comma, and with or without grouping.</summary>
/// <param name="decimalMark">The file's decimal mark. It settles 1,234 and 1.234; any other number shows its own.</param>
internal readonly struct NumberReader(char decimalMark)
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> NoValue = new HashSet<string>(
        [
            "",
            "NA",
            "N/A",
            "N.A.",
            "#N/A",
            "#NV",
            "NAN",
            "NULL",
            "NONE",
            "NIL",
            "-",
            "--",
            "---",
            "–",
            "—",
            "?",
            "\\N",
            "-999",
            "-999.0",
            "-9999",
            "-9999.0",
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsNoValue(ReadOnlySpan<char> cell) => NoValue.Contains(cell);

    /// <summary>The decimal mark that the cell proves, or none.</summary>
    public static char? MarkShownBy(ReadOnlySpan<char> cell)
    {
        var last = cell.LastIndexOfAny('.', ',');
        if (last < 0 || !cell.ContainsAnyInRange('0', '9'))
            return null;
        var (mark, other) = (cell[last], cell[last] == '.' ? ',' : '.');
        if (cell.Contains(other))
            return mark;
        if (cell.Count(mark) > 1)
            return other;
        var whole = cell[..last].TrimStart("+-−");
        var couldGroup =
            cell.Length - last == 4
            && char.IsAsciiDigit(cell[^1])
            && !cell.ContainsAny('e', 'E')
            && whole.Length is >= 1 and <= 3
            && whole[0] != '0';
        return couldGroup ? null : mark;
    }

    public bool TryRead(ReadOnlySpan<char> cell, out double value)
    {
        if (decimalMark == '.' && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return double.IsFinite(value);

        value = 0;
        if (cell.Length > 64)
            return false;
        var mark = MarkShownBy(cell) ?? decimalMark;
        Span<char> plain = stackalloc char[cell.Length];
        var length = 0;
        for (var i = 0; i < cell.Length; i++)
        {
            var c = cell[i];
            var groups = c != mark && c is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\'' or '’';
            if (!groups)
            {
                plain[length++] =
                    c == mark ? '.'
                    : c == '−' ? '-'
                    : c;
            }
            else if (
                i > 0
                && (cell[(i + 1)..].IndexOfAnyExceptInRange('0', '9') is var end and >= 0 ? end : cell.Length - i - 1)
                    != 3
            )
            {
                return false;
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }
}
