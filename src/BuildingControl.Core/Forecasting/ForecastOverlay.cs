using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Forecasting;

/// <summary>
/// Lays the caller's forecast over an outlook, as far as it reaches, on the grid of the zone's steps.
/// </summary>
internal static class ForecastOverlay
{
    private const int MostEarlySeconds = (int)TimeSpan.SecondsPerHour;

    public static void Apply(Forecast sent, Outlook outlook, in Measurement now, int stepSeconds)
    {
        var intervalSeconds = sent.IntervalSeconds == 0 ? stepSeconds : sent.IntervalSeconds;
        foreach (var signal in Forecast.Signals)
        {
            // The model has no weights for a signal that is never measured. Occupancy matters to comfort all the same.
            var isMeasured = now.Has(signal);
            var isOfUse = isMeasured || signal == Signal.Occupancy;
            if (sent[signal].Count == 0 || !isOfUse)
                continue;

            if (!isMeasured)
                outlook[signal].Fill(ComfortSchedule.UnknownPeople);
            outlook.MarkKnown(signal);
            Resample(sent[signal], intervalSeconds, outlook[signal], stepSeconds);
        }

        if (sent.Occupancy.Count > 0)
            AdvanceArrivals(outlook[Signal.Occupancy], (Math.Min(intervalSeconds, MostEarlySeconds) / stepSeconds) - 1);

        Resample(sent.PricePerKwh, intervalSeconds, outlook.PricePerKwh, stepSeconds);
    }

    /// <summary>
    /// A coarse forecast tells an arrival only to within its interval, so the plan takes the earliest.
    /// </summary>
    private static void AdvanceArrivals(Span<double> people, int steps)
    {
        for (var k = 1; k < people.Length && steps > 0; k++)
        {
            if (people[k] > 0 && people[k - 1] == 0)
            {
                foreach (ref var earlier in people[Math.Max(0, k - steps)..k])
                    earlier = Math.Max(earlier, people[k]);
            }
        }
    }

    private static void Resample(
        IReadOnlyList<double> values,
        int intervalSeconds,
        Span<double> series,
        int stepSeconds
    )
    {
        if (intervalSeconds < stepSeconds)
            Average(values, intervalSeconds, series, stepSeconds);
        else
            Hold(values, intervalSeconds, series, stepSeconds);
    }

    /// <summary>Gives each step the value of the interval in which its middle lies.</summary>
    private static void Hold(IReadOnlyList<double> values, int intervalSeconds, Span<double> series, int stepSeconds)
    {
        var count = values.Count;
        var interval = 0;
        var secondsIntoInterval = stepSeconds / 2;
        for (var k = 0; k < series.Length; k++)
        {
            while (secondsIntoInterval >= intervalSeconds)
            {
                secondsIntoInterval -= intervalSeconds;
                interval++;
            }

            if (interval >= count)
                return;

            series[k] = values[interval];
            secondsIntoInterval += stepSeconds;
        }
    }

    /// <summary>Gives each step the mean over time of the shorter intervals in it.</summary>
    private static void Average(IReadOnlyList<double> values, int intervalSeconds, Span<double> series, int stepSeconds)
    {
        var coveredSeconds = (long)values.Count * intervalSeconds;
        for (var k = 0; k < series.Length && k * stepSeconds < coveredSeconds; k++)
        {
            var fromSeconds = k * stepSeconds;
            var toSeconds = Math.Min((k + 1) * stepSeconds, coveredSeconds);
            var integral = 0.0;
            for (var i = fromSeconds / intervalSeconds; i * intervalSeconds < toSeconds; i++)
            {
                var overlapFromSeconds = Math.Max(i * intervalSeconds, fromSeconds);
                var overlapToSeconds = Math.Min((i + 1) * intervalSeconds, toSeconds);
                integral += values[i] * (overlapToSeconds - overlapFromSeconds);
            }

            series[k] = integral / (toSeconds - fromSeconds);
        }
    }
}
