namespace BuildingControl.Core.Signals;

/// <summary>Samples the signals of a log of changes, in which each value holds from its time until the next.</summary>
internal sealed class HeldReadings
{
    /// <summary>If no signal at all has a reading for longer than this, the logger was down.</summary>
    public const int MaxSilentHours = 6;

    /// <summary>A sensor that is unavailable for no longer than this has only restarted.</summary>
    private const long MaxRestartSeconds = 15 * TimeSpan.SecondsPerMinute;

    /// <summary>No air temperature stays the same for longer than this.</summary>
    private const long MaxLevelHoldSeconds = TimeSpan.SecondsPerDay;

    /// <summary>
    /// A change this near to a step, as a part of its length, was made on that step and logged a little off.
    /// </summary>
    private const int NearDivisor = 20;

    private readonly int _stepSeconds;
    private readonly long _firstTime;

    /// <summary>For each step, whether it lies in a silence of the whole log.</summary>
    private readonly bool[] _isSilent;

    /// <param name="all">Every signal of the log.</param>
    /// <param name="stepSeconds">The step wanted.</param>
    /// <param name="phaseSeconds">How long after a whole multiple of that the steps fall.</param>
    public HeldReadings(IReadOnlyList<Readings> all, int stepSeconds, long phaseSeconds)
    {
        _stepSeconds = stepSeconds;
        var earliest = all.Min(signal => signal.Times[0]);
        _firstTime = ((earliest / stepSeconds) - 1) * stepSeconds + phaseSeconds;
        var lastTime = Snap(all.Max(signal => signal.Times[^1]));
        _isSilent = new bool[Math.Max(0, (lastTime - _firstTime) / stepSeconds) + 1];

        var times = all.SelectMany(signal => signal.PresentTimes).Order().ToList();
        foreach (
            var (before, after) in times
                .Zip(times.Skip(1))
                .Where(pair => pair.Second - pair.First > MaxSilentHours * TimeSpan.SecondsPerHour)
        )
        {
            for (
                var step = ((Snap(before) - _firstTime) / stepSeconds) + 1;
                _firstTime + (step * stepSeconds) < Snap(after);
                step++
            )
            {
                _isSilent[step] = true;
            }
        }
    }

    public int SilentSteps => _isSilent.Count(isSilent => isSilent);

    /// <summary>A level is its value at each step, and anything else its mean over the step that ends there.</summary>
    /// <param name="readings">The changes.</param>
    /// <param name="isLevel">Whether it is a temperature of air, or a meter's total.</param>
    /// <param name="missingEndsHold">
    /// Whether a NaN says that the sensor is unavailable, and not just that nothing changed.
    /// </param>
    public Readings Sample(Readings readings, bool isLevel, bool missingEndsHold)
    {
        var changes = ListChanges(readings, missingEndsHold);
        var maxHoldSeconds = readings.AreLevels ? MaxLevelHoldSeconds : long.MaxValue;
        var sampled = new Readings(readings.Signal, [], []);
        var current = -1; // The last change at or before the step.
        for (var step = 0; step < _isSilent.Length; step++)
        {
            var time = _firstTime + ((long)step * _stepSeconds);
            while (current + 1 < changes.Count && changes[current + 1].Time <= time)
                current++;

            if (current < 0 || _isSilent[step] || time - changes[current].Time > maxHoldSeconds)
                continue;

            var value = isLevel ? changes[current].Value : MeanBefore(changes, current, time);
            if (double.IsNaN(value))
                continue;

            sampled.Times.Add(time);
            sampled.Values.Add(value);
        }

        return sampled;
    }

    private List<Change> ListChanges(Readings readings, bool missingEndsHold)
    {
        List<Change> changes = [];
        foreach (var (time, value) in readings.Times.Zip(readings.Values))
        {
            var wasMissing = changes is [.., { Value: double.NaN }];
            if (double.IsNaN(value) && (wasMissing || !missingEndsHold))
                continue;

            if (wasMissing && time - changes[^1].Time <= MaxRestartSeconds)
                changes.RemoveAt(changes.Count - 1);

            changes.Add(new Change(Snap(time), value));
        }

        return changes;
    }

    private long Snap(long time)
    {
        var nearest = _firstTime + ((time - _firstTime + (_stepSeconds / 2)) / _stepSeconds * _stepSeconds);
        return Math.Abs(time - nearest) <= _stepSeconds / NearDivisor ? nearest : time;
    }

    /// <summary>NaN if a part of the step has no value.</summary>
    private double MeanBefore(List<Change> changes, int current, long time)
    {
        var start = time - _stepSeconds;
        var end = time;
        var mean = 0.0;
        for (var i = current; end > start; i--)
        {
            if (i < 0)
                return double.NaN;

            var from = Math.Max(start, changes[i].Time);
            if (end > from)
                mean += changes[i].Value * ((end - from) / (double)_stepSeconds);

            end = from;
        }

        return mean;
    }

    private readonly record struct Change(long Time, double Value);
}
