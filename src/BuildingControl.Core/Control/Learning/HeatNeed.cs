using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Learning;

/// <summary>The heat that the weather has needed in the last days, by the degree-day method.</summary>
internal sealed class HeatNeed
{
    /// <summary>The warming that sun, people and appliances give a usual house.</summary>
    private const double FreeWarmingK = 3;
    private const double HeatingLimitC = 15;
    private const double MemoryHours = 4 * TimeSpan.HoursPerDay;
    private const double LeastHours = 12;
    private const double MostMissedHours = 12;
    private const double MostUnsettledHours = 48;

    /// <summary>An empty zone that nobody can see is kept this far from its frost limit.</summary>
    private const double FrostMarginK = 3;

    private double _hours;
    private double _heatW;
    private double _liftK;
    private double _zoneC;
    private double _missedWh;
    private double _unsettledHours;
    private double _inletC = double.NaN;

    /// <summary>The need less the heat delivered, since the room's reading last moved.</summary>
    public double MissedWh => _missedWh;

    /// <summary>The same in hours of the recent mean heat.</summary>
    public double MissedHours => _heatW > 0 ? _missedWh / _heatW : 0;

    /// <summary>The inlet that has lately been asked for while the valve was open, if it was.</summary>
    public double? UsualInletC => double.IsNaN(_inletC) ? null : _inletC;

    /// <summary>
    /// How much of its memory is filled, 0 to 1. Over a few days, heat that the walls take or give skews it.
    /// </summary>
    public double Maturity => _hours / MemoryHours;

    /// <summary>The mean lift of the weather that the estimate rests on.</summary>
    public double SeenLiftK => _liftK;

    /// <summary>The outdoor temperature, or without a reading that of the last days. Before any, it is 0 °C.</summary>
    public double OutdoorC(double? readingC) => readingC ?? (_hours > 0 ? _zoneC - FreeWarmingK - _liftK : 0);

    /// <summary>The part of the difference to outdoors that heating makes. Without a sensor it is 0 °C out.</summary>
    public static double LiftK(double zoneC, double? outdoorC) => Math.Max(0, zoneC - (outdoorC ?? 0) - FreeWarmingK);

    /// <summary>The heat that holds this temperature in this weather, or null while too little has been seen.</summary>
    public double? HeatW(double zoneC, double? outdoorC) =>
        _hours >= LeastHours ? Math.Max(0, _heatW) * LiftK(zoneC, OutdoorC(outdoorC)) / _liftK : null;

    /// <summary>
    /// The temperature to hold unseen: the middle of the band, or for an empty zone what it has lately been.
    /// </summary>
    public double TargetC(in Situation now)
    {
        var latelyC = _hours >= LeastHours ? Math.Min(_zoneC, now.Comfort.SetpointC) : now.Comfort.SetpointC;
        var wantedC = now.Comfort.Occupied
            ? (now.Comfort.SetpointC + now.Comfort.LowerC) / 2
            : Math.Max(latelyC, now.Zone.FrostLimitC + FrostMarginK);
        if (now.Findings.RoomSensor != SensorHealth.Dead)
            return wantedC;

        // Over days unseen a room drifts by kelvins, and the more so the less is known of it. It is safest between its
        // limits.
        var safestC = Math.Min((now.Zone.FrostLimitC + now.Zone.MaxZoneTemperatureC) / 2, now.Comfort.SetpointC);
        return Math.Max(safestC, double.Lerp(safestC, wantedC, Maturity));
    }

    /// <summary>Takes a step and the heat that it delivered.</summary>
    public void Observe(in Situation now, double heatW)
    {
        var neededW = HeatW(TargetC(now), now.OutdoorC);
        var mostWh = MostMissedHours * (neededW ?? 0);
        var missedW = (neededW - heatW) ?? 0;
        var missedWh = MissedWh + (missedW * now.Hours);
        _missedWh = now.Findings.ReadingMoved ? 0 : Math.Clamp(missedWh, -mostWh, mostWh);

        // Mild weather says nothing. Nor does a manual override, or the time in which the walls get over it.
        var liftK = LiftK(now.ZoneC, now.OutdoorC);
        var isMild = liftK < FreeWarmingK || now.OutdoorC > HeatingLimitC;
        var unsettledHours =
            now.Last.Mode == ControlMode.Override ? _unsettledHours + now.Hours : _unsettledHours - now.Hours;
        _unsettledHours = Math.Clamp(unsettledHours, 0, MostUnsettledHours);
        if (isMild || _unsettledHours > 0 || !now.Findings.ReadingIsFresh || now.Hours == 0)
            return;

        _hours = Math.Min(MemoryHours, _hours + now.Hours);
        var rate = now.Hours / _hours;
        _heatW += rate * (heatW - _heatW);
        _liftK += rate * (liftK - _liftK);
        _zoneC += rate * (now.ZoneC - _zoneC);
        var askedC = now.Last.InletTemperatureC;
        if (now.WasOn)
            _inletC = double.Lerp(UsualInletC ?? askedC, askedC, now.Hours / LeastHours);
    }

    public SavedHeatNeed Save() =>
        new()
        {
            Hours = _hours,
            HeatW = _heatW,
            LiftK = _liftK,
            ZoneC = _zoneC,
            MissedWh = _missedWh,
            UnsettledHours = _unsettledHours,
            InletC = _inletC,
        };

    public void Load(SavedHeatNeed saved)
    {
        _hours = saved.Hours;
        _heatW = saved.HeatW;
        _liftK = saved.LiftK;
        _zoneC = saved.ZoneC;
        _missedWh = saved.MissedWh;
        _unsettledHours = saved.UnsettledHours;
        _inletC = saved.InletC;
    }
}
