using System.Globalization;
using BuildingControl.Formats.Tables;
using BuildingControl.Input;

namespace BuildingControl.Formats.Weather;

/// <summary>Reads an EPW file, also one that has been through a spreadsheet, and keeps a clean copy for EnergyPlus.</summary>
internal sealed class EpwReader
{
    private const int MaxMegabytes = 20;
    private const int HeaderLines = 8;
    private const int MaxFilledRows = 48;

    /// <summary>The fields that are used: position, the value from which it means "missing", and the least possible one.</summary>
    private static readonly (int Index, string Name, double Missing, double Min, double Max)[] Fields =
    [
        (6, "dry-bulb temperature", 99.9, -90, 70),
        (13, "global radiation", 9999, 0, 2000),
        (14, "direct radiation", 9999, 0, 2000),
        (15, "diffuse radiation", 9999, 0, 2000),
    ];

    private readonly string _path;
    private readonly Problems _problems = new();
    private readonly List<Row> _rows = [];
    private readonly NumberReader _numbers;

    private EpwReader(string path, char decimalMark) => (_path, _numbers) = (path, new(decimalMark));

    /// <exception cref="BadInputException">With all the mistakes in the file.</exception>
    public static WeatherYear Read(string path, List<string> notes) =>
        Parse(path, TextFile.Read(path, MaxMegabytes), notes);

    public static WeatherYear Parse(string path, string text, List<string> notes)
    {
        var table = new Table(path, text);
        var all = table.Head(int.MaxValue);
        var first = all.FindIndex(row => Spelling.Same(row.Cells[0], "LOCATION"));
        if (first < 0 || all.Count <= first + HeaderLines)
        {
            throw new BadInputException(
                path,
                "this is not an EPW weather file: it needs a LOCATION line, seven more header lines, and a row for each hour.",
                1
            );
        }

        var commas =
            table.Separator != ','
            && all.TakeLast(24)
                .Any(row => row.Cells.Length > 6 && row.Cells[6].Contains(',', StringComparison.Ordinal));
        var reader = new EpwReader(path, commas ? ',' : '.');
        var headers = all.Skip(first)
            .TakeWhile(row => !int.TryParse(row.Cells[0], CultureInfo.InvariantCulture, out _))
            .ToList();
        if (headers.Count != HeaderLines || !Spelling.Same(headers[^1].Cells[0], "DATA PERIODS"))
        {
            reader._problems.Add(
                path,
                headers[^1].Line,
                $"the header has {headers.Count} lines. An EPW file has {HeaderLines}, from LOCATION to DATA PERIODS: restore them."
            );
        }

        var site = reader.ReadSite(headers[0]);
        var perHour =
            headers[^1].Cells is [_, _, var count, ..]
            && int.TryParse(count, CultureInfo.InvariantCulture, out var n)
            && n > 1
                ? n
                : 1;
        foreach (var (line, cells) in all.Skip(first + headers.Count))
            reader.ReadRow(line, cells);

        var hours = reader.Arrange(perHour, notes);
        var leap = headers.Exists(h =>
            h.Cells is [var name, var observed, ..]
            && name.StartsWith("HOLIDAYS", StringComparison.OrdinalIgnoreCase)
            && observed.StartsWith("Y", StringComparison.OrdinalIgnoreCase)
        );
        var clean = reader.Write(headers.Select(h => h.Cells), commas);
        return new(site, hours, leap, () => clean);
    }

    private Site ReadSite((int Line, string[] Cells) location)
    {
        double Number(int index, string name, double limit)
        {
            var cell = location.Cells.ElementAtOrDefault(index) ?? "";
            if (
                double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && Math.Abs(value) <= limit
            )
            {
                return value;
            }

            _problems.Add(
                _path,
                location.Line,
                $"the {name} (field {index + 1}) is \"{Spelling.Shorten(cell)}\". Write a number from -{limit} to {limit}."
            );
            return 0;
        }

        return new(
            location.Cells.ElementAtOrDefault(1) ?? "",
            Number(6, "latitude", 90),
            Number(7, "longitude", 180),
            TimeSpan.FromMinutes(Math.Round(60 * Number(8, "time zone", 14)))
        );
    }

