using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Safety;

/// <summary>Takes control from an MPC that the supervisor keeps overruling, until it has earned it back.</summary>
internal sealed class Suspension
{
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

    /// <summary>A veto that comes within this time of the last belongs to it.</summary>
    private const double OneVetoHours = 1;

    /// <summary>Each suspension lasts twice as long as the last. Good conduct halves that again in a week.</summary>
    private const double ShortestHours = 12;
    private const double LongestHours = 16 * TimeSpan.HoursPerDay;
    private const double HalvingHours = 7 * TimeSpan.HoursPerDay;

    private double _hoursSinceHeat = HeatActsHours;
    private double _hoursSinceVeto = double.PositiveInfinity;

    /// <summary>Whether the present cold began while the source was blocked.</summary>
    private bool _coldFromBlock;
    private double _vetoHours;
    private double _hoursLeft;
    private double _nextHours = ShortestHours;
    private bool _holds;

    public bool Holds => _holds;

    /// <summary>Takes every step, whoever decides.</summary>
    /// <param name="now">The step.</param>
    /// <param name="modelIsTrusted">Whether nothing else speaks against the MPC.</param>
    public void Observe(in Situation now, bool modelIsTrusted)
    {
        _hoursSinceHeat = now.WasOn ? 0 : _hoursSinceHeat + now.Hours;
        _hoursSinceVeto += now.Hours;
        _coldFromBlock = now.ZoneC < now.Comfort.LowerC && (_coldFromBlock || now.WasBlocked);
        _vetoHours = Math.Max(0, _vetoHours - (ForgivenHoursPerDay * now.Hours / TimeSpan.HoursPerDay));
        _hoursLeft = Math.Max(0, _hoursLeft - now.Hours);
        _holds &= _hoursLeft > 0 || !modelIsTrusted;
        if (now.Last.Mode == ControlMode.Mpc)
            _nextHours = Math.Max(ShortestHours, _nextHours * Math.Pow(0.5, now.Hours / HalvingHours));
    }

    /// <summary>Whether a veto only shuts the valve in a room that the sun has warmed.</summary>
    public bool IsSunsDoing(Veto veto) => veto == Veto.TooWarm && _hoursSinceHeat >= HeatActsHours;

    /// <summary>Counts a veto against the MPC. Returns whether that suspends it.</summary>
    public bool Count(Veto veto, in Situation now)
    {
        if (veto == Veto.TooCold && _coldFromBlock)
            return false;

        _vetoHours += now.Hours + (_hoursSinceVeto > OneVetoHours ? HoursForEachVeto : 0);
        _hoursSinceVeto = 0;
        if (_vetoHours < VetoHoursToSuspend)
            return false;

        _vetoHours = 0;
        _hoursLeft = _nextHours;
        _nextHours = Math.Min(2 * _nextHours, LongestHours);
        _holds = true;
        return true;
    }

    public SavedSuspension Save() =>
        new()
        {
            HoursSinceHeat = _hoursSinceHeat,
            HoursSinceVeto = _hoursSinceVeto,
            ColdFromBlock = _coldFromBlock,
            VetoHours = _vetoHours,
            HoursLeft = _hoursLeft,
            NextHours = _nextHours,
            Holds = _holds,
        };

    public void Load(SavedSuspension saved)
    {
        _hoursSinceHeat = saved.HoursSinceHeat;
        _hoursSinceVeto = saved.HoursSinceVeto;
        _coldFromBlock = saved.ColdFromBlock;
        _vetoHours = saved.VetoHours;
        _hoursLeft = saved.HoursLeft;
        _nextHours = saved.NextHours;
        _holds = saved.Holds;
    }
}
