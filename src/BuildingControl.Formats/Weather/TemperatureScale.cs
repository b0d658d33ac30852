using BuildingControl.Formats.Tables;
using BuildingControl.Input;

namespace BuildingControl.Formats.Weather;

/// <summary>Tells a weather file in °F or kelvins, which would else be refused row by row, or not at all.</summary>
internal static class TemperatureScale
{
    /// <summary>
    /// No place's air has been warmer than this, nor has any place's month had a higher mean than the next.
    /// </summary>
    private const double RecordC = 57;

    private const double HottestMonthC = 43;
    private const double MinKelvin = 180;
    private const double MaxKelvin = 340;

    /// <summary>More than this share of values above the record are no slips.</summary>
    private const double MaxSlipShare = 0.01;

    /// <exception cref="BadInputException">The temperatures are too high for °C.</exception>
    public static void RequireCelsius(string path, List<TextRow> rows, NumberReader numbers)
    {
        var field = EpwField.Used[0];
        var values = rows.Select(row => numbers.TryRead(row[field.Index], out var value) ? value : field.Missing)
            .Where(value => value < MaxKelvin && !field.MeansMissing(value))
            .ToList();
        if (values.Count == 0)
            return;

        var mean = values.Average();
        if (mean <= HottestMonthC && values.Count(value => value > RecordC) <= MaxSlipShare * values.Count)
            return;

        var scale = mean > MinKelvin ? "kelvins" : "°F";
        throw new BadInputException(
            path,
            FormattableString.Invariant(
                $"the dry-bulb temperature averages {mean:0.#} and reaches {values.Max():0.#}, "
            ) + $"so it seems to be in {scale}. An EPW file has °C: convert fields 7 and 8, or export it in SI units.",
            rows[0].Line
        );
    }
}