    private void ReadRow(int line, string[] cells)
    {
        if (cells.Length <= Fields[^1].Index)
        {
            _problems.Add(
                _path,
                line,
                $"this row has {cells.Length} fields, and at least {Fields[^1].Index + 1} are needed. Restore it, or get the file again if it was cut short."
            );
            return;
        }

        int Whole(int index) => int.TryParse(cells[index], CultureInfo.InvariantCulture, out var value) ? value : 0;
        var (month, day, hour) = (Whole(1), Whole(2), Whole(3));
        if (month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(2000, month) || hour is < 1 or > 24)
        {
            _problems.Add(
                _path,
                line,
                $"\"{Spelling.Shorten(string.Join(',', cells[1..4]))}\" is not a month, a day, and an hour from 1 to 24. Correct fields 2 to 4."
            );
            return;
        }

        var values = Array.ConvertAll(Fields, field =>
        {
            var cell = cells[field.Index];
            var readable = _numbers.TryRead(cell, out var value);
            if (
                NumberReader.IsNoValue(cell)
                || (
                    readable
                    && (
                        value >= 999 && field.Index == 6
                            ? value is 999 or 999.9 or 9999
                            : value == field.Missing || value > 9999
                    )
                )
            )
            {
                return double.NaN;
            }

            if (!readable || value < field.Min - 1 || value > field.Max)
            {
                _problems.Add(
                    _path,
                    line,
                    $"the {field.Name} (field {field.Index + 1}) is \"{Spelling.Shorten(cell)}\". Write a number from {field.Min} to {field.Max}, or {field.Missing.ToString(CultureInfo.InvariantCulture)} if it is missing."
                );
            }

            return Math.Max(field.Min, value);
        });
        _rows.Add(new(line, WeatherYear.HourIndex(month, day, hour - 1), cells, values));
    }

    private WeatherHour?[] Arrange(int perHour, List<string> notes)
    {
        var hours = new WeatherHour?[WeatherYear.HoursInLeapYear];
        var (leapDay, sameHour) = (WeatherYear.HourIndex(2, 29, 0), 1);
        for (var i = 1; i < _rows.Count; i++)
        {
            // A row that was refused above leaves a hole, which is not a second mistake.
            var (before, row) = (_rows[i - 1], _rows[i]);
            var advance = (row.Hour - before.Hour + hours.Length) % hours.Length;
            sameHour = advance == 0 ? sameHour + 1 : 1;
            if (
                advance == 0
                    ? sameHour > perHour
                    : advance != 1
                        && !(advance == 25 && before.Hour == leapDay - 1)
                        && (_problems.Count == 0 || row.Line == before.Line + 1)
            )
            {
                _problems.Add(
                    _path,
                    row.Line,
                    advance == 0
                        ? "this hour is in the file twice. Remove one row."
                        : $"this row does not follow line {before.Line} by an hour. Add the missing rows, or put them in order."
                );
            }
        }

        for (var f = 0; f < Fields.Length; f++)
            FillMissing(f, MaxFilledRows * perHour, notes);
        _problems.ThrowIfAny();
        foreach (var hour in _rows.GroupBy(r => r.Hour))
        {
            var rows = hour.Take(perHour).ToList();
            hours[hour.Key] = new(
                rows[^1].Values[0],
                rows.Average(r => r.Values[1]),
                rows.Average(r => r.Values[2]),
                rows.Average(r => r.Values[3])
            );
        }

        return hours;
    }

    private void FillMissing(int f, int maxRun, List<string> notes)
    {
        var filled = new Tally();
        for (var start = 0; start < _rows.Count; start++)
        {
            var end = start;
            while (end < _rows.Count && double.IsNaN(_rows[end].Values[f]))
                end++;
            if (end - start > maxRun && f == 0)
            {
                _problems.Add(
                    _path,
                    _rows[start].Line,
                    $"the {Fields[f].Name} is missing in {end - start} rows from here. Up to {maxRun} are interpolated: fill them in, or use another file."
                );
            }

            var after =
                end < _rows.Count ? _rows[end].Values[f]
                : start > 0 ? _rows[start - 1].Values[f]
                : 0;
            var before = start > 0 ? _rows[start - 1].Values[f] : after;
            for (var i = start; i < end; i++)
            {
                // Sunshine follows the day, so over more than a few hours the day before is a better guess than a line.
                _rows[i].Values[f] =
                    f == 0 || end - start <= 3 ? double.Lerp(before, after, (i - start + 1.0) / (end - start + 1))
                    : i >= 24 ? _rows[i - 24].Values[f]
                    : 0;
                _rows[i].Cells[Fields[f].Index] = _rows[i].Values[f].ToString("0.0", CultureInfo.InvariantCulture);
                filled.Add(_rows[i].Line, "");
            }

            start = end;
        }

        if (filled.Count > 0)
        {
            notes.Add(
                $"{_path}: {filled.Count} missing values of the {Fields[f].Name} were filled in (the first on line {filled.FirstLine}){(f == 0 ? "" : "; a long gap repeats the day before, or is dark without one")}."
            );
        }
    }

    private string Write(IEnumerable<string[]> headers, bool decimalCommas)
    {
        string Line(string[] cells)
        {
            var used = cells.Take(Math.Max(2, Array.FindLastIndex(cells, c => c.Length > 0) + 1));
            return string.Join(',', used.Select(c => c.Replace(',', decimalCommas ? '.' : ' ').ReplaceLineEndings(" ")))
                + "\n";
        }

        return string.Concat(headers.Concat(_rows.Select(r => r.Cells)).Select(Line));
    }

    private sealed record Row(int Line, int Hour, string[] Cells, double[] Values);
}
