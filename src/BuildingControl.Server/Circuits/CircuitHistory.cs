using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Server.Circuits;

/// <summary>Reads a circuit's past steps, which are those of its zones, while it goes on stepping.</summary>
internal sealed class CircuitHistory(IZoneStore? store, IReadOnlyDictionary<string, long> keys, CircuitState state)
{
    private readonly string _id = state.Settings.CircuitId;

    private readonly ZoneHistory[] _zones =
    [
        .. state.Zones.Select(zone => new ZoneHistory(store, keys[zone.Settings.ZoneId], zone)),
    ];

    /// <summary>The first zone's steps in a span of time, which have the source's part.</summary>
    public IEnumerable<HistoryRow> OfSource(
        Timestamp? start,
        Timestamp? end,
        long fromClock,
        CancellationToken cancellation
    ) => _zones[0].Between(start, end, fromClock, cancellation).Where(row => CircuitRecords.IsOf(row.Record, _id));

    /// <summary>Each zone's record of each step in a span of time. A step that one of them lacks is left out.</summary>
    public IEnumerable<StepRecord[]> Between(Timestamp? start, Timestamp? end, CancellationToken cancellation)
    {
        var others = _zones.Skip(1).Select(zone => zone.Between(start, end, fromClock: long.MinValue, cancellation));
        var rows = others
            .Prepend(OfSource(start, end, fromClock: long.MinValue, cancellation))
            .Select(ofZone => ofZone.Select(row => row.Record).Where(record => record.HasCircuitShare).GetEnumerator())
            .ToList();
        while (rows.TrueForAll(zone => zone.MoveNext()) && MoveToOneTime(rows))
            yield return [.. rows.Select(zone => zone.Current)];
    }

    public Kpis Kpis(Timestamp? start, Timestamp? end, CancellationToken cancellation)
    {
        var ledger = new CircuitLedger();
        var earlierSettings = Array.ConvertAll(_zones, zone => zone.EarlierSettings);
        StepRecord[]? before = null;
        foreach (var records in Between(start, end, cancellation))
        {
            ledger.Count(records, before, earlierSettings);
            before = records;
        }

        return ledger.ToMessage(_zones[0].Currency);
    }

    /// <summary>Moves the zones that are behind. Returns false if one runs out of steps first.</summary>
    private static bool MoveToOneTime(List<IEnumerator<StepRecord>> rows)
    {
        while (true)
        {
            var latestSeconds = rows.Max(zone => zone.Current.Time.Seconds);
            var behind = rows.FindAll(zone => zone.Current.Time.Seconds < latestSeconds);
            if (behind.Count == 0)
                return true;
            if (!behind.TrueForAll(zone => zone.MoveNext()))
                return false;
        }
    }
}
