using System.Globalization;
using System.Text.RegularExpressions;
using BuildingControl.Input;

namespace BuildingControl.Formats.Prices;

/// <summary>Finds the factor that turns a file's prices into whole units of its currency for a kWh.</summary>
internal static partial class PriceUnit
{
    private const double CurrencyPerCent = 0.01;
    private const double MwhPerKwh = 1e-3;

    /// <summary>Prices without a unit that average more than this are not taken to be for a kWh.</summary>
    private const double MaxAssumedMeanPerKwh = 2;

    /// <summary>The factor of a unit such as EUR/MWh anywhere in the text, or null if there is none.</summary>
    public static double? FactorOf(string? text)
    {
        var unit = UnitText().Match(text ?? "");
        if (!unit.Success)
            return null;

        var currencyFactor = unit.Groups["cents"].Success ? CurrencyPerCent : 1;
        var energyFactor = Spelling.Same(unit.Groups["prefix"].Value, "M") ? MwhPerKwh : 1;
        return currencyFactor * energyFactor;
    }

    /// <summary>The factor for a file that states no unit.</summary>
    /// <exception cref="BadInputException">The prices are too high to be for a kWh.</exception>
    public static double AssumeKwh(string path, int line, double[] prices, List<string> notes)
    {
        var mean = prices.Where(price => !double.IsNaN(price)).DefaultIfEmpty().Average(Math.Abs);
        if (mean > MaxAssumedMeanPerKwh)
        {
            var shownMean = mean.ToString("G4", CultureInfo.InvariantCulture);
            throw new BadInputException(
                path,
                $"the prices average {shownMean} and no unit is stated. "
                    + "Pass --price-unit EUR/MWh, ct/kWh or EUR/kWh, or put the unit in the header.",
                line
            );
        }

        notes.Add("No unit is stated, so the prices count as being for a kWh.");
        return 1;
    }

    [GeneratedRegex(@"((?<cents>\b(ct|cents?|c|p)|¢)\s?(/|per|_per_|_)\s?)?(?<prefix>[kM])Wh", RegexOptions.IgnoreCase)]
    private static partial Regex UnitText();
}
