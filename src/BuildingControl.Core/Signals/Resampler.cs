namespace BuildingControl.Core.Signals;

/// <summary>
/// Puts readings on even steps: air temperatures by interpolation, flows and gains as the mean over the step that ends
/// there.
/// </summary>
internal static class Resampler
{
    /// <summary>An input that is silent for longer than this makes a gap in the log.</summary>
    private const int BridgedHours = 3;
    private const long BridgedSeconds = BridgedHours * TimeSpan.SecondsPerHour;

    /// <summary>
    /// The zone temperature is interpolated only between readings that are fewer steps apart than this.
    /// </summary>
    private const double ZoneBridgedSteps = 2.5;

    /// <summary>A reading within a tenth of a step counts as taken on that step.</summary>
    private const int SlackDivisor = 10;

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
        var slackSeconds = SlackSeconds(stepSeconds);
        var firstTime = FirstStepTime(times, stepSeconds);
        var rowCount = Math.Max(1, ((times[^1] + slackSeconds - firstTime) / stepSeconds) + 1);
        var rows = new Measurement[rowCount];
        var unsupported = new bool[rowCount];

        var offGrid = times.Count(time => Modulo(time - firstTime + slackSeconds, stepSeconds) > 2 * slackSeconds);
        if (offGrid > 0)
        {
            var stepMinutes = (double)stepSeconds / TimeSpan.SecondsPerMinute;
            notes.Add($"{offGrid} rows lie between the steps of {stepMinutes:0.#} minutes, and were resampled.");
        }

        var grid = new Grid(firstTime, stepSeconds, HoldsAllReadings: offGrid == 0);
        var presentTimes = new long[times.Length];
        var presentValues = new double[times.Length];
        foreach (var (signal, values) in signals.Zip(columns))
        {
            var count = CopyPresent(times, values, presentTimes, presentValues);
            if (count > 0)
                Fill(signal, presentTimes.AsSpan(0, count), presentValues.AsSpan(0, count), grid, rows, unsupported);
        }

        var gaps = MarkGaps(rows, unsupported);
        if (gaps > 0)
        {
            notes.Add(
                $"{gaps} of {rows.Length} steps have no zone temperature, or lie in a gap of over {BridgedHours} hours "
                    + "in another signal. They are neither learned from nor scored."
            );
        }

