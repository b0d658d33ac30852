using BuildingControl.Input;
using nietras.SeparatedValues;

namespace BuildingControl.Formats.Tables;

/// <summary>
/// Separated values as people save them: with commas, semicolons, tabs or bars, and with empty rows anywhere.
/// </summary>
internal sealed class Table
{
    private const int SampledLines = 200;

    private readonly string _text;
    private readonly bool _quoted;

    public Table(string path, string text)
    {
        Path = path;
        Separator = FindSeparator(text);
        _text = text;

        // A lone quote, such as an inch mark in a title, would swallow the rest of the file.
        _quoted = text.AsSpan().Count('"') % 2 == 0;
    }

    public delegate bool RowVisitor(TableRow row);

    public string Path { get; }

    public char Separator { get; }

    /// <summary>Visits the rows that are not empty, until the visitor returns false.</summary>
    public void Visit(RowVisitor visit)
    {
        try
        {
            using var reader = Sep.New(Separator).Reader(Configure).FromText(_text);
            foreach (var sepRow in reader)
            {
                var row = new TableRow(sepRow);
                if (IsEmpty(row))
                    continue;
                if (!visit(row))
                    return;
            }
        }
        catch (NotSupportedException)
        {
            throw new BadInputException(
                Path,
                "a row is millions of characters long. Check the file's quotes and line breaks."
            );
        }
    }

    /// <summary>The first rows that are not empty.</summary>
    public List<TextRow> Head(int count)
    {
        List<TextRow> rows = [];
        Visit(row =>
        {
            rows.Add(row.Copy());
            return rows.Count < count;
        });
        return rows;
    }

    private SepReaderOptions Configure(SepReaderOptions defaults) =>
        defaults with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = _quoted,
            DisableQuotesParsing = !_quoted,
            Trim = SepTrim.Outer,
        };

    private static bool IsEmpty(TableRow row)
    {
        for (var column = 0; column < row.Count; column++)
        {
            if (!row[column].IsEmpty)
                return false;
        }

        return true;
    }

    /// <summary>
    /// Commas also occur inside numbers and titles, so any other separator that most lines hold comes first.
    /// </summary>
    private static char FindSeparator(string text)
    {
        const string Candidates = "\t;|";
        Span<int> linesWith = stackalloc int[Candidates.Length];
        var lines = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.IsWhiteSpace())
                continue;

            for (var i = 0; i < Candidates.Length; i++)
            {
                if (line.Trim().Contains(Candidates[i]))
                    linesWith[i]++;
            }

            lines++;
            if (lines == SampledLines)
                break;
        }

        for (var i = 0; i < Candidates.Length; i++)
        {
            var isInMostLines = 2 * linesWith[i] > lines;
            if (isInMostLines)
                return Candidates[i];
        }

        return ',';
    }
}
