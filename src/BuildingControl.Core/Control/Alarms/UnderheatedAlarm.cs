using BuildingControl.Core.Control.Safety;
using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Alarms;

/// <summary>The room stays cold at full output, and is not catching up.</summary>
internal sealed class UnderheatedAlarm
{
    private const double ColdK = 0.5;
    private const double CatchingUpK = 0.5;
    private const double HoursAtHottestInlet = 8;

    /// <summary>
    /// A thermostat's full output is its heating curve, on which a heavy house takes this long to respond.
    /// </summary>
    private const double HoursOnHeatingCurve = 36;

    /// <summary>A night's setback does not end the cause. A day in which the room was never cold does.</summary>
    private const double ContentHoursToClear = 24;

    /// <summary>
    /// The alarm ends once hotter water has helped, while the curve stays too little for such weather.
    /// </summary>
    private const double ShortfallHours = 7 * TimeSpan.HoursPerDay;

    private bool _raised;
    private double _shortfallHoursLeft;
    private double _coldOnCurveHours;
    private double _evidence;
    private double _lowestC;
    private double _missedC;
    private double _contentHours;

    public bool IsRaised => _raised;

    /// <summary>Whether it is raised, or lately was.</summary>
    public bool CurveFallsShort => _raised || _shortfallHoursLeft > 0;

    /// <summary>Takes a step with a sound reading of the room.</summary>
    public void Observe(in Situation now)
    {
        var isCold = now.ZoneC < now.Comfort.LowerC - ColdK;
        _contentHours = isCold ? 0 : _contentHours + now.Hours;
        _shortfallHoursLeft = _raised ? ShortfallHours : Math.Max(0, _shortfallHoursLeft - now.Hours);
        if (_raised)
        {
            _raised = now.ZoneC < _missedC && _contentHours < ContentHoursToClear;
            return;
        }

        var isOpen = now.Last.WaterFlowKgPerS >= now.Zone.MaxWaterFlowKgPerS && now.Last.Mode != ControlMode.Override;
        var isHottest = now.Last.InletTemperatureC > now.Zone.MaxInletTemperatureC - Guard.LeastInletMoveK;

        // Each day's sun looks like catching up, so a curve also has a time in which to end the cold.
        var followsCurve = isOpen && now.Last.Mode != ControlMode.Mpc;
        _coldOnCurveHours = isCold ? _coldOnCurveHours + (followsCurve ? now.Hours : 0) : 0;
        if (_coldOnCurveHours >= HoursOnHeatingCurve)
        {
            Raise(now);
            return;
        }

        var isCatchingUp = now.ZoneC > _lowestC + CatchingUpK;
        if (!isCold || !isOpen || isCatchingUp)
        {
            // A room that is used for a few hours at a time keeps its evidence while it is empty.
            var pauses = !now.Comfort.Occupied && !isCold;
            _evidence = pauses ? _evidence : 0;
            _lowestC = pauses ? double.PositiveInfinity : now.ZoneC;
            return;
        }

        _lowestC = Math.Min(_lowestC, now.ZoneC);
        _evidence += now.Hours / (isHottest ? HoursAtHottestInlet : HoursOnHeatingCurve);
        if (_evidence >= 1)
            Raise(now);
    }

    public SavedUnderheatedAlarm Save() =>
        new()
        {
            Raised = _raised,
            Evidence = _evidence,
            LowestC = _lowestC,
            MissedC = _missedC,
            ContentHours = _contentHours,
            ShortfallHoursLeft = _shortfallHoursLeft,
            ColdOnCurveHours = _coldOnCurveHours,
        };

    public void Load(SavedUnderheatedAlarm saved)
    {
        _raised = saved.Raised;
        _evidence = saved.Evidence;
        _lowestC = saved.LowestC;
        _missedC = saved.MissedC;
        _contentHours = saved.ContentHours;
        _shortfallHoursLeft = saved.ShortfallHoursLeft;
        _coldOnCurveHours = saved.ColdOnCurveHours;
    }

    private void Raise(in Situation now)
    {
        _raised = true;
        _evidence = 0;
        _coldOnCurveHours = 0;
        _missedC = now.Comfort.LowerC;
    }
}
