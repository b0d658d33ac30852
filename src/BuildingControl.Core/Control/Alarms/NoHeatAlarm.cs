using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Control.Alarms;

/// <summary>
/// Heat is asked for and does not arrive: by the water's sensors where they can tell, and else by the room.
/// </summary>
internal sealed class NoHeatAlarm
{
    /// <summary>Longer than a tank of hot water or a utility's block takes.</summary>
    private const double DryHoursToRaise = 3;
    private const double WetHoursToClear = 0.25;

    /// <summary>
    /// Water delivers nothing below this share of the flow asked, or this share of the heat expected.
    /// </summary>
    private const double DryFlowShare = 0.02;
    private const double DryHeatShare = 0.1;

    /// <summary>Water that is asked to be this far above the room, and is not half that, is not being heated.</summary>
    private const double ClearExcessK = 6;

    /// <summary>
    /// The room tells when it falls this far below its band, although it is given this many times its need.
    /// </summary>
    private const double FallK = 1.5;
    private const double AmpleShare = 1.3;
    private const double AmpleHoursToRaise = 4;

    /// <summary>The sun can lift a dead room a little, so it must rise this far, or be back in its band.</summary>
    private const double RiseK = 3;
    private const double RiseIntoBandK = FallK / 2;

    private bool _raised;
    private bool _lacksFlow;
    private double _evidenceHours;

    /// <summary>What the room's move is measured from: its peak before the alarm, and its trough during it.</summary>
    private double _turningC;

    public bool IsRaised => _raised;

    /// <summary>
    /// Whether the water's sensors say if heat arrives. A heat meter does, and so do flow and inlet together. A flow
    /// alone may be cold, so it tells only when there is none, or when it returns after that.
    /// </summary>
    public bool WaterTells(in Situation now)
    {
        if (now.Sensed.Has(Signal.Heat) || now.Sensed.FlowWasBelowZero)
            return true;
        if (!now.Sensed.Has(Signal.WaterFlow))
            return false;
        return now.Sensed.Has(Signal.InletTemperature) || _lacksFlow || HasNoFlow(now);
    }

    /// <summary>Takes a step whose water was measured.</summary>
    /// <param name="now">The step.</param>
    /// <param name="expectedW">The heat that the last command should have delivered.</param>
    public void ObserveWater(in Situation now, double expectedW)
    {
        if (!now.WasOn)
            return;

        var hasNoFlow = HasNoFlow(now);
        var askedExcessK = now.Last.InletTemperatureC - now.ZoneC;
        var isDry = hasNoFlow || IsWaterCold(now, askedExcessK) || GivesNothing(now, expectedW);
        var askedTooLittleToTell = !hasNoFlow && askedExcessK < ClearExcessK;
        if (isDry && askedTooLittleToTell)
            return;

        var agreesWithAlarm = isDry == _raised;
        _evidenceHours = agreesWithAlarm ? 0 : _evidenceHours + now.Hours;
        var hoursToTurn = _raised ? WetHoursToClear : DryHoursToRaise;
        if (_evidenceHours >= hoursToTurn)
            Turn(now);
        _lacksFlow = hasNoFlow || (_lacksFlow && _raised);
    }

    /// <summary>Takes a step with a sound reading of the room, and no water sensors that could tell.</summary>
    /// <param name="now">The step.</param>
    /// <param name="expectedW">The heat that the last command should have delivered.</param>
    /// <param name="neededW">The heat that such weather has needed, if that is known.</param>
    public void ObserveRoom(in Situation now, double expectedW, double? neededW)
    {
        if (_raised)
        {
            _turningC = Math.Min(_turningC, now.ZoneC);
            var isInBand = now.Comfort.Occupied && now.ZoneC >= now.Comfort.LowerC;
            var isBack = isInBand && now.ZoneC > _turningC + RiseIntoBandK;
            if (isBack || now.ZoneC > _turningC + RiseK)
                Turn(now);
            return;
        }

        var isAmple = now.WasOn && neededW is { } knownNeedW && expectedW > AmpleShare * knownNeedW;
        _turningC = isAmple && _evidenceHours > 0 ? Math.Max(_turningC, now.ZoneC) : now.ZoneC;
        _evidenceHours = isAmple ? _evidenceHours + now.Hours : 0;
        var hasFallen = now.ZoneC < Math.Min(_turningC, now.Comfort.LowerC) - FallK;
        if (hasFallen && _evidenceHours >= AmpleHoursToRaise)
            Turn(now);
    }

    /// <summary>Starts anew, since the sensor that it has gone by was wrong.</summary>
    public void Withdraw()
    {
        _raised = false;
        _lacksFlow = false;
        _evidenceHours = 0;
    }

    public SavedNoHeatAlarm Save() =>
        new()
        {
            Raised = _raised,
            LacksFlow = _lacksFlow,
            EvidenceHours = _evidenceHours,
            TurningC = _turningC,
        };

    public void Load(SavedNoHeatAlarm saved)
    {
        _raised = saved.Raised;
        _lacksFlow = saved.LacksFlow;
        _evidenceHours = saved.EvidenceHours;
        _turningC = saved.TurningC;
    }

    private static bool HasNoFlow(in Situation now) =>
        now.Sensed.FlowWasBelowZero || now.Sensed.WaterFlowKgPerS < DryFlowShare * now.Last.WaterFlowKgPerS;

    private static bool IsWaterCold(in Situation now, double askedExcessK)
    {
        if (now.Measurement.InletTemperatureC is not { } inletC)
            return false;

        var leastExcessK = Math.Min(askedExcessK, ClearExcessK) / 2;
        return inletC - now.ZoneC < leastExcessK;
    }

    private static bool GivesNothing(in Situation now, double expectedW) =>
        expectedW > 0 && now.Measurement.DeliveredHeatW is { } deliveredW && deliveredW < DryHeatShare * expectedW;

    private void Turn(in Situation now)
    {
        _raised = !_raised;
        _evidenceHours = 0;
        _turningC = now.ZoneC;
    }
}
