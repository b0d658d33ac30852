using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Control.Alarms;

/// <summary>The water is hotter than asked, or cooler while the room is cold.</summary>
internal sealed class InletIgnoredAlarm
{
    private const double HoursToTurn = 2;
    private const double ColdK = 1;

    /// <summary>
    /// Mild weather never asks a weak source to prove itself. This long a run in a warm room ends the cause.
    /// </summary>
    private const double HoursToOutliveCold = 24;

    /// <summary>
    /// A fixed source is right by chance when it is asked for its own temperature, so that proves nothing.
    /// </summary>
    private const double ProvingK = 2;

    private bool _raised;
    private double _evidenceHours;
    private double _missedWithC;
    private double _missK;

    public bool IsRaised => _raised;

    /// <summary>
    /// Takes a step in which the water ran, with the inlet less the one asked for, or zero if that is no miss.
    /// </summary>
    public void Observe(in Situation now, double missK)
    {
        var inletC = now.Measurement.InletTemperatureC ?? now.Last.InletTemperatureC;
        var roomIsCold = now.ZoneC < now.Comfort.LowerC - ColdK;
        var matters = missK > 0 || (missK < 0 && roomIsCold);
        if (matters)
        {
            _evidenceHours = Math.Min(HoursToTurn, _evidenceHours + now.Hours);
            _missedWithC = inletC;
            _missK = missK;
        }
        else if (missK == 0 && (!_raised || HasProvedItself(inletC, now)))
        {
            _evidenceHours = Math.Max(0, _evidenceHours - now.Hours);
        }
        else if (_missK < 0)
        {
            _evidenceHours = Math.Max(0, _evidenceHours - (now.Hours * HoursToTurn / HoursToOutliveCold));
        }

        _raised = _raised ? _evidenceHours > 0 : _evidenceHours >= HoursToTurn;
    }

    public SavedInletIgnoredAlarm Save() =>
        new()
        {
            Raised = _raised,
            EvidenceHours = _evidenceHours,
            MissedWithC = _missedWithC,
            MissK = _missK,
        };

    public void Load(SavedInletIgnoredAlarm saved)
    {
        _raised = saved.Raised;
        _evidenceHours = saved.EvidenceHours;
        _missedWithC = saved.MissedWithC;
        _missK = saved.MissK;
    }

    /// <summary>The source has gone past where it stuck, or the zone's limits now say that it cannot.</summary>
    private bool HasProvedItself(double inletC, in Situation now) =>
        _missK > 0
            ? inletC < _missedWithC - ProvingK || now.Zone.MinInletTemperatureC > _missedWithC - ProvingK
            : inletC > _missedWithC + ProvingK || now.Zone.MaxInletTemperatureC < _missedWithC + ProvingK;
}
