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
    public const int MaxYears = 100;
    public const double MaxSeconds = MaxYears * DaysPerYear * (double)TimeSpan.SecondsPerDay;

    private const int DaysPerYear = 365;
    private const int LongestStepSeconds = 3600;

    /// <summary>Dates are rounded to whole seconds.</summary>
    private const double JumpToleranceSeconds = 1;

    private int _period = -1;
    private double _seconds;
    private DateTime _local;

    public ClockReading Read(double seconds)
    {
        var elapsedSeconds = seconds - _seconds;
        var startsPeriod = StartsPeriod(elapsedSeconds);
        if (startsPeriod)
            _period++;

        var reportsWarmUp = startsPeriod && !calendar.IsOpenEnded;
        _seconds = reportsWarmUp ? 0 : seconds;

        var local = calendar.LocalTime(_period, _seconds);
        var skippedSeconds = (local - _local).TotalSeconds - elapsedSeconds;
        var jumps = startsPeriod || Math.Abs(skippedSeconds) > JumpToleranceSeconds;
        _local = local;
        return new ClockReading(local, elapsedSeconds, startsPeriod, jumps);
    }

    private bool StartsPeriod(double elapsedSeconds)
    {
        if (_period < 0)
            return true;
        if (calendar.IsOpenEnded)
            return elapsedSeconds < 0;
        return elapsedSeconds is <= 0 or > LongestStepSeconds;
    }
}
