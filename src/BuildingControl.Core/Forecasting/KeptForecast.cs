namespace BuildingControl.Core.Forecasting;

/// <summary>All that the caller has said of the time ahead, in this step or an earlier one.</summary>
internal sealed class KeptForecast(int stepSeconds)
{
    private const int MostEarlySeconds = (int)TimeSpan.SecondsPerHour;
    private const long MostSecondsAhead = UnusedForecasts.MostDaysAhead * TimeSpan.SecondsPerDay;

    private readonly KeptSeries _outdoor = new();
    private readonly KeptSeries _solar = new();
    private readonly KeptSeries _internalGain = new();
    private readonly KeptSeries _airFlow = new();
    private readonly KeptSeries _people = new();
    private readonly KeptSeries _surplus = new();

    public KeptSeries Prices { get; } = new();

    public bool HasPeople => !_people.IsEmpty;

    public bool HasSurplus => !_surplus.IsEmpty && _surplus.Range().Most > 0;

    public double FeedInPricePerKwh { get; private set; }

    /// <summary>The surplus of solar power in the step that begins at this time, if it is known.</summary>
    public double? SurplusPowerW(long unixSeconds) => _surplus.AtStartOf(unixSeconds, stepSeconds);

    /// <summary>The price of the step that begins at this time, if it is known.</summary>
    public double? PricePerKwh(long unixSeconds) => Prices.AtStartOf(unixSeconds, stepSeconds);

    /// <summary>
    /// The sun that was forecast for the step that ends at this time. Ask before <see cref="Advance"/>.
    /// </summary>
    public double? SolarGainBeforeW(long unixSeconds) => _solar.AtStartOf(unixSeconds - stepSeconds, stepSeconds);

    /// <summary>Who is in during that step: by the sensor, or else by the forecast, as for the plan.</summary>
    public double? PeopleIn(long unixSeconds, in Measurement measurement) =>
        measurement.Occupancy ?? _people.AtStartOf(unixSeconds, stepSeconds);

    /// <summary>
    /// Moves on to a time, and takes the series sent then. Returns those that are of no use at any time near.
    /// </summary>
    public UnusedForecasts Advance(long unixSeconds, Forecast? sent)
    {
        var unused = default(UnusedForecasts);
        if (sent is not null)
        {
            foreach (var signal in Forecast.Signals)
            {
                if (!TryAdd(SeriesOf(signal), sent[signal], sent, unixSeconds))
                    unused.OutOfReach = unused.OutOfReach.With(signal);
            }

            unused.PricesAreOutOfReach = !TryAdd(Prices, sent.PricePerKwh, sent, unixSeconds);
            unused.SurplusIsOutOfReach = !TryAdd(_surplus, sent.SurplusPowerW, sent, unixSeconds);
            FeedInPricePerKwh = sent.FeedInPricePerKwh ?? FeedInPricePerKwh;
        }

        DropUntil(unixSeconds);
        return unused;
    }

    /// <summary>Forgets all. Its times mean nothing on a clock that has gone back.</summary>
    public void Clear() => DropUntil(long.MaxValue);

    /// <summary>Lays what is known over an outlook, on the grid of the zone's steps.</summary>
    public void Overlay(Outlook outlook, in Measurement now)
    {
        foreach (var signal in Forecast.Signals)
        {
            var series = SeriesOf(signal);
            if (series.IsEmpty || !IsOfUse(signal, now))
                continue;

            outlook.MarkKnown(signal);
            series.Overlay(outlook[signal], outlook.StartUnixSeconds, stepSeconds);
        }

        if (HasPeople)
        {
            var earlySeconds = Math.Min(_people.IntervalSeconds, MostEarlySeconds);
            AdvanceArrivals(outlook[Signal.Occupancy], steps: (earlySeconds / stepSeconds) - 1);
        }

        Prices.Overlay(outlook.PricePerKwh, outlook.StartUnixSeconds, stepSeconds);
        if (HasSurplus)
        {
            outlook.HasSurplus = true;
            outlook.FeedInPricePerKwh = FeedInPricePerKwh;
            outlook.SurplusW.Clear();
            _surplus.Overlay(outlook.SurplusW, outlook.StartUnixSeconds, stepSeconds);
        }
    }

    /// <summary>
    /// The model has no weights for a signal that is not measured. Occupancy matters to comfort all the same.
    /// </summary>
    private static bool IsOfUse(Signal signal, in Measurement now) => now.Has(signal) || signal == Signal.Occupancy;

    public KeptForecast Copy()
    {
        var copy = new KeptForecast(stepSeconds);
        copy.Load(Save());
        return copy;
    }

    public SavedKeptForecast Save() =>
        new()
        {
            Outdoor = _outdoor.Save(),
            Solar = _solar.Save(),
            InternalGain = _internalGain.Save(),
            AirFlow = _airFlow.Save(),
            People = _people.Save(),
            Prices = Prices.Save(),
            Surplus = _surplus.Save(),
            FeedInPricePerKwh = FeedInPricePerKwh,
        };

    public void Load(SavedKeptForecast saved)
    {
        _outdoor.Load(saved.Outdoor ?? new());
        _solar.Load(saved.Solar ?? new());
        _internalGain.Load(saved.InternalGain ?? new());
        _airFlow.Load(saved.AirFlow ?? new());
        _people.Load(saved.People ?? new());
        Prices.Load(saved.Prices ?? new());
        _surplus.Load(saved.Surplus ?? new());
        FeedInPricePerKwh = saved.FeedInPricePerKwh;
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

    private KeptSeries SeriesOf(Signal signal) =>
        signal switch
        {
            Signal.OutdoorTemperature => _outdoor,
            Signal.SolarGain => _solar,
            Signal.InternalGain => _internalGain,
            Signal.AirFlow => _airFlow,
            _ => _people,
        };

    private void DropUntil(long unixSeconds)
    {
        foreach (var signal in Forecast.Signals)
            SeriesOf(signal).DropUntil(unixSeconds);
        Prices.DropUntil(unixSeconds);
        _surplus.DropUntil(unixSeconds);
    }

    /// <summary>Returns false for values that have ended or are far off. They replace nothing.</summary>
    private bool TryAdd(KeptSeries series, IReadOnlyList<double> values, Forecast sent, long unixSeconds)
    {
        if (values.Count == 0)
            return true;

        var intervalSeconds = sent.IntervalSeconds == 0 ? stepSeconds : sent.IntervalSeconds;
        var startUnixSeconds = sent.StartTime?.ToUnixTimeSeconds() ?? unixSeconds;
        var endUnixSeconds = startUnixSeconds + ((long)values.Count * intervalSeconds);
        if (endUnixSeconds <= unixSeconds || startUnixSeconds > unixSeconds + MostSecondsAhead)
            return false;

        series.Add(values, startUnixSeconds, intervalSeconds);
        return true;
    }
}
