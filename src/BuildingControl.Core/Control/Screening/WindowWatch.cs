using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Control.Screening;

/// <summary>
/// Notices an open window: the air falls below the band faster than a shut room cools, although the heat was not cut.
/// Only the air is cold then. The walls bring it back, so heat for the whole drop would overheat the room afterwards.
/// </summary>
internal sealed class WindowWatch
{
    private const double FastestCoolingKPerHour = 3;
    private const double LeastDropK = 0.6;

    /// <summary>The heat counts as cut when the flow falls below this share of the last one.</summary>
    private const double CutShare = 0.5;
    private const double HoursAfterACut = 0.25;

    private const double RecoveredK = 0.2;
    private const double HoursAfterHalfRecovered = 1;
    private const double LongestHours = 3;

    /// <summary>
    /// An airing room keeps moving. A reading that drops and then stands still is a fault of the sensor.
    /// </summary>
    private const double LongestStillHours = 0.25;
    private const double LeastSwingKPerHour = 0.2;

    private double _shutRoomC = double.NegativeInfinity; // The least that a shut room would have cooled to.
    private double _lastFlowKgPerS;
    private double _hoursSinceCut;
    private double _beforeC;
    private double _lowestC;
    private double _hoursLeft;

    public bool IsOpen => _hoursLeft > 0;

    public void Observe(in Situation now, RoomSensorWatch sensor)
    {
        var wasCut = now.Last.WaterFlowKgPerS < CutShare * _lastFlowKgPerS;
        _hoursSinceCut = wasCut ? 0 : _hoursSinceCut + now.Hours;
        _lastFlowKgPerS = now.Last.WaterFlowKgPerS;

        var beforeC = _shutRoomC;
        _shutRoomC = Math.Max(now.ZoneC, _shutRoomC - (FastestCoolingKPerHour * now.Hours));
        var mostStillHours = LongestStillHours + (sensor.ResolutionK / LeastSwingKPerHour);
        var isFrozen = IsOpen && sensor.StillHours > mostStillHours;
        if (now.Restarts || sensor.Health != SensorHealth.Sound || isFrozen)
        {
            _hoursLeft = 0;
            _shutRoomC = double.NegativeInfinity;
            return;
        }

        if (IsOpen)
            FollowRecovery(now);
        else if (Opens(now, sensor.ResolutionK))
            Open(now, beforeC);

        var dropIsExplained = IsOpen || _hoursSinceCut < HoursAfterACut || now.Measurement.AirFlowM3PerS > 0;
        if (dropIsExplained)
            _shutRoomC = now.ZoneC;
    }

    public SavedWindowWatch Save() =>
        new()
        {
            ShutRoomC = _shutRoomC,
            LastFlowKgPerS = _lastFlowKgPerS,
            HoursSinceCut = _hoursSinceCut,
            BeforeC = _beforeC,
            LowestC = _lowestC,
            HoursLeft = _hoursLeft,
        };

    public void Load(SavedWindowWatch saved)
    {
        _shutRoomC = saved.ShutRoomC;
        _lastFlowKgPerS = saved.LastFlowKgPerS;
        _hoursSinceCut = saved.HoursSinceCut;
        _beforeC = saved.BeforeC;
        _lowestC = saved.LowestC;
        _hoursLeft = saved.HoursLeft;
    }

    private bool Opens(in Situation now, double resolutionK) =>
        _shutRoomC - now.ZoneC > LeastDropK + resolutionK && now.ZoneC < now.Comfort.SetpointC;

    private void Open(in Situation now, double beforeC)
    {
        _beforeC = Math.Min(beforeC, now.Comfort.SetpointC);
        _lowestC = now.ZoneC;
        _hoursLeft = LongestHours;
    }

    private void FollowRecovery(in Situation now)
    {
        _hoursLeft -= now.Hours;
        _lowestC = Math.Min(_lowestC, now.ZoneC);
        if (now.ZoneC >= _beforeC - RecoveredK)
            _hoursLeft = 0;
        else if (now.ZoneC > (_beforeC + _lowestC) / 2)
            _hoursLeft = Math.Min(_hoursLeft, HoursAfterHalfRecovered);
    }
}
