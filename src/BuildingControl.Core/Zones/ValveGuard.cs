using BuildingControl.Core.Planning;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Zones;

/// <summary>The last word on every command: the zone's limits, minimum on and off times, and a smooth hand-over.</summary>
internal sealed class ValveGuard
{
    private const double HandOverKPerMinute = 0.5;

    private long _switchedUnixSeconds = long.MinValue / 2;
    private double _flowKgPerS;
    private double _inletC = double.NaN;
    private ControlMode _mode;
    private bool _handingOver;

    public double FlowKgPerS => _flowKgPerS;

    /// <summary>The inlet last asked for, or null before the first step.</summary>
    public double? InletC => double.IsNaN(_inletC) ? null : _inletC;

    public ControlMode Mode => _mode;

    public bool IsOn => _flowKgPerS > 0;

    public void Restart() => _switchedUnixSeconds = long.MinValue / 2;

    public Command Pass(Command command, ControlMode mode, long unixSeconds, ZoneSettings zone)
    {
        var flow = command.WaterFlowKgPerS > 0 ? Math.Min(command.WaterFlowKgPerS, zone.MaxWaterFlowKgPerS) : 0;
        var (inletC, reason) = (command.InletTemperatureC, command.Reason);
        var heldMinutes = (unixSeconds - _switchedUnixSeconds) / 60.0;
        if (flow > 0 != IsOn && heldMinutes < (IsOn ? zone.MinOnMinutes : zone.MinOffMinutes) && reason is not (DecisionReason.TooWarm or DecisionReason.Overridden))
            (flow, reason) = (Math.Min(_flowKgPerS, zone.MaxWaterFlowKgPerS), DecisionReason.MinimumTime);

        // When the thermostat takes over a running pump, the inlet glides to the heating curve.
        _handingOver = mode == ControlMode.Thermostat && IsOn && flow > 0 && (_handingOver || _mode == ControlMode.Mpc);
        if (_handingOver)
        {
            var reachK = HandOverKPerMinute * zone.StepSeconds / 60;
            _handingOver = Math.Abs(inletC - _inletC) > reachK;
            inletC = Math.Clamp(inletC, _inletC - reachK, _inletC + reachK);
        }

        if (flow > 0 != IsOn)
            _switchedUnixSeconds = unixSeconds;
        (_flowKgPerS, _mode) = (flow, mode);
        _inletC = double.IsNaN(inletC) ? zone.MinInletTemperatureC : Math.Clamp(inletC, zone.MinInletTemperatureC, zone.MaxInletTemperatureC);
        return new(_flowKgPerS, _inletC, reason);
    }

    public void Transfer(StateArchive archive)
    {
        archive.Value(ref _switchedUnixSeconds);
        archive.Value(ref _flowKgPerS);
        archive.Value(ref _inletC);
        archive.Value(ref _mode);
        archive.Value(ref _handingOver);
    }
}
