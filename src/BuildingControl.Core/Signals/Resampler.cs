namespace BuildingControl.Core.Signals;

/// <summary>Puts readings on even steps: air temperatures by interpolation, flows and gains as the mean over the step that ends there.</summary>
internal static class Resampler
{
    /// <summary>An input that is silent for longer than this makes a gap in the log.</summary>
    private const long BridgedSeconds = 3 * 3600;

    /// <param name="times">Rising, in seconds since 1970.</param>
    /// <param name="signals">What each column holds.</param>
    /// <param name="columns">A value for each time, or NaN.</param>
    /// <param name="stepSeconds">The step wanted.</param>
    /// <param name="notes">Gets what was done.</param>
    public static Series ToEvenSteps(
        long[] times,
        IReadOnlyList<Signal> signals,
        double[][] columns,
        int stepSeconds,
        List<string> notes
    )
    {
        var slack = stepSeconds / 10;
        var (phase, onPhase) = times.CountBy(t => Modulo(t, stepSeconds)).MaxBy(p => p.Value);
        phase = 2 * onPhase > times.Length ? phase : 0;
        var first = times[0] - slack + Modulo(phase - (times[0] - slack), stepSeconds);
        var rows = new Measurement[Math.Max(1, ((times[^1] + slack - first) / stepSeconds) + 1)];
        var unsupported = new bool[rows.Length];

        var offGrid = times.Count(t => Modulo(t - first + slack, stepSeconds) > 2 * slack);
        if (offGrid > 0)
            notes.Add($"{offGrid} rows lie between the steps of {stepSeconds / 60.0:0.#} minutes, and were resampled.");
        var (presentTimes, presentValues) = (new long[times.Length], new double[times.Length]);
        foreach (var (signal, values) in signals.Zip(columns))
        {
            var count = 0;
            for (var i = 0; i < times.Length; i++)
            {
                (presentTimes[count], presentValues[count]) = (times[i], values[i]);
                count += double.IsNaN(values[i]) ? 0 : 1;
            }

            if (count > 0)
            {
                Fill(
                    signal,
                    presentTimes.AsSpan(0, count),
                    presentValues.AsSpan(0, count),
                    first,
                    stepSeconds,
                    offGrid == 0,
                    rows,
                    unsupported
                );
            }
        }

        var gaps = 0;
        for (var k = 0; k < rows.Length; k++)
        {
            rows[k].ZoneTemperatureC = unsupported[k] ? null : rows[k].ZoneTemperatureC;
            gaps += rows[k].ZoneTemperatureC is null ? 1 : 0;
        }

        if (gaps > 0)
        {
            notes.Add(
                $"{gaps} of {rows.Length} steps have no zone temperature, or lie in a gap of over 3 hours in another signal. They are neither learned from nor scored."
            );
        }

        return new(DateTimeOffset.FromUnixTimeSeconds(first), stepSeconds, rows);
    }

    private static long Modulo(long value, int step) => ((value % step) + step) % step;

    private static void Fill(
        Signal signal,
        ReadOnlySpan<long> times,
        ReadOnlySpan<double> values,
        long first,
        int stepSeconds,
        bool allOnGrid,
        Measurement[] rows,
        bool[] unsupported
    )
    {
        var isLevel =
            signal
            is Signal.ZoneTemperature
                or Signal.OutdoorTemperature
                or Signal.AirInletTemperature
                or >= Signal.Neighbour;
        var slack = allOnGrid ? stepSeconds / 10 : 0;
        var next = 0; // The first reading at or after the step.
        for (var k = 0; k < rows.Length; k++)
        {
            var time = first + ((long)k * stepSeconds);
            while (next < times.Length && times[next] < time - slack)
                next++;
            var (before, after) = (Math.Max(0, next - 1), Math.Min(next, times.Length - 1));
            var exact = Math.Abs(times[after] - time) <= slack;
            var span =
                exact ? 0
                : before == after ? 2 * Math.Abs(times[after] - time)
                : times[after] - times[before];
            if (signal == Signal.ZoneTemperature && span >= (allOnGrid ? 1 : 2.5 * stepSeconds))
                continue;

            // The outlet is never needed ahead, and the heat can be estimated without it.
            if (signal == Signal.OutletTemperature && span > BridgedSeconds)
                continue;
            unsupported[k] |= span > BridgedSeconds;
            rows[k][signal] =
                (exact && (isLevel || allOnGrid)) || before == after ? values[after]
                : isLevel
                    ? double.Lerp(
                        values[before],
                        values[after],
                        (double)(time - times[before]) / (times[after] - times[before])
                    )
                : MeanBefore(times, values, after, time, stepSeconds);
        }
    }

    /// <summary>Each reading holds for the time since the one before it.</summary>
    private static double MeanBefore(
        ReadOnlySpan<long> times,
        ReadOnlySpan<double> values,
        int after,
        long time,
        int stepSeconds
    )
    {
        var (sum, start) = (0.0, time - stepSeconds);
        for (var (i, end) = (after, time); end > start; i--)
        {
            var from = i == 0 ? start : Math.Max(start, times[i - 1]);
            sum += values[i] * (end - from);
            end = from;
        }

        return sum / stepSeconds;
    }
}
