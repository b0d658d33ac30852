using System.Globalization;
using System.Text.RegularExpressions;
using BuildingControl.Formats.Tables;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Formats.Prices;

/// <summary>Prices by month, day and time of day, whatever their year, in the standard time of the weather file.</summary>
internal sealed partial class Tariff
{
    private const int SlotSeconds = 900;
    private const int SlotsPerDay = 96;
    private const int BridgedSeconds = 3 * 3600;

    private readonly double[] _pricePerKwh = [.. Enumerable.Repeat(double.NaN, 366 * SlotsPerDay)];

    /// <exception cref="BadInputException">The file cannot be read without guessing.</exception>
    public static Tariff Read(string path, TimeSpan offset, LogOptions options, List<string> notes) =>
        Parse(path, TextFile.Read(path, TimedRows.MaxMegabytes), offset, options, notes);

    public static Tariff Parse(string path, string text, TimeSpan offset, LogOptions options, List<string> notes)
    {
        var table = new Table(path, text);
        var head = table.Head(60);
        static bool IsPrice(string cell) => Stamp.Parse(cell) is null && new NumberReader('.').TryRead(cell, out _);
        var firstData = head.FindIndex(row => row.Cells.Any(c => Stamp.Parse(c) is not null) && row.Cells.Any(IsPrice));
        if (firstData < 0)
        {
            throw new BadInputException(
                path,
                "no row has both a time and a price. Write rows like 2021-10-01 00:00,71.39 under the header time,EUR/MWh.",
                head.Count > 0 ? head[0].Line : 0
            );
        }

        var (line, cells) = head[firstData];
        var headers = firstData > 0 ? head[firstData - 1].Cells : [];
        var time = Array.FindIndex(cells, c => Stamp.Parse(c) is not null);
        var numeric = Enumerable.Range(0, cells.Length).Where(i => IsPrice(cells[i])).ToList();
        var named = numeric.FindAll(i => PriceHeader().IsMatch(headers.ElementAtOrDefault(i) ?? ""));
        if (numeric.Count > 1 && named.Count != 1)
        {
            throw new BadInputException(
                path,
                $"{numeric.Count} columns hold numbers. Keep only the price's, or make it the only one with \"price\" in its header.",
                line
            );
        }

        var price = named.Count == 1 ? named[0] : numeric[0];

        List<string> own = [];
        var rows = TimedRows.Read(
            table,
            line,
            TimeColumn.At(time, cells),
            [(price, headers.ElementAtOrDefault(price) ?? "price")],
            options,
            own
        );
        string?[] statements =
        [
            options.PriceUnit,
            headers.ElementAtOrDefault(price),
            .. cells,
            .. head.Take(firstData).Reverse().SelectMany(r => r.Cells),
        ];
        var factor = statements.Select(FactorOf).FirstOrDefault(f => f is not null)
            ?? AssumeKwh(path, line, rows.Columns[0], own);
        if (options.PriceUnit is { } unit && FactorOf(unit) is null)
        {
            throw new BadInputException(
                "--price-unit",
                $"\"{unit}\" is not known. Use EUR/MWh, EUR/kWh or ct/kWh; any currency will do."
            );
        }

        var tariff = new Tariff();
        tariff.Fill(path, rows, factor, rows.Axis.IsAbsolute ? offset : TimeSpan.Zero, own);
        notes.AddRange(own.Select(note => $"{path}: {note}"));
        return tariff;
    }

    /// <summary>The price at a local time, or null. A missing 29 February takes the prices of the 28th.</summary>
    public double? At(DateTime local) =>
        _pricePerKwh[Slot(local)] is var price and not double.NaN ? price
        : local is { Month: 2, Day: 29 } ? At(local.AddDays(-1))
        : null;

    private static int Slot(DateTime local) =>
        ((local.DayOfYear - (local.Month > 2 && !DateTime.IsLeapYear(local.Year) ? 0 : 1)) * SlotsPerDay)
        + ((int)local.TimeOfDay.TotalSeconds / SlotSeconds);

    private static double? FactorOf(string? text) =>
        UnitText().Match(text ?? "") switch
        {
            { Success: false } => null,
            var m => (m.Groups["cents"].Success ? 0.01 : 1) * (Spelling.Same(m.Groups["prefix"].Value, "M") ? 1e-3 : 1),
        };

    private static double AssumeKwh(string path, int line, double[] prices, List<string> notes)
    {
        var mean = prices.Where(p => !double.IsNaN(p)).DefaultIfEmpty().Average(Math.Abs);
        if (mean > 2)
        {
            throw new BadInputException(
                path,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the prices average {mean:G4} and no unit is stated. Pass --price-unit EUR/MWh, ct/kWh or EUR/kWh, or put the unit in the header."
                ),
                line
            );
        }

        notes.Add("No unit is stated, so the prices count as being for a kWh.");
        return 1;
    }

    private void Fill(string path, TimedRows rows, double factor, TimeSpan offset, List<string> notes)
    {
        var priced = Enumerable.Range(0, rows.Times.Length).Where(i => !double.IsNaN(rows.Columns[0][i])).ToList();
        if (priced.Count < 2)
        {
            throw new BadInputException(
                path,
                "there are fewer than two prices, so it is not known how long one holds."
            );
        }

        var usual = Math.Min(
            86400,
            rows.Times.Skip(1)
                .Zip(rows.Times, (later, earlier) => later - earlier)
                .Order()
                .ElementAt((rows.Times.Length - 1) / 2)
        );
        var (held, repeated) = (new Tally(), new Tally());
        foreach (var (n, i) in priced.Index())
        {
            var price = rows.Columns[0][i] * factor;
            if (Math.Abs(price) > Core.Forecasting.Forecast.MaxPricePerKwh)
                throw new BadInputException(path, "this price is impossibly large. Correct it.", rows.Lines[i]);
            var until = n + 1 < priced.Count ? rows.Times[priced[n + 1]] - rows.Times[i] : usual;
            if (until > usual && until <= usual + BridgedSeconds)
                held.Add(rows.Lines[i], "");

            var start = DateTime.UnixEpoch.AddSeconds(rows.Times[i]) + offset;
            if (!double.IsNaN(_pricePerKwh[Slot(start)]))
                repeated.Add(rows.Lines[i], "");
            for (var second = 0; second < (until <= usual + BridgedSeconds ? until : usual); second += SlotSeconds)
            {
                ref var slot = ref _pricePerKwh[Slot(start.AddSeconds(second))];
                slot = double.IsNaN(slot) ? price : slot;
            }
        }

        held.Report(notes, "prices were held over a gap of up to 3 hours");
        repeated.Report(notes, "prices fall on a day and quarter of an hour that already has one, and were left out");
    }

    [GeneratedRegex(@"((?<cents>\b(ct|cents?|c|p)|¢)\s?(/|per|_per_|_)\s?)?(?<prefix>[kM])Wh", RegexOptions.IgnoreCase)]
    private static partial Regex UnitText();

    [GeneratedRegex("price|preis|cost|[kM]Wh", RegexOptions.IgnoreCase)]
    private static partial Regex PriceHeader();
}
