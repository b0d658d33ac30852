using BuildingControl.Api.Calls;
using BuildingControl.Core.Kpis;
using BuildingControl.Core.Zones;
using BuildingControl.Server.Storage;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Server.Zones;

/// <summary>Reads a zone's past steps straight from the store, in portions, while the zone goes on stepping.</summary>
internal sealed class ZoneHistory(IZoneStore? store, long key, ZoneClock clock, ZoneSettings settings)
{
    /// <summary>The most steps that are trained on, or shown on the page.</summary>
    public const int MaxSteps = 120_000;

    private const int Portion = 2000;

    public ZoneSettings Settings => settings;

    /// <summary>The clock from which the latest <see cref="MaxSteps"/> steps run.</summary>
    public long RecentClock => clock.Now == long.MinValue ? 0 : clock.Now - ((MaxSteps - 1L) * settings.StepSeconds);

    public static async Task<ZoneHistory> OfAsync(ZoneRegistry zones, string id, CancellationToken cancellation)
    {
        var zone = zones[id];
        return await zone.ReadAsync(
            state => new ZoneHistory(zones.Store, zone.Key, state.Clock, state.Controller.Settings),
            cancellation
        );
    }

    public IEnumerable<(long Clock, StepRecord Record)> From(long fromClock, CancellationToken cancellation)
    {
        for (var more = true; more; )
        {
            cancellation.ThrowIfCancellationRequested();
            var portion = Read(fromClock);
            foreach (var step in portion)
                yield return (step.Clock, StepRecord.Parser.ParseFrom(step.Record));
            (more, fromClock) = (portion.Count == Portion, portion.Count > 0 ? portion[^1].Clock + 1 : 0);
        }
    }

    /// <summary>The steps in a span of time. One that starts within the clock's present run is read from there, and no further than it goes.</summary>
    public IEnumerable<(long Clock, StepRecord Record)> Between(
        Timestamp? start,
        Timestamp? end,
        long fromClock,
        CancellationToken cancellation
    )
    {
        var (first, last) = (start?.Seconds ?? long.MinValue, end?.Seconds ?? long.MaxValue);
        if (first > last)
            throw Refusal.Field("end_time", "is before start_time");
        var endClock = clock.ClockOf(last) ?? long.MaxValue;
        return From(Math.Max(fromClock, clock.ClockOf(first) ?? long.MinValue), cancellation)
            .TakeWhile(step => step.Clock < endClock)
            .Where(step => step.Record.Time.Seconds >= first && step.Record.Time.Seconds < last);
    }

    /// <summary>Counts the steps in a span of time, and the intervals between them.</summary>
    public KpiTotals Kpis(Timestamp? start, Timestamp? end, CancellationToken cancellation)
    {
        var (kpis, before) = (default(KpiTotals), default(StepRecord));
        foreach (var (_, record) in Between(start, end, long.MinValue, cancellation))
        {
            ZoneState.Count(ref kpis, settings, record, before);
            before = record;
        }

        return kpis;
    }

    private List<StoredStep> Read(long fromClock)
    {
        try
        {
            return store?.ReadSteps(key, fromClock, Portion) ?? [];
        }
        catch (StoreException e)
        {
            throw e.ToRefusal();
        }
    }
}
