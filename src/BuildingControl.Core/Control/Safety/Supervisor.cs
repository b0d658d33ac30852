using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Safety;

/// <summary>What the supervisor made of an MPC's command.</summary>
internal enum Ruling
{
    Passed,

    /// <summary>The command was replaced.</summary>
    Vetoed,

    /// <summary>It was replaced once too often, and the MPC has lost control.</summary>
    Suspended,
}

/// <summary>
/// Overrules an MPC by the outcome alone. It reads the measured temperature, the comfort limits and the commands, and
/// never a model, a plan or an estimate, so no mistake in those can keep heat from a cold room.
/// </summary>
internal sealed class Supervisor
{
    /// <summary>
    /// A room is clearly too cold this far below its lower limit, and stays so after this much of it.
    /// </summary>
    private const double ClearlyColdK = 0.5;
    private const double PatienceKelvinHours = 0.25;

    /// <summary>The cold has ended once the room is less than this far below.</summary>
    private const double RecoveredK = ClearlyColdK / 2;

    /// <summary>This far below, there is no patience.</summary>
    private const double UrgentlyColdK = 1.25;

    /// <summary>Where the heating curve does not end the cold, the inlet climbs above it.</summary>
    private const double KelvinHoursToBoost = 6;
    private const double BoostKPerKelvinHour = 1;

    /// <summary>Unless the MPC has reason to store heat, a room is too warm this far above its setpoints.</summary>
    private const double ClearlyWarmK = 1.5;

    /// <summary>A room that has reached its upper limit is too warm until it is this far below.</summary>
    private const double CooledK = 0.5;

    /// <summary>
    /// A room that has had no heat for this long is warm from the sun, which is no fault of the MPC's.
    /// </summary>
    private const double HeatActsHours = 3;

    /// <summary>
    /// Vetoes of this many hours suspend the MPC. Each counts half an hour more, and they fade by the day.
    /// </summary>
    private const double VetoHoursToSuspend = 4;
    private const double HoursForEachVeto = 0.5;
    private const double ForgivenHoursPerDay = 2;

    /// <summary>Each suspension lasts twice as long as the last. Good conduct halves that again in a week.</summary>
    private const double ShortestSuspensionHours = 12;
    private const double LongestSuspensionHours = 16 * TimeSpan.HoursPerDay;
    private const double HalvingHours = 7 * TimeSpan.HoursPerDay;

    private double _coldKelvinHours;
    private double _hoursSinceHeat = HeatActsHours;
    private bool _hasPrices;
    private bool _tooWarm;
    private bool _vetoing;

    /// <summary>Whether the present cold began while the source was blocked.</summary>
    private bool _coldFromBlock;
    private double _vetoHours;
    private double _suspendedHoursLeft;
    private double _nextSuspensionHours = ShortestSuspensionHours;

    public bool IsSuspending => _suspendedHoursLeft > 0;

    private bool TooCold => _coldKelvinHours >= PatienceKelvinHours;

    /// <summary>Follows the room. It is called at every step with a living sensor, whoever decides.</summary>
    /// <param name="now">The step.</param>
    /// <param name="heatIsMissing">Whether the heat asked for is known not to arrive.</param>
    public void Observe(in Situation now, bool heatIsMissing)
    {
        FollowCold(now, heatIsMissing);
        FollowWarmth(now);
        _vetoing &= TooCold || _tooWarm;

        _vetoHours = Math.Max(0, _vetoHours - (ForgivenHoursPerDay * now.Hours / TimeSpan.HoursPerDay));
        _suspendedHoursLeft = Math.Max(0, _suspendedHoursLeft - now.Hours);
        if (now.Last.Mode == ControlMode.Mpc)
            _nextSuspensionHours = Math.Max(ShortestSuspensionHours, _nextSuspensionHours * Halved(now.Hours));
    }

    /// <summary>Replaces the command if the room needs that.</summary>
    /// <param name="command">What the MPC wants.</param>
    /// <param name="now">The step.</param>
    /// <param name="excused">Whether the cause is known not to be the MPC. A veto then holds, uncounted.</param>
    public Ruling Review(ref Command command, in Situation now, bool excused)
    {
        var thermostat = ThermostatsHeat(now);
        var givesAsMuch =
            command.WaterFlowKgPerS >= thermostat.WaterFlowKgPerS
            && command.InletTemperatureC >= thermostat.InletTemperatureC;
        var needsHeat = TooCold || now.ZoneC < now.Zone.FrostLimitC;
        if (needsHeat && !givesAsMuch)
        {
            // The guard ignores a smaller move, which would leave the inlet just short of the thermostat's.
            var leastInletC = thermostat.InletTemperatureC + Guard.LeastInletMoveK;
            var inletC = double.MaxNumber(leastInletC, command.InletTemperatureC);
            command = thermostat with { InletTemperatureC = inletC };
            return TooCold ? CountVeto(now, excused || _coldFromBlock) : Ruling.Passed;
        }

        // A reading that is in doubt may add heat, but not take it away.
        if (_tooWarm && command.WaterFlowKgPerS > 0 && now.Findings.RoomSensor == SensorHealth.Sound)
        {
            command = new Command(WaterFlowKgPerS: 0, command.InletTemperatureC, DecisionReason.TooWarm);
            return _hoursSinceHeat < HeatActsHours ? CountVeto(now, excused) : Ruling.Passed;
        }

        return Ruling.Passed;
    }

