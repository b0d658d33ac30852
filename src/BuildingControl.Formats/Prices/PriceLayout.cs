using System.Text.RegularExpressions;
using BuildingControl.Formats.Tables;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Formats.Prices;

/// <summary>Where a price file's data begin, and which columns hold the time and the price.</summary>
/// <param name="FirstDataLine">The first line with a time and a price.</param>
/// <param name="Time">The time's column.</param>
/// <param name="Price">The price's column.</param>
/// <param name="StatedUnitFactor">See <see cref="PriceUnit.FactorOf"/>. Null if the file states no unit.</param>
internal sealed partial record PriceLayout(
    int FirstDataLine,
    TimeColumn Time,
    ValueColumn Price,
    double? StatedUnitFactor
)
{
    private const int HeadRows = 60;

    public static PriceLayout Find(Table table)
    {
        var head = table.Head(HeadRows);
        var firstData = head.FindIndex(row => row.Cells.Any(Stamp.IsTime) && row.Cells.Any(IsPrice));
        if (firstData < 0)
        {
            throw new BadInputException(
                table.Path,
                "no row has both a time and a price. "
                    + "Write rows like 2021-10-01 00:00,71.39 under the header time,EUR/MWh.",
                head.Count > 0 ? head[0].Line : 0
            );
        }

        var data = head[firstData];
        var headers = firstData > 0 ? head[firstData - 1].Cells : [];
        var timeIndex = Array.FindIndex(data.Cells, Stamp.IsTime);
        var priceIndex = FindPriceColumn(table.Path, data, headers);
        var priceHeader = headers.ElementAtOrDefault(priceIndex);

        // The nearest statement of a unit counts.
        var cellsAbove = head.Take(firstData).Reverse().SelectMany(row => row.Cells);
        string?[] statements = [priceHeader, .. data.Cells, .. cellsAbove];
        var unitFactor = statements.Select(PriceUnit.FactorOf).FirstOrDefault(factor => factor is not null);

        var price = new ValueColumn(priceIndex, priceHeader ?? "price");
        return new PriceLayout(data.Line, TimeColumn.At(timeIndex, data.Cells), price, unitFactor);
    }

    private static bool IsPrice(string cell) => !Stamp.IsTime(cell) && NumberReader.IsNumber(cell);

    private static int FindPriceColumn(string path, TextRow data, string[] headers)
    {
        var numeric = Enumerable.Range(0, data.Cells.Length).Where(i => IsPrice(data.Cells[i])).ToList();
        var named = numeric.FindAll(i => PriceHeader().IsMatch(headers.ElementAtOrDefault(i) ?? ""));
        if (named.Count == 1)
            return named[0];

        if (numeric.Count > 1)
        {
            throw new BadInputException(
                path,
                $"{numeric.Count} columns hold numbers. "
                    + "Keep only the price's, or make it the only one with \"price\" in its header.",
                data.Line
            );
        }

        return numeric[0];
    }

    [GeneratedRegex("price|preis|cost|[kM]Wh", RegexOptions.IgnoreCase)]
    private static partial Regex PriceHeader();
}
