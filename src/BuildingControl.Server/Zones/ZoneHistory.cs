using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Server.Zones;

/// <summary>A step of a zone's history, with when it came by the server's clock, if that is known.</summary>
internal readonly record struct HistoryRow(long Clock, StepRecord Record, long? ReceivedUnixSeconds);

/// <summary>Reads a zone's past steps straight from the store, in portions, while the zone goes on stepping.</summary>
internal sealed class ZoneHistory(IZoneStore? store, long key, ZoneState state)
{
    /// <summary>The most steps that are trained on, or shown on the page.</summary>
    public const int MaxSteps = 120_000;

    private const int StepsPerPortion = 2000;

    // Copies, since the zone's state may be read only in its turn.
    private readonly ZoneClock _clock = state.Clock;

    /// <summary>A store never gives it to another zone, not even to one of the same id.</summary>
    public long ZoneKey => key;

    public ZoneSettings Settings { get; } = state.Controller.Settings;

    public ZoneSettings EarlierSettings { get; } = state.EarlierSettings;

    public string Currency { get; } = state.Settings.Currency;

    /// <summary>The clock from which the latest <see cref="MaxSteps"/> steps run.</summary>
    public long RecentClock => _clock.Now == long.MinValue ? 0 : _clock.Now - ((MaxSteps - 1L) * Settings.StepSeconds);

    public static Task<ZoneHistory> OfAsync(IZoneReader zones, string id, CancellationToken cancellation) =>
        zones.ReadAsync(id, (key, state) => new ZoneHistory(zones.Store, key, state), cancellation);

    public static void CheckSpan(Timestamp? start, Timestamp? end)
    {
        if (start?.Seconds > end?.Seconds)
            throw Refusal.Field("end_time", "is before start_time");
    }

    public IEnumerable<HistoryRow> From(long fromClock, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var portion = Read(fromClock);
            foreach (var step in portion)
            {
                var record = StepRecord.Parser.ParseFrom(step.Record);
                yield return new HistoryRow(step.Clock, record, step.ReceivedUnixSeconds);
            }

            if (portion.Count != StepsPerPortion)
                yield break;
            fromClock = portion[^1].Clock + 1;
        }
    }

    /// <summary>
    /// The steps in a span of time. One that starts within the clock's present run is read from there, and no further
    /// than it goes.
    /// </summary>
    public IEnumerable<HistoryRow> Between(
        Timestamp? start,
        Timestamp? end,
        long fromClock,
        CancellationToken cancellation
    )
    {
        var startTime = start?.Seconds ?? long.MinValue;
        var endTime = end?.Seconds ?? long.MaxValue;
        CheckSpan(start, end);

        var startClock = _clock.ClockOf(startTime) ?? long.MinValue;
        var endClock = _clock.ClockOf(endTime) ?? long.MaxValue;
        return From(Math.Max(fromClock, startClock), cancellation)
            .TakeWhile(step => step.Clock < endClock)
            .Where(step => step.Record.Time.Seconds >= startTime && step.Record.Time.Seconds < endTime);
    }

    /// <summary>Counts the steps in a span of time, and the intervals between them.</summary>
    public KpiTotals Kpis(Timestamp? start, Timestamp? end, CancellationToken cancellation)
    {
        KpiTotals kpis = default;
        StepRecord? before = null;
        foreach (var (_, record, _) in Between(start, end, fromClock: long.MinValue, cancellation))
        {
            StepLedger.Count(ref kpis, record, before, EarlierSettings);
            before = record;
        }

        return kpis;
    }

    /// <summary>It blocks, since histories are read on the threads of <see cref="SideWork"/>.</summary>
    private List<StoredStep> Read(long fromClock)
    {
        try
        {
            return store?.ReadStepsAsync(key, fromClock, StepsPerPortion).GetAwaiter().GetResult() ?? [];
        }
        catch (StoreException e)
        {
            throw e.ToRefusal();
        }
    }
}
