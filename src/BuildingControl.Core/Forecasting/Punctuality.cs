using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Forecasting;

/// <summary>Whether a zone's people keep to the week that has been learned of them.</summary>
internal sealed class Punctuality
{
    /// <summary>A whole week must pass in which every arrival was foreseen.</summary>
    private const double ProvingHours = WeekClock.DaysPerWeek * TimeSpan.HoursPerDay;

    private double _foreseenHours;
    private bool _observed;

    public bool PeopleComeUnforeseen => _observed && _foreseenHours < ProvingHours;

    /// <summary>
    /// Takes an interval, and whether the learned week had it occupied. That is null where it has not been seen.
    /// </summary>
    public void Observe(double hours, bool occupied, bool? expected)
    {
        _observed = true;
        var isUnforeseen = expected is null || (occupied && !expected.Value);
        _foreseenHours = isUnforeseen ? 0 : _foreseenHours + hours;
    }

    public SavedPunctuality Save() => new() { ForeseenHours = _foreseenHours, Observed = _observed };

    public void Load(SavedPunctuality saved)
    {
        _foreseenHours = saved.ForeseenHours;
        _observed = saved.Observed;
    }
}
