namespace BuildingControl.Core.Signals;

/// <summary>Measurements at even steps. A row without a zone temperature is a gap.</summary>
/// <param name="Start">The time of the first row.</param>
/// <param name="StepSeconds">The time between rows.</param>
/// <param name="Rows">The measurements, oldest first.</param>
internal sealed record Series(DateTimeOffset Start, int StepSeconds, ReadOnlyMemory<Measurement> Rows)
{
    /// <summary>A model does not carry on across a longer gap.</summary>
    public const double LongGapHours = 3;

    private const double PeakQuantile = 0.99;

    public int Length => Rows.Length;

    public DateTimeOffset TimeOf(int row) => Start.AddSeconds((double)row * StepSeconds);

    public int RowsIn(double hours) => StepCount.In(hours, StepSeconds);

    public Series Take(int rows) => this with { Rows = Rows[..rows] };

    public bool Has(Signal signal)
    {
        foreach (ref readonly var row in Rows.Span)
        {
            if (row.Has(signal))
                return true;
        }

        return false;
    }

    /// <summary>The neighbours up to the last one that has a reading.</summary>
    public int CountNeighbours()
    {
        for (var count = Measurement.MaxNeighbours; count > 0; count--)
        {
            if (Has(Signal.Neighbour + (count - 1)))
                return count;
        }

        return 0;
    }

    /// <summary>A high value of the signal that a few spikes do not move, or zero if it is never positive.</summary>
    public double Peak(Signal signal)
    {
        var positive = new List<double>();
        foreach (ref readonly var row in Rows.Span)
        {
            var value = row.Or(signal, absent: 0);
            if (value > 0)
                positive.Add(value);
        }

        positive.Sort();
        return positive.Count == 0 ? 0 : positive[(int)(positive.Count * PeakQuantile)];
    }
}
