namespace BuildingControl.Core.Signals;

/// <summary>The seconds from each time to the next, in order of length.</summary>
internal sealed class Intervals
{
    /// <summary>Those of a longer series are judged by its start.</summary>
    private const int MaxCount = 200_000;

    /// <summary>An interval within this share of the median is as long as that.</summary>
    private const double Tolerance = 0.1;

    private readonly List<long> _seconds;

    public Intervals(IEnumerable<long> times) =>
        _seconds = [.. times.Skip(1).Zip(times, (later, earlier) => later - earlier).Take(MaxCount).Order()];

    public int Count => _seconds.Count;

    /// <summary>Zero if there are none.</summary>
    public long MedianSeconds => _seconds.ElementAtOrDefault((Count - 1) / 2);

    public long LowerQuartileSeconds => _seconds.ElementAtOrDefault(Count / 4);

    /// <summary>The share of the intervals that are as long as the median.</summary>
    public double EvenShare
    {
        get
        {
            var median = MedianSeconds;
            return Count == 0
                ? 0
                : _seconds.Count(seconds => Math.Abs(seconds - median) <= Tolerance * median) / (double)Count;
        }
    }
}