        return new Series(DateTimeOffset.FromUnixTimeSeconds(firstTime), stepSeconds, rows);
    }

    private static int SlackSeconds(int stepSeconds) => stepSeconds / SlackDivisor;

    private static long Modulo(long value, int step) => ((value % step) + step) % step;

    /// <summary>
    /// The steps keep the phase that most readings have, or else fall on whole multiples of the step.
    /// </summary>
    private static long FirstStepTime(long[] times, int stepSeconds)
    {
        var readingsByPhase = times.CountBy(time => Modulo(time, stepSeconds));
        var (commonestPhase, readingsOnIt) = readingsByPhase.MaxBy(pair => pair.Value);
        var isMajority = 2 * readingsOnIt > times.Length;
        var phase = isMajority ? commonestPhase : 0;
        var earliest = times[0] - SlackSeconds(stepSeconds);
        return earliest + Modulo(phase - earliest, stepSeconds);
    }

    /// <summary>Copies the readings that are not NaN, and returns how many there are.</summary>
    private static int CopyPresent(long[] times, double[] values, long[] presentTimes, double[] presentValues)
    {
        var count = 0;
        for (var i = 0; i < times.Length; i++)
        {
            if (double.IsNaN(values[i]))
                continue;

            presentTimes[count] = times[i];
            presentValues[count] = values[i];
            count++;
        }

        return count;
    }

    /// <summary>Takes the zone temperature from the unsupported rows, and returns how many rows have none.</summary>
    private static int MarkGaps(Measurement[] rows, bool[] unsupported)
    {
        var gaps = 0;
        for (var k = 0; k < rows.Length; k++)
        {
            if (unsupported[k])
                rows[k].ZoneTemperatureC = null;
            if (rows[k].ZoneTemperatureC is null)
                gaps++;
        }

        return gaps;
    }

    /// <summary>
    /// Writes one signal into the rows, and marks as unsupported those in which it was silent too long.
    /// </summary>
    private static void Fill(
        Signal signal,
        ReadOnlySpan<long> times,
        ReadOnlySpan<double> values,
        Grid grid,
        Measurement[] rows,
        bool[] unsupported
    )
    {
        var isLevel = IsLevel(signal);
        var slackSeconds = grid.HoldsAllReadings ? SlackSeconds(grid.StepSeconds) : 0;
        var next = 0; // The first reading at or after the step.
        for (var k = 0; k < rows.Length; k++)
        {
            var time = grid.TimeOf(k);
            while (next < times.Length && times[next] < time - slackSeconds)
                next++;

            var before = Math.Max(0, next - 1);
            var after = Math.Min(next, times.Length - 1);
            var isOnStep = Math.Abs(times[after] - time) <= slackSeconds;
            var silentSeconds = isOnStep ? 0 : SilentSeconds(times, before, after, time);
            if (IsLeftOut(signal, silentSeconds, grid))
                continue;
            if (silentSeconds > BridgedSeconds)
                unsupported[k] = true;

            var isBeyondReadings = before == after;
            var readingFitsStep = isOnStep && (isLevel || grid.HoldsAllReadings);
            if (readingFitsStep || isBeyondReadings)
                rows[k][signal] = values[after];
            else if (isLevel)
                rows[k][signal] = Interpolate(times, values, before, after, time);
            else
                rows[k][signal] = MeanBefore(times, values, after, time, grid.StepSeconds);
        }
    }

    /// <summary>Whether a reading tells of its instant, and not of the interval before it.</summary>
    private static bool IsLevel(Signal signal) =>
        signal
            is Signal.ZoneTemperature
                or Signal.OutdoorTemperature
                or Signal.AirInletTemperature
                or >= Signal.Neighbour;

    /// <summary>
    /// The time between the readings around a step. Beyond the first or last, twice the time to that one.
    /// </summary>
    private static long SilentSeconds(ReadOnlySpan<long> times, int before, int after, long time) =>
        before == after ? 2 * Math.Abs(times[after] - time) : times[after] - times[before];

    /// <summary>Whether a step in such a silence gets no value of the signal.</summary>
    private static bool IsLeftOut(Signal signal, long silentSeconds, Grid grid) =>
        signal switch
        {
            Signal.ZoneTemperature when grid.HoldsAllReadings => silentSeconds > 0,
            Signal.ZoneTemperature => silentSeconds >= ZoneBridgedSteps * grid.StepSeconds,
            // The outlet is never needed ahead, and the heat can be estimated without it.
            Signal.OutletTemperature => silentSeconds > BridgedSeconds,
            _ => false,
        };

    private static double Interpolate(
        ReadOnlySpan<long> times,
        ReadOnlySpan<double> values,
        int before,
        int after,
        long time
    )
    {
        var share = (double)(time - times[before]) / (times[after] - times[before]);
        return double.Lerp(values[before], values[after], share);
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
        var sum = 0.0;
        var start = time - stepSeconds;
        var end = time;
        for (var i = after; end > start; i--)
        {
            var from = i == 0 ? start : Math.Max(start, times[i - 1]);
            sum += values[i] * (end - from);
            end = from;
        }

        return sum / stepSeconds;
    }

    /// <summary>The times of the even steps, in seconds since 1970, and whether every reading lies on one.</summary>
    private readonly record struct Grid(long FirstTime, int StepSeconds, bool HoldsAllReadings)
    {
        public long TimeOf(int row) => FirstTime + ((long)row * StepSeconds);
    }
}
