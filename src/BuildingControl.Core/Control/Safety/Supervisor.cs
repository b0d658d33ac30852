namespace BuildingControl.Core.Control.Safety;

/// <summary>
/// Has the last word over every controller, stand-in and override. It reads the room's temperature, the zone's limits
/// and its heating curve, and nothing that is learned, so no mistake in a model or a plan can freeze or cook a room.
/// </summary>
internal sealed class Supervisor
{
    /// <summary>Heat against frost goes on until the room is this far above the limit.</summary>
    private const double ThawedK = 0.3;

    /// <summary>
    /// The outdoor reading may be the very fault, so the inlet climbs above the curve as the room falls.
    /// </summary>
    private const double BoostKPerKOfFrost = 10;

    /// <summary>A room is clearly too cold this far below its band, and stays so after this much of it.</summary>
    private const double ClearlyColdK = 0.5;
    private const double PatienceKelvinHours = 0.25;

    /// <summary>The cold has ended once the room is less than this far below.</summary>
    private const double RecoveredK = ClearlyColdK / 2;

    /// <summary>This far below, there is no patience.</summary>
    private const double UrgentlyColdK = 1.25;

    /// <summary>A source with few changes to spend is overruled after this much. A tank's turn costs less.</summary>
    private const double KelvinHoursToChangeSource = 2;

    /// <summary>Where the heating curve does not end the cold, the inlet climbs above it.</summary>
    private const double KelvinHoursToBoost = 6;
    private const double BoostKPerKelvinHour = 1;

    /// <summary>With no reason to store heat, a room is too warm this far above its setpoints.</summary>
    private const double ClearlyWarmK = 1.5;

    /// <summary>A room that has got too warm stays so until it is this much cooler.</summary>
    private const double CooledK = 0.5;

    private SavedSupervisor _state = new();

    /// <summary>Replaces the command if the room needs that.</summary>
    public Veto Review(ref Command command, in StepContext now, SupervisorScope scope)
    {
        if (now.Validity.LimitReadingC is not { } zoneC)
            return Veto.None;

        FollowCold(zoneC, now, scope);
        FollowWarmth(zoneC, now, scope);
        if (scope.IgnoresLimits)
            return Veto.None;

        var isTooCold = scope.KeepsBand && _state.ColdKelvinHours >= PatienceKelvinHours;
        if (_state.Freezing || (isTooCold && scope.MayOpen))
            return Heat(ref command, zoneC, now, scope) && isTooCold ? Veto.TooCold : Veto.None;

        if (!_state.TooWarm || command.WaterFlowKgPerS == 0)
            return Veto.None;

        command = command with { WaterFlowKgPerS = 0, Reason = DecisionReason.TooWarm };
        return Veto.TooWarm;
    }

    public SavedSupervisor Save() => _state.Clone();

    public void Load(SavedSupervisor saved) => _state = saved.PlainValues();

    private void FollowCold(double zoneC, in StepContext now, SupervisorScope scope)
    {
        _state.Freezing = zoneC < now.Zone.FrostLimitC + (_state.Freezing ? ThawedK : 0);

        var belowK = now.Comfort.LowerC - zoneC;
        if (belowK > ClearlyColdK)
            _state.ColdKelvinHours += belowK * now.Hours;
        if (belowK > (scope.CurveFallsShort ? 0 : UrgentlyColdK))
            _state.ColdKelvinHours = Math.Max(_state.ColdKelvinHours, PatienceKelvinHours);
        if (belowK < (scope.CurveFallsShort ? -RecoveredK : RecoveredK))
            _state.ColdKelvinHours = 0;

        // Anti-windup: cold in which the curve's heat has not come says nothing about the curve.
        if (scope.HeatIsMissing || !scope.KeepsBand)
            _state.ColdKelvinHours = Math.Min(_state.ColdKelvinHours, KelvinHoursToBoost);
    }

    private void FollowWarmth(double zoneC, in StepContext now, SupervisorScope scope)
    {
        var upperC = now.Zone.MaxZoneTemperatureC;
        if (scope.KeepsNearSetpoint)
            upperC = Math.Min(upperC, now.Schedule.HighestSetpointC(now.UnixSeconds) + ClearlyWarmK);

        var cooledC = Math.Max(upperC - CooledK, now.Comfort.SetpointC);
        _state.TooWarm = zoneC >= upperC || (_state.TooWarm && zoneC > cooledC);
    }

    /// <summary>Gives at least the thermostat's heat. Returns whether the command had less.</summary>
    private bool Heat(ref Command command, double zoneC, in StepContext now, SupervisorScope scope)
    {
        var forFrostK = BoostKPerKOfFrost * (now.Zone.FrostLimitC - zoneC);
        var forBandK = BoostKPerKelvinHour * (_state.ColdKelvinHours - KelvinHoursToBoost);
        var boostK = Math.Max(0, Math.Max(forFrostK, forBandK));
        var hottestC = now.Zone.MaxInletTemperatureC;
        var inletC = scope.CurveFallsShort ? hottestC : Math.Min(now.CurveC + boostK, hottestC);
        var sparesSource = scope.SparesSource && !_state.Freezing && _state.ColdKelvinHours < KelvinHoursToChangeSource;
        var isHotEnough = sparesSource || command.InletTemperatureC >= inletC;
        if (command.WaterFlowKgPerS >= now.Zone.MaxWaterFlowKgPerS && isHotEnough)
            return false;

        // The limiter ignores a smaller move, which would leave the inlet just short of the thermostat's.
        inletC = sparesSource
            ? command.InletTemperatureC
            : double.MaxNumber(inletC + CommandLimiter.LeastInletMoveK, command.InletTemperatureC);
        var reason =
            _state.Freezing || !now.Comfort.Occupied ? DecisionReason.FrostProtection : DecisionReason.BelowSetpoint;
        command = new Command(now.Zone.MaxWaterFlowKgPerS, inletC, reason);
        return true;
    }
}
