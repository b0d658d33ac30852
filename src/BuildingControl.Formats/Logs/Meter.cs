using BuildingControl.Core.Signals;

namespace BuildingControl.Formats.Logs;

/// <summary>Turns a meter's amounts of energy or water into powers or flows.</summary>
internal static class Meter
{
    private const int MinRises = 10;

    // Of a total's changes, only resets and glitches are falls. Daily resets are more, but come at one time of day.
    private const double MaxFallingShare = 0.02;
    private const double MaxDailyFallingShare = 0.2;

    /// <summary>A rate above this many times the usual peak is a glitch of the total.</summary>
    private const double MaxPeakFactor = 10;

    private const double PeakQuantile = 0.95;

    /// <summary>Whether the values rise, and fall only as a counter that is reset.</summary>
    public static bool OnlyRises(Readings readings)
    {
        var rises = 0;
        List<long> fallHours = [];
        foreach (var (_, rise, _, time) in ListSteps(readings))
        {
            if (rise > 0)
                rises++;
            else if (rise < 0)
                fallHours.Add(time / TimeSpan.SecondsPerHour % TimeSpan.HoursPerDay);
        }

        var fallingShare = fallHours.Count / (double)(rises + fallHours.Count);
        var atOneHour = fallHours.CountBy(hour => hour).Select(pair => pair.Value).DefaultIfEmpty().Max();
        var fallsDaily = fallingShare <= MaxDailyFallingShare && 2 * atOneHour >= fallHours.Count;
        return rises >= MinRises && (fallingShare <= MaxFallingShare || fallsDaily);
    }

    /// <summary>Whether a column that is said to be a total falls too often to be one.</summary>
    public static bool FallsOften(Readings readings)
    {
        var changes = ListSteps(readings).Select(step => step.Rise).Where(rise => rise != 0).ToList();
        return changes.Count >= MinRises && changes.Count(rise => rise < 0) > MaxDailyFallingShare * changes.Count;
    }

    /// <summary>The rate of each interval, at its end. After a reset, the new total is the interval's amount.</summary>
    public static Readings RatesOfTotals(Readings totals, string name, List<string> notes)
    {
        var steps = ListSteps(totals).ToList();
        var rising = steps.Where(step => step.Rise > 0).Select(step => step.Rise / step.Seconds).Order().ToList();
        var maxRate = MaxPeakFactor * rising.ElementAtOrDefault((int)(PeakQuantile * rising.Count));
        var rates = new Readings(totals.Signal, [], []);
        var resets = 0;
        var glitches = 0;
        foreach (var (total, rise, seconds, time) in steps)
        {
            var rate = (rise < 0 ? total : rise) / seconds;
            if (rate < 0 || rate > maxRate)
            {
                glitches++;
                continue;
            }

            resets += rise < 0 ? 1 : 0;
            rates.Times.Add(time);
            rates.Values.Add(rate);
        }

        if (resets > 0)
            notes.Add($"\"{name}\" was reset {resets} times, and counts on from there.");
        if (glitches > 0)
            notes.Add($"{glitches} jumps of \"{name}\" are no real consumption, and count as missing.");

        return rates;
    }

    /// <summary>Each amount is that of the usual interval.</summary>
    public static Readings RatesOfAmounts(Readings amounts)
    {
        var seconds = Math.Max(1, new Intervals(amounts.PresentTimes).MedianSeconds);
        return amounts with { Values = amounts.Values.ConvertAll(amount => amount / seconds) };
    }

    private static IEnumerable<(double Total, double Rise, long Seconds, long Time)> ListSteps(Readings readings)
    {
        var last = -1;
        for (var i = 0; i < readings.Times.Count; i++)
        {
            var total = readings.Values[i];
            if (double.IsNaN(total))
                continue;

            if (last >= 0)
            {
                yield return (
                    total,
                    total - readings.Values[last],
                    readings.Times[i] - readings.Times[last],
                    readings.Times[i]
                );
            }

            last = i;
        }
    }
}
