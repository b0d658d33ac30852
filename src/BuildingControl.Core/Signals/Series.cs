namespace BuildingControl.Core.Signals;

/// <summary>Measurements at even steps. A row without a zone temperature is a gap.</summary>
/// <param name="Start">The time of the first row.</param>
/// <param name="StepSeconds">The time between rows.</param>
/// <param name="Rows">The measurements, oldest first.</param>
internal sealed record Series(DateTimeOffset Start, int StepSeconds, ReadOnlyMemory<Measurement> Rows)
{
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

    public int CountNeighbours() =>
        Enumerable.Range(0, Measurement.MaxNeighbours).LastOrDefault(j => Has(Signal.Neighbour + j), -1) + 1;

    /// <summary>A high value of the signal that a few spikes do not move, or zero if it is never positive.</summary>
    public double Peak(Signal signal)
    {
        var positive = new List<double>();
        foreach (ref readonly var row in Rows.Span)
        {
            if (row.Or(signal, 0) is > 0 and var value)
                positive.Add(value);
        }

        positive.Sort();
        return positive.Count == 0 ? 0 : positive[(int)(positive.Count * 0.99)];
    }
}
