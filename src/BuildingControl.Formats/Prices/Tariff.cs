using BuildingControl.Core.Forecasting;
using BuildingControl.Formats.Tables;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

namespace BuildingControl.Formats.Prices;

/// <summary>
/// Prices by month, day and time of day, whatever their year, in the standard time of the weather file.
/// </summary>
internal sealed class Tariff
{
    private const int SlotSeconds = 900;
    private const int SlotsPerDay = 96;
    private const int DaysInLeapYear = 366;
    private const long MaxBridgedGapSeconds = 3 * TimeSpan.SecondsPerHour;

    /// <summary>One for each quarter of an hour of a leap year; NaN where there is none.</summary>
    private readonly double[] _pricePerKwh = [.. Enumerable.Repeat(double.NaN, DaysInLeapYear * SlotsPerDay)];

    /// <exception cref="BadInputException">The file cannot be read without guessing.</exception>
    public static Tariff Read(string path, TimeSpan offset, LogOptions options, List<string> notes) =>
        Parse(path, TextFile.Read(path, TimedRows.MaxMegabytes), offset, options, notes);

    public static Tariff Parse(string path, string text, TimeSpan offset, LogOptions options, List<string> notes)
    {
        var table = new Table(path, text);
        var layout = PriceLayout.Find(table);
        List<string> fileNotes = [];
        var rows = TimedRowReader.Read(table, layout.FirstDataLine, layout.Time, [layout.Price], options, fileNotes);

        var givenFactor = PriceUnit.FactorOf(options.PriceUnit);
        if (options.PriceUnit is not null && givenFactor is null)
        {
            throw new BadInputException(
                "--price-unit",
                $"\"{options.PriceUnit}\" is not known. Use EUR/MWh, EUR/kWh or ct/kWh; any currency will do."
            );
        }

        var unitFactor = givenFactor
            ?? layout.StatedUnitFactor
            ?? PriceUnit.AssumeKwh(path, layout.FirstDataLine, rows.Columns[0], fileNotes);
        var tariff = new Tariff();
        var toLocalTime = rows.Axis.IsAbsolute ? offset : TimeSpan.Zero;
        tariff.Fill(path, rows, unitFactor, toLocalTime, fileNotes);
        notes.AddRange(fileNotes.Select(note => $"{path}: {note}"));
        return tariff;
    }

    /// <summary>The price at a local time, or null. A missing 29 February takes the prices of the 28th.</summary>
    public double? At(DateTime local)
    {
        var pricePerKwh = _pricePerKwh[Slot(local)];
        if (!double.IsNaN(pricePerKwh))
            return pricePerKwh;

        return local is { Month: 2, Day: 29 } ? At(local.AddDays(-1)) : null;
    }

    private static int Slot(DateTime local)
    {
        var hasSkippedLeapDay = local.Month > 2 && !DateTime.IsLeapYear(local.Year);
        var dayIndex = hasSkippedLeapDay ? local.DayOfYear : local.DayOfYear - 1;
        var slotOfDay = (int)local.TimeOfDay.TotalSeconds / SlotSeconds;
        return (dayIndex * SlotsPerDay) + slotOfDay;
    }

    /// <summary>The median time from one row to the next, but at most a day.</summary>
    private static long UsualIntervalSeconds(long[] times)
    {
        var intervals = times.Skip(1).Zip(times, (later, earlier) => later - earlier);
        var median = intervals.Order().ElementAt((times.Length - 1) / 2);
        return Math.Min(TimeSpan.SecondsPerDay, median);
    }

    private void Fill(string path, TimedRows rows, double unitFactor, TimeSpan offset, List<string> notes)
    {
        var prices = rows.Columns[0];
        var pricedRows = Enumerable.Range(0, rows.Times.Length).Where(i => !double.IsNaN(prices[i])).ToList();
        if (pricedRows.Count < 2)
        {
            throw new BadInputException(
                path,
                "there are fewer than two prices, so it is not known how long one holds."
            );
        }

        var usualSeconds = UsualIntervalSeconds(rows.Times);
        var held = new Tally();
        var repeated = new Tally();
        foreach (var (position, row) in pricedRows.Index())
        {
            var line = rows.Lines[row];
            var pricePerKwh = prices[row] * unitFactor;
            if (Math.Abs(pricePerKwh) > Forecast.MaxPricePerKwh)
                throw new BadInputException(path, "this price is impossibly large. Correct it.", line);

            var isLast = position == pricedRows.Count - 1;
            var secondsToNext = isLast ? usualSeconds : rows.Times[pricedRows[position + 1]] - rows.Times[row];
            var holdsUntilNext = secondsToNext <= usualSeconds + MaxBridgedGapSeconds;
            if (holdsUntilNext && secondsToNext > usualSeconds)
                held.Add(line);

            var start = DateTime.UnixEpoch.AddSeconds(rows.Times[row]) + offset;
            if (!double.IsNaN(_pricePerKwh[Slot(start)]))
                repeated.Add(line);

            FillEmptySlots(start, holdsUntilNext ? secondsToNext : usualSeconds, pricePerKwh);
        }

        held.Report(notes, "prices were held over a gap of up to 3 hours");
        repeated.Report(notes, "prices fall on a day and quarter of an hour that already has one, and were left out");
    }

    private void FillEmptySlots(DateTime start, long durationSeconds, double pricePerKwh)
    {
        for (var second = 0; second < durationSeconds; second += SlotSeconds)
        {
            var slot = Slot(start.AddSeconds(second));
            if (double.IsNaN(_pricePerKwh[slot]))
                _pricePerKwh[slot] = pricePerKwh;
        }
    }
}
