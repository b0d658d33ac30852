using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Forecasting;

/// <summary>
/// What the caller has said of one signal's future. A newer series replaces the older ones from its own start on, so
/// tomorrow's prices leave the rest of today's in place.
/// </summary>
internal sealed class KeptSeries
{
    /// <summary>A series for each day of a week. Beyond that, the newest takes the place of the last.</summary>
    private const int MaxParts = 8;

    /// <summary>In the order of time. Those past the count are spare.</summary>
    private readonly List<SeriesPart> _parts = [];
    private int _count;

    public bool IsEmpty => _count == 0;

    /// <summary>That of the newest series. There must be one.</summary>
    public int IntervalSeconds => _parts[_count - 1].IntervalSeconds;

    public void Add(IReadOnlyList<double> values, long startUnixSeconds, int intervalSeconds)
    {
        while (_count > 0 && _parts[_count - 1].StartUnixSeconds >= startUnixSeconds)
            _count--;
        if (_count == MaxParts)
            _count--;
        if (_count > 0)
            _parts[_count - 1].EndBy(startUnixSeconds);

        NextPart().Fill(values, startUnixSeconds, intervalSeconds);
    }

    /// <summary>Drops the series that have ended by this time.</summary>
    public void DropUntil(long unixSeconds)
    {
        while (_count > 0 && _parts[0].EndUnixSeconds <= unixSeconds)
        {
            var ended = _parts[0];
            _parts.RemoveAt(0);
            _parts.Add(ended);
            _count--;
        }
    }

    /// <summary>The value with which the step at this time begins, if it is known.</summary>
    public double? AtStartOf(long unixSeconds, int stepSeconds)
    {
        for (var i = 0; i < _count; i++)
        {
            var halfSeconds = Math.Min(_parts[i].IntervalSeconds, stepSeconds) / 2;
            var value = _parts[i].At(unixSeconds + halfSeconds);
            if (!double.IsNaN(value))
                return value;
        }

        return null;
    }

    /// <summary>The least and the most that is known.</summary>
    public ValueRange Range()
    {
        var range = ValueRange.Empty;
        for (var i = 0; i < _count; i++)
        {
            foreach (var value in _parts[i].Values)
                range = range.With(value);
        }

        return range;
    }

    /// <summary>Writes what it knows over the steps from a time on.</summary>
    public void Overlay(Span<double> steps, long fromUnixSeconds, int stepSeconds)
    {
        for (var i = 0; i < _count; i++)
            _parts[i].Overlay(steps, fromUnixSeconds, stepSeconds);
    }

    public SavedKeptSeries Save() => new() { Parts = { _parts.Take(_count).Select(part => part.Save()) } };

    public void Load(SavedKeptSeries saved)
    {
        _count = 0;
        foreach (var part in saved.Parts)
            NextPart().Load(part);
    }

    private SeriesPart NextPart()
    {
        if (_count == _parts.Count)
            _parts.Add(new SeriesPart());
        _count++;
        return _parts[_count - 1];
    }
}
