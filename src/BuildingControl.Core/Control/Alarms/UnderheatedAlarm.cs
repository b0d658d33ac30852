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

    private bool _raised;
    private double _evidence;
    private double _lowestC;
    private double _missedC;
    private double _contentHours;

    public bool IsRaised => _raised;

    /// <summary>Takes a step with a sound reading of the room.</summary>
    public void Observe(in Situation now)
    {
        var isCold = now.ZoneC < now.Comfort.LowerC - ColdK;
        _contentHours = isCold ? 0 : _contentHours + now.Hours;
        if (_raised)
        {
            _raised = now.ZoneC < _missedC && _contentHours < ContentHoursToClear;
            return;
        }

        var isOpen = now.Last.WaterFlowKgPerS >= now.Zone.MaxWaterFlowKgPerS && now.Last.Mode != ControlMode.Override;
        var isHottest = now.Last.InletTemperatureC > now.Zone.MaxInletTemperatureC - Guard.LeastInletMoveK;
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
        if (_evidence < 1)
            return;

        _raised = true;
        _evidence = 0;
        _missedC = now.Comfort.LowerC;
    }

    public SavedUnderheatedAlarm Save() =>
        new()
        {
            Raised = _raised,
            Evidence = _evidence,
            LowestC = _lowestC,
            MissedC = _missedC,
            ContentHours = _contentHours,
        };

    public void Load(SavedUnderheatedAlarm saved)
    {
        _raised = saved.Raised;
        _evidence = saved.Evidence;
        _lowestC = saved.LowestC;
        _missedC = saved.MissedC;
        _contentHours = saved.ContentHours;
    }
}
