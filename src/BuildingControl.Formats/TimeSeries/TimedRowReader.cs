using BuildingControl.Formats.Tables;
using BuildingControl.Input;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>A column of numbers to read, and its name in messages.</summary>
internal readonly record struct ValueColumn(int Index, string Header);

/// <summary>Reads a table's times and numbers into <see cref="TimedRows"/>.</summary>
internal sealed class TimedRowReader
{
    /// <summary>The search for the decimal mark ends once this many cells have shown theirs.</summary>
    private const int EnoughDecimalMarks = 100;

    // A few unreadable times or cells are left out. More than both of these allow are a mistake.
    private const int AlwaysToleratedUnreadable = 5;
    private const int RowsPerToleratedUnreadable = 10;

    private readonly string _path;
    private readonly TimeColumn _time;
    private readonly IReadOnlyList<ValueColumn> _columns;
    private readonly NumberReader _numbers;

    private readonly List<Stamp> _stamps = [];
    private readonly List<int> _lines = [];
    private readonly List<double>[] _values;
    private readonly Tally[] _emptyCells;
    private readonly Tally[] _unreadableCells;
    private Tally _untimedRows;

    private TimedRowReader(string path, TimeColumn time, IReadOnlyList<ValueColumn> columns, char decimalMark)
    {
        _path = path;
        _time = time;
        _columns = columns;
        _numbers = new NumberReader(decimalMark);
        _values = [.. columns.Select(_ => new List<double>())];
        _emptyCells = new Tally[columns.Count];
        _unreadableCells = new Tally[columns.Count];
    }

    private int MaxUnreadable => Math.Max(AlwaysToleratedUnreadable, _stamps.Count / RowsPerToleratedUnreadable);

    /// <summary>Reads the rows from a line on. Whatever is left out is counted in the notes.</summary>
    public static TimedRows Read(
        Table table,
        int firstLine,
        TimeColumn time,
        IReadOnlyList<ValueColumn> columns,
        LogOptions options,
        List<string> notes,
        Table.RowVisitor? keep = null
    )
    {
        var decimalMark = options.DecimalMark ?? FindDecimalMark(table, firstLine, time, columns);
        var reader = new TimedRowReader(table.Path, time, columns, decimalMark);
        table.Visit(row =>
        {
            if (row.Line >= firstLine && (keep is null || keep(row)))
                reader.ReadRow(row);
            return true;
        });

        reader.CheckTimes(notes);
        reader.CheckCells(notes);
        var axis = TimeAxis.Resolve(table.Path, reader._stamps, reader._lines, options, notes);
        return TimedRows.Sort(axis, reader._lines, reader._values, notes);
    }

    private static char FindDecimalMark(Table table, int firstLine, TimeColumn time, IReadOnlyList<ValueColumn> columns)
    {
        var points = 0;
        var commas = 0;
        var unsettled = new Tally();
        table.Visit(row =>
        {
            if (row.Line < firstLine || time.Read(row) is null)
                return true;

            for (var i = 0; i < columns.Count; i++)
            {
                var cell = row[columns[i].Index];
                var mark = NumberReader.MarkShownBy(cell);
                if (mark == '.')
                    points++;
                else if (mark == ',')
                    commas++;
                else if (cell.Contains(','))
                    unsettled.Add(row.Line, cell);
            }

            return points + commas < EnoughDecimalMarks;
        });

        if (points + commas == 0 && unsettled.Count > 0)
        {
            throw new BadInputException(
                table.Path,
                $"the comma in {unsettled.FirstText} may be a decimal mark or group thousands. "
                    + "Pass --decimal-mark comma or --decimal-mark point.",
                unsettled.FirstLine
            );
        }

        return commas > points ? ',' : '.';
    }

    private void ReadRow(TableRow row)
    {
        if (_time.Read(row) is not { } stamp)
        {
            _untimedRows.Add(row.Line, row[_time.Index]);
            return;
        }

        if (_stamps.Count >= TimedRows.MaxRows)
        {
            throw new BadInputException(
                _path,
                $"the file has more than {TimedRows.MaxRows} rows. Cut it down to the time that is needed.",
                row.Line
            );
        }

        _stamps.Add(stamp);
        _lines.Add(row.Line);
        for (var column = 0; column < _values.Length; column++)
            _values[column].Add(ReadCell(row, column));
    }

    /// <summary>The cell's number, 1 or 0 for true or false, and otherwise NaN.</summary>
    private double ReadCell(TableRow row, int column)
    {
        var cell = row[_columns[column].Index];
        if (NumberReader.IsNoValue(cell))
        {
            _emptyCells[column].Add(row.Line, cell);
            return double.NaN;
        }

        if (_numbers.TryRead(cell, out var value))
            return value;
        if (bool.TryParse(cell, out var isOn))
            return isOn ? 1 : 0;

        _unreadableCells[column].Add(row.Line, cell);
        return double.NaN;
    }

    private void CheckTimes(List<string> notes)
    {
        var hasTooFewRows = _stamps.Count < 2;
        if (hasTooFewRows && _untimedRows.Count == 0)
            throw new BadInputException(_path, "there are fewer than two rows of data.");

        if (hasTooFewRows || _untimedRows.Count > MaxUnreadable)
        {
            throw new BadInputException(
                _path,
                $"\"{_untimedRows.FirstText}\" is not a time, and {_untimedRows.Count} rows are like it. "
                    + "Write times as 2019-02-01 10:40, or name another column with --column time=HEADER.",
                _untimedRows.FirstLine
            );
        }

        _untimedRows.Report(notes, "rows without a readable time were left out");
    }

    private void CheckCells(List<string> notes)
    {
        for (var column = 0; column < _values.Length; column++)
        {
            var header = _columns[column].Header;
            var unreadable = _unreadableCells[column];
            if (unreadable.Count > MaxUnreadable)
            {
                throw new BadInputException(
                    _path,
                    $"\"{unreadable.FirstText}\" under \"{header}\" is not a number, "
                        + $"and {unreadable.Count} cells are like it. Keep units and text out of the cells.",
                    unreadable.FirstLine
                );
            }

            _emptyCells[column].Report(notes, $"cells under \"{header}\" have no value");
            unreadable.Report(notes, $"cells under \"{header}\" are not numbers and count as missing");
        }
    }
}
