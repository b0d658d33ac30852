using BuildingControl.Input;
using nietras.SeparatedValues;

namespace BuildingControl.Formats.Tables;

/// <summary>One row of a table that is not empty. Valid until the next row is read.</summary>
internal readonly ref struct TableRow(SepReader.Row row)
{
    private readonly SepReader.Row _row = row;

    /// <summary>Without a header, Sep gives the first row the line of the second.</summary>
    public int Line => _row.RowIndex == 0 ? 1 : _row.LineNumberFrom;

    public int Count => _row.ColCount;

    /// <summary>The cell without quotes and surrounding space; empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => column < _row.ColCount ? _row[column].Span.Trim() : default;

    public string[] ToArray()
    {
        var cells = new string[Count];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = this[i].ToString();
        return cells;
    }
}

/// <summary>Separated values as people save them: with commas, semicolons, tabs or bars, and with empty rows anywhere.</summary>
internal sealed class Table
{
    private const int SampledLines = 200;

    private readonly string _text;
    private readonly bool _quoted;

    public Table(string path, string text)
    {
        (Path, _text) = (path, text);
        Separator = FindSeparator(text);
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
            using var reader = Sep.New(Separator)
                .Reader(o =>
                    o with
                    {
                        HasHeader = false,
                        DisableColCountCheck = true,
                        Unescape = _quoted,
                        DisableQuotesParsing = !_quoted,
                        Trim = SepTrim.Outer,
                    }
                )
                .FromText(_text);
            foreach (var sepRow in reader)
            {
                var row = new TableRow(sepRow);
                var column = 0;
                while (column < row.Count && row[column].IsEmpty)
                    column++;
                if (column < row.Count && !visit(row))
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

    public List<(int Line, string[] Cells)> Head(int count)
    {
        List<(int, string[])> rows = [];
        Visit(row =>
        {
            rows.Add((row.Line, row.ToArray()));
            return rows.Count < count;
        });
        return rows;
    }

    /// <summary>Commas also occur inside numbers and titles, so any other separator that most lines hold comes first.</summary>
    private static char FindSeparator(string text)
    {
        const string Candidates = "\t;|";
        Span<int> linesWith = stackalloc int[Candidates.Length];
        var lines = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.IsWhiteSpace())
                continue;
            for (var c = 0; c < Candidates.Length; c++)
                linesWith[c] += line.Trim().Contains(Candidates[c]) ? 1 : 0;
            if (++lines == SampledLines)
                break;
        }

        for (var c = 0; c < Candidates.Length; c++)
        {
            if (2 * linesWith[c] > lines)
                return Candidates[c];
        }

        return ',';
    }
}
