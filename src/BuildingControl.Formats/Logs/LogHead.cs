using BuildingControl.Core.Signals;
using BuildingControl.Formats.Tables;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Formats.Logs;

/// <summary>The rows at the top of a log that say what its columns hold.</summary>
/// <param name="Header">The row that names the columns.</param>
/// <param name="Units">The cells of the row below it, unless the data begin there.</param>
/// <param name="FirstData">The first row with a time and numbers.</param>
internal sealed record LogHead(TextRow Header, string[] Units, TextRow FirstData)
{
    private const int SearchedRows = 60;

    public static LogHead Find(Table table, List<ColumnMapping> mappings)
    {
        var rows = table.Head(SearchedRows);
        var firstData = rows.FindIndex(row => IsData(row.Cells));
        if (firstData < 0)
            throw NoData(table.Path, rows);

        if (firstData == 0)
        {
            throw new BadInputException(
                table.Path,
                "there is no header row above the data. Add one that names the columns.",
                rows[0].Line
            );
        }

        // Above the data may be titles, the header, and a row of units. The header names the most signals.
        // Among equals it is the row with the most text, and then the last.
        var header = Enumerable
            .Range(0, firstData)
            .MaxBy(i => (CountNamedSignals(rows[i].Cells, mappings), rows[i].Cells.Count(IsText), i));
        var units = header + 1 < firstData ? rows[header + 1].Cells : [];
        return new LogHead(rows[header], units, rows[firstData]);
    }

    private static bool IsData(string[] cells)
    {
        if (!cells.Any(Stamp.IsTime) || !cells.Any(NumberReader.IsNumber))
            return false;

        var isAtLeastHalfText = 2 * cells.Count(IsText) >= cells.Length;
        return !isAtLeastHalfText;
    }

    private static bool IsText(string cell) =>
        !NumberReader.IsNoValue(cell)
        && !NumberReader.IsNumber(cell)
        && !Stamp.IsTime(cell)
        && !Stamp.IsTimeOfDay(cell);

    private static int CountNamedSignals(string[] cells, List<ColumnMapping> mappings)
    {
        var byOwnName = cells.Count(cell => SignalInfo.Find(HeaderText.Bare(cell)) is not null);
        var byMapping = mappings.Count(m => m.Header.Length > 0 && HeaderText.Matches(cells, m.Header).Count > 0);
        return byOwnName + byMapping;
    }

    private static BadInputException NoData(string path, List<TextRow> rows) =>
        rows.Count switch
        {
            0 => new BadInputException(path, "the file is empty."),
            1 => new BadInputException(
                path,
                "the file has one row and no data below it. Export it again, with a header and the rows.",
                rows[0].Line
            ),
            _ => new BadInputException(
                path,
                "no row has both a time and numbers. "
                    + "Write times as 2019-02-01 10:40, and separate the cells by commas, semicolons or tabs.",
                rows[1].Line
            ),
        };
}
