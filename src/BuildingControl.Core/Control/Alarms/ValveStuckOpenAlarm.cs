using BuildingControl.Core.Control.Screening;
using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Control.Alarms;

/// <summary>The water's sensors show heat through a valve that is told to shut.</summary>
internal sealed class ValveStuckOpenAlarm
{
    /// <summary>Longer than a wax valve takes to shut.</summary>
    private const double ShuttingHours = 0.25;

    /// <summary>Longer than a slow meter takes to report that.</summary>
    private const double HoursToRaise = 2;
    private const double HoursToClear = 0.5;

    /// <summary>Less than this share of the full flow is a meter's offset, or a leak that heats no room.</summary>
    private const double LeastFlowShare = 0.1;

    /// <summary>So is less heat than the full flow gives when it cools this much.</summary>
    private const double LeastCoolingK = 0.5;

    private bool _raised;
    private double _evidenceHours;
    private double _shutHours;

    public bool IsRaised => _raised;

    /// <summary>Only the time with a shut valve counts, either way.</summary>
    public void Observe(in Situation now)
    {
        var mayStillBeShutting = _shutHours < ShuttingHours;
        _shutHours = now.WasOn ? 0 : _shutHours + now.Hours;
        if (now.WasOn || mayStillBeShutting)
            return;

        var agreesWithAlarm = Passes(now) == _raised;
        _evidenceHours = agreesWithAlarm ? 0 : _evidenceHours + now.Hours;
        if (_evidenceHours < (_raised ? HoursToClear : HoursToRaise))
            return;

        _raised = !_raised;
        _evidenceHours = 0;
    }

    public SavedValveStuckOpenAlarm Save() =>
        new()
        {
            Raised = _raised,
            EvidenceHours = _evidenceHours,
            ShutHours = _shutHours,
        };

    public void Load(SavedValveStuckOpenAlarm saved)
    {
        _raised = saved.Raised;
        _shutHours = saved.ShutHours;
        _evidenceHours = saved.EvidenceHours;
    }

    /// <summary>Once it is raised the water is made cool, which mends no valve, so less heat then counts.</summary>
    private bool Passes(in Situation now)
    {
        var fullKgPerS = now.Zone.MaxWaterFlowKgPerS;
        var leastHeatW = LeastCoolingK * fullKgPerS * Physics.WaterJPerKgK;
        if (now.Sensed.WaterFlowKgPerS is not { } flowKgPerS)
            return now.Sensed.HeatW > (_raised ? DryReadings.LeastHeatW(now.Zone) : leastHeatW);

        var heats = _raised || !(now.Sensed.DeliveredHeatW <= leastHeatW);
        return heats && flowKgPerS > LeastFlowShare * fullKgPerS;
    }
}
