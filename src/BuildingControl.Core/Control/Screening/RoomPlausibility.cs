using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Control.Screening;

/// <summary>
/// Judges whether a reading can be the room's. One in °F, a sensor that fails to a fixed value, and one that is swapped
/// with another all leave the room's usual range by a leap, and stay away.
/// </summary>
internal sealed class RoomPlausibility
{
    /// <summary>
    /// No heated room is outside these. 40 °F is 4.4 °C, so they also catch all but a freezing room in °F.
    /// </summary>
    private const double ColdestC = -20;
    private const double HottestC = 40;

    /// <summary>An attic in summer may get this much hotter, but gradually.</summary>
    private const double GradualExtraK = 10;

    /// <summary>
    /// A moved sensor shifts by less than this. The usual range reaches as far below the setpoint, and above the upper
    /// limit.
    /// </summary>
    private const double LeapK = 5;

    /// <summary>
    /// An open door or window makes a leap too, so the alarm waits, and the reading is followed for longer.
    /// </summary>
    private const double HoursToAlarm = 0.5;
    private const double HoursToFail = 3;

    /// <summary>In colder weather, a first reading above the usual range is a freezing room in °F.</summary>
    private const double MildOutdoorC = 10;

    /// <summary>A failed reading that drifts back is believed after this long in the usual range, in all.</summary>
    private const double UsualHoursToRecover = 12;

    private double _lastC = double.NaN;
    private double _beforeLeapC = double.NaN;
    private double _awayHours;
    private double _usualHours;

    /// <summary>Whether the reading has leapt away, and has not come back.</summary>
    public bool IsAway => !double.IsNaN(_beforeLeapC);

    public bool NeedsAlarm => IsAway && _awayHours >= HoursToAlarm;

    public bool HasFailed => IsAway && _awayHours >= HoursToFail;

    /// <summary>Whether the last reading is one that no room has.</summary>
    public bool IsImpossible { get; private set; }

    /// <summary>Takes a reading that is no spike, and whether it came by a jump.</summary>
    public void Observe(double readingC, bool hasJumped, in Situation now)
    {
        var lastC = _lastC;
        _lastC = readingC;
        var isGradual = !hasJumped && !IsAway && Math.Abs(readingC - lastC) < LeapK;
        var hottestC = Math.Max(HottestC, WarmestUsualC(now)) + (isGradual ? GradualExtraK : 0);
        IsImpossible = readingC < ColdestC || readingC > hottestC;

        var startsTooWarm = double.IsNaN(lastC) && readingC > WarmestUsualC(now) && now.OutdoorC < MildOutdoorC;
        if (IsAway)
            FollowAway(readingC, lastC, now);
        else if (IsImpossible || startsTooWarm || (hasJumped && IsLeapAway(readingC, lastC, now)))
            BeginAway(double.IsNaN(lastC) ? now.Comfort.SetpointC : lastC);

        if (IsImpossible)
            _awayHours = HoursToFail;
    }

    public SavedRoomPlausibility Save() =>
        new()
        {
            LastC = _lastC,
            BeforeLeapC = _beforeLeapC,
            AwayHours = _awayHours,
            UsualHours = _usualHours,
            IsImpossible = IsImpossible,
        };

    public void Load(SavedRoomPlausibility saved)
    {
        _lastC = saved.LastC;
        _beforeLeapC = saved.BeforeLeapC;
        _awayHours = saved.AwayHours;
        _usualHours = saved.UsualHours;
        IsImpossible = saved.IsImpossible;
    }

    private static bool IsUsual(double readingC, in Situation now) =>
        readingC >= now.Comfort.SetpointC - LeapK && readingC <= WarmestUsualC(now);

    private static double WarmestUsualC(in Situation now) => now.Zone.MaxZoneTemperatureC + LeapK;

    private static bool IsLeapAway(double readingC, double lastC, in Situation now)
    {
        // From a first reading that was wild, the way to a cold room's truth is a leap too.
        var leavesRange =
            readingC > now.Zone.MaxZoneTemperatureC ? readingC > lastC : readingC < lastC && lastC < HottestC;
        return Math.Abs(readingC - lastC) > LeapK && !IsUsual(readingC, now) && leavesRange;
    }

    private void BeginAway(double beforeC)
    {
        _beforeLeapC = beforeC;
        _awayHours = 0;
        _usualHours = 0;
    }

    private void FollowAway(double readingC, double lastC, in Situation now)
    {
        var isUsual = IsUsual(readingC, now);
        _usualHours += isUsual ? now.Hours : 0;
        var isNearerThanLast = Math.Abs(readingC - _beforeLeapC) < Math.Abs(lastC - _beforeLeapC);
        var leapsBack = isNearerThanLast && Math.Abs(readingC - lastC) > LeapK;
        var driftsBack = HasFailed ? _usualHours >= UsualHoursToRecover : isUsual;
        if (!IsImpossible && (leapsBack || driftsBack))
            _beforeLeapC = double.NaN;
        _awayHours += now.Hours;
    }
}