    public SavedSupervisor Save() =>
        new()
        {
            ColdKelvinHours = _coldKelvinHours,
            HoursSinceHeat = _hoursSinceHeat,
            HasPrices = _hasPrices,
            TooWarm = _tooWarm,
            Vetoing = _vetoing,
            VetoHours = _vetoHours,
            SuspendedHoursLeft = _suspendedHoursLeft,
            NextSuspensionHours = _nextSuspensionHours,
            ColdFromBlock = _coldFromBlock,
        };

    public void Load(SavedSupervisor saved)
    {
        _coldKelvinHours = saved.ColdKelvinHours;
        _hoursSinceHeat = saved.HoursSinceHeat;
        _hasPrices = saved.HasPrices;
        _tooWarm = saved.TooWarm;
        _vetoing = saved.Vetoing;
        _vetoHours = saved.VetoHours;
        _suspendedHoursLeft = saved.SuspendedHoursLeft;
        _nextSuspensionHours = saved.NextSuspensionHours;
        _coldFromBlock = saved.ColdFromBlock;
    }

    private static double Halved(double hours) => Math.Pow(0.5, hours / HalvingHours);

    private void FollowCold(in Situation now, bool heatIsMissing)
    {
        var belowK = now.Comfort.LowerC - now.ZoneC;
        if (belowK > ClearlyColdK)
            _coldKelvinHours += belowK * now.Hours;
        if (belowK > UrgentlyColdK)
            _coldKelvinHours = Math.Max(_coldKelvinHours, PatienceKelvinHours);
        if (belowK < RecoveredK)
            _coldKelvinHours = 0;

        // Anti-windup: cold without heat says nothing about the heating curve.
        _coldFromBlock = belowK > 0 && (_coldFromBlock || now.WasBlocked);
        if (heatIsMissing || now.Last.Mode == ControlMode.Override)
            _coldKelvinHours = Math.Min(_coldKelvinHours, KelvinHoursToBoost);
    }

    private void FollowWarmth(in Situation now)
    {
        _hoursSinceHeat = now.WasOn ? 0 : _hoursSinceHeat + now.Hours;
        _hasPrices |= now.Forecast is { PricePerKwh.Count: > 0 };
        var zone = now.Zone;
        var mayStoreHeat = _hasPrices || zone.HeatPump is not null || ControllerNames.IsPaperMpc(zone.Controller);
        var upperC = zone.MaxZoneTemperatureC;
        if (!mayStoreHeat)
            upperC = Math.Min(upperC, now.Schedule.HighestSetpointC(now.UnixSeconds) + ClearlyWarmK);

        var cooledC = Math.Max(upperC - CooledK, now.Comfort.SetpointC);
        _tooWarm = now.ZoneC >= upperC || (_tooWarm && now.ZoneC > cooledC);
    }

    private Command ThermostatsHeat(in Situation now)
    {
        var curveC = Thermostat.HeatingCurveC(now.Comfort.SetpointC, now.OutdoorC);
        curveC += BoostKPerKelvinHour * Math.Max(0, _coldKelvinHours - KelvinHoursToBoost);
        var reason = now.Comfort.Occupied ? DecisionReason.BelowSetpoint : DecisionReason.FrostProtection;
        return new Command(now.Zone.MaxWaterFlowKgPerS, Math.Min(curveC, now.Zone.MaxInletTemperatureC), reason);
    }

    private Ruling CountVeto(in Situation now, bool excused)
    {
        if (excused)
            return Ruling.Vetoed;

        _vetoHours += now.Hours + (_vetoing ? 0 : HoursForEachVeto);
        _vetoing = true;
        if (_vetoHours < VetoHoursToSuspend)
            return Ruling.Vetoed;

        _vetoHours = 0;
        _suspendedHoursLeft = _nextSuspensionHours;
        _nextSuspensionHours = Math.Min(2 * _nextSuspensionHours, LongestSuspensionHours);
        return Ruling.Suspended;
    }
}
