using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.Simulation.Bridging;

/// <summary>When a message was sent.</summary>
/// <param name="Local">In the weather file's standard time.</param>
/// <param name="ElapsedSeconds">Since the last message, on the simulator's clock.</param>
/// <param name="StartsPeriod">Whether it is a run period's first, which reports the warm-up.</param>
/// <param name="Jumps">Whether the date does not follow on from the last one.</param>
internal readonly record struct ClockReading(DateTime Local, double ElapsedSeconds, bool StartsPeriod, bool Jumps);

/// <summary>
/// Dates a simulator's messages. EnergyPlus opens a later run period with the length of its warm-up for a time, and
/// then counts from zero again: 86400, 518400, 300. Other clients may step as they like.
/// </summary>
internal sealed class SimulatorClock(RunCalendar calendar)
{
    public const double MaxSeconds = 100 * 365 * 86400.0;

    private int _period = -1;
    private double _seconds;
    private DateTime _local;

    public ClockReading Read(double seconds)
    {
        var elapsed = seconds - _seconds;
        var starts = _period < 0 || (calendar.IsOpenEnded ? elapsed < 0 : elapsed <= 0 || elapsed > 3600);
        _period += starts ? 1 : 0;
        _seconds = starts && !calendar.IsOpenEnded ? 0 : seconds;
        var local = calendar.LocalTime(_period, _seconds);
        var jumps = starts || Math.Abs((local - _local).TotalSeconds - elapsed) > 1;
        _local = local;
        return new(local, elapsed, starts, jumps);
    }
}
