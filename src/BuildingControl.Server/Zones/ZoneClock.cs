using System.Runtime.InteropServices;
using BuildingControl.Core.Zones;

namespace BuildingControl.Server.Zones;

/// <summary>
/// Orders a zone's steps. Step times may restart, so the store goes by a clock that only rises: the time plus an offset.
/// A time that jumps stays in doubt until the next step follows on from it, so that one wild timestamp cannot lock the zone.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ZoneClock()
{
    private const long None = long.MinValue;

    /// <summary>A restart leaves this gap on the clock, so that training on the history does not run across it.</summary>
    private const long RestartGapSeconds = 6 * 3600;

    private long _time = None;
    private long _offset;
    private long _startTime;
    private long _timeBeforeJump = None;
    private long _inDoubt;

    /// <summary>The clock of the last step.</summary>
    public readonly long Now => _time == None ? None : _time + _offset;

    public readonly long Time => _time;

    public readonly bool Follows(long time) =>
        _time == None || (time > _time && time - _time <= ZoneController.MaxJumpSeconds);

    /// <summary>Where a step of that time would be stored, if it is within the present run of the clock.</summary>
    public readonly long? ClockOf(long time) =>
        _time != None && time >= _startTime && time <= _time ? time + _offset : null;

    /// <summary>Whether a step that does not follow shows the last one to have been wild.</summary>
    /// <param name="time">The step's time.</param>
    /// <param name="refusedTime">The time of the step refused just before it, if any.</param>
    /// <param name="stepSeconds">The zone's step.</param>
    public readonly bool Outvotes(long time, long? refusedTime, int stepSeconds)
    {
        bool Continues(long? earlier) => time > earlier && time - earlier <= RestartGapSeconds;
        if (_inDoubt == 0)
            return false;
        if (_timeBeforeJump == None)
            return Continues(refusedTime) && Math.Abs(time - _time) > 3L * stepSeconds;
        var undoesJump = time > _timeBeforeJump && (time < _time || _time < _timeBeforeJump);
        return undoesJump
            && (Continues(refusedTime) || (Continues(_timeBeforeJump) && Math.Abs(time - _time) > RestartGapSeconds));
    }

    public void Advance(long time, bool restart, int stepSeconds)
    {
        var fresh = restart || _time == None;
        if (restart && _time != None)
            _offset = Now + RestartGapSeconds - time;
        _inDoubt = fresh || time - _time > 3L * stepSeconds ? 1 : 0;
        (_startTime, _timeBeforeJump, _time) = (fresh ? time : _startTime, _time, time);
    }
}
