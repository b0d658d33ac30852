namespace BuildingControl.Core.Signals;

/// <summary>One signal's readings, each with its own time.</summary>
/// <param name="Signal">What they measure.</param>
/// <param name="Times">Rising, in seconds since 1970.</param>
/// <param name="Values">One for each time, or NaN.</param>
internal sealed record Readings(Signal Signal, List<long> Times, List<double> Values)
{
    /// <summary>Whether a reading tells of its instant, and not of the interval before it.</summary>
    public bool AreLevels =>
        Signal
            is Signal.ZoneTemperature
                or Signal.OutdoorTemperature
                or Signal.AirInletTemperature
                or >= Signal.Neighbour;

    /// <summary>The times that have a value.</summary>
    public IEnumerable<long> PresentTimes => Times.Where((_, i) => !double.IsNaN(Values[i]));
}
