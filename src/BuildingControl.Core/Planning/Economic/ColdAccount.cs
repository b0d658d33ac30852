using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>How firmly a plan holds the band's lower edge.</summary>
/// <param name="GiveK">The shortfall, for half an hour, at which more heat just stops being worth its cost.</param>
/// <param name="MarginK">How far above the edge it aims.</param>
internal readonly record struct Firmness(double GiveK, double MarginK);

/// <summary>
/// Keeps the cold that was measured to the zone's allowance. How firm a plan must be for that depends on the house,
/// its sensors and its forecasts, so it is not tuned but follows the balance: cold beyond the allowance makes the
/// band's edge harder and then raises it, and unspent allowance lets brief dips, as from airing, pass.
/// </summary>
internal sealed class ColdAccount
{
    public const double MostMarginK = MarginKPerKelvinHour * MostDebtKelvinHours;

    /// <summary>
    /// The give is the least one plus an extra, which shrinks by a factor of e with each fold of debt.
    /// </summary>
    private const double LeastGiveK = 0.01;
    private const double ExtraGiveAtNoDebtK = 0.05;
    private const double FoldKelvinHours = 0.5;

    private const double MostCreditKelvinHours = 1;
    private const double MostDebtKelvinHours = 2;
    private const double MarginKPerKelvinHour = 0.25;

    /// <summary>An open window is not the plan's fault, so a deep chill counts no more than this.</summary>
    private const double DeepestK = 0.5;

    /// <summary>The cold of an open window counts only up to this debt, since no margin would end it.</summary>
    private const double MostAiringDebtKelvinHours = 1;

    private double _debtKelvinHours;

    public bool CountsAiring => _debtKelvinHours < MostAiringDebtKelvinHours;

    public Firmness Firmness =>
        new(
            GiveK: LeastGiveK + (ExtraGiveAtNoDebtK * Math.Exp(-_debtKelvinHours / FoldKelvinHours)),
            MarginK: MarginKPerKelvinHour * Math.Max(0, _debtKelvinHours)
        );

    /// <summary>Books one step, with how far an occupied zone was below its band.</summary>
    public void Book(double shortfallK, double hours, double allowanceKelvinHoursPerDay)
    {
        var countedK = Math.Clamp(shortfallK, 0, DeepestK);
        var allowedK = allowanceKelvinHoursPerDay / TimeSpan.HoursPerDay;
        var debtKelvinHours = _debtKelvinHours + (hours * (countedK - allowedK));
        var leastDebtKelvinHours = allowanceKelvinHoursPerDay > 0 ? -MostCreditKelvinHours : 0;
        _debtKelvinHours = Math.Clamp(debtKelvinHours, leastDebtKelvinHours, MostDebtKelvinHours);
    }

    /// <summary>An empty day earns no right to a cold return.</summary>
    public void ForfeitCredit() => _debtKelvinHours = Math.Max(0, _debtKelvinHours);

    public SavedColdAccount Save() => new() { DebtKelvinHours = _debtKelvinHours };

    public void Load(SavedColdAccount saved) => _debtKelvinHours = saved.DebtKelvinHours;
}
