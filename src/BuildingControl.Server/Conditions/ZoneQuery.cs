using BuildingControl.V1;

namespace BuildingControl.Server.Conditions;

/// <summary>
/// Searches, filters and orders zones in one pass. It keeps only the first few, so that a page of many thousands costs
/// neither a sort nor their copy.
/// </summary>
internal sealed class ZoneQuery
{
    private readonly ListZonesRequest _request;
    private readonly ZoneSearch _search;
    private readonly ListPlace? _after;
    private readonly int _wanted;
    private readonly Comparer<ListPlace> _order;

    /// <summary>The first zones so far, with the last of them on top.</summary>
    private readonly PriorityQueue<ListPlace, ListPlace> _first;

    /// <param name="request">What to list.</param>
    /// <param name="after">The place after which the page starts, or null for the first page.</param>
    /// <param name="wanted">How many zones to keep.</param>
    public ZoneQuery(ListZonesRequest request, ListPlace? after, int wanted)
    {
        List<Violation>? found = null;
        if (!Enum.IsDefined(request.Filter))
            Violation.AddTo(ref found, "filter", "is not one that this release knows. See ZoneFilter");
        if (!Enum.IsDefined(request.Order))
            Violation.AddTo(ref found, "order", "is not one that this release knows. See ZoneOrder");
        Refusal.ThrowIfAny(found);

        _request = request;
        _search = new ZoneSearch(request.Search);
        _after = after;
        _wanted = wanted;
        _order = Comparer<ListPlace>.Create((a, b) => ListPlace.Compare(a, b, request.Reverse));
        _first = new(Comparer<ListPlace>.Create((a, b) => _order.Compare(b, a)));
    }

    /// <summary>Whether the answer depends on more than the zones' ids.</summary>
    public bool NeedsSummaries =>
        !_search.IsEmpty || _request.Filter != ZoneFilter.Unspecified || _request.Order != ZoneOrder.Unspecified;

    public ZoneCounts Counts { get; } = new();

    /// <summary>The zones that pass, on all pages.</summary>
    public int Matches { get; private set; }

    public List<ListPlace> First => [.. _first.UnorderedItems.Select(item => item.Element).Order(_order)];

    public void Add(string id, in ZoneSummary zone, bool isSilent)
    {
        if (zone.IsUnread)
            Counts.Unread++;
        if (!_search.Finds(id, zone.DisplayName ?? ""))
            return;

        Count(zone, isSilent);
        if (!Passes(_request.Filter, zone, isSilent))
            return;

        Matches++;
        var place = PlaceOf(id, zone, isSilent);
        if (_after is { } after && _order.Compare(place, after) <= 0)
            return;

        if (_first.Count < _wanted)
            _first.Enqueue(place, place);
        else
            _first.EnqueueDequeue(place, place);
    }

    private static bool Passes(ZoneFilter filter, in ZoneSummary zone, bool isSilent) =>
        filter switch
        {
            ZoneFilter.Attention => zone.ConditionIf(isSilent) is >= Condition.Damaged and <= Condition.Degraded,
            ZoneFilter.Alarm => isSilent || zone.Last is { HasAlarm: true },
            ZoneFilter.Silent => isSilent,
            ZoneFilter.Cold => zone.IsCold,
            ZoneFilter.Overridden => zone.IsOverridden,
            _ => true,
        };

    private static int OneIfPasses(ZoneFilter filter, in ZoneSummary zone, bool isSilent) =>
        Passes(filter, zone, isSilent) ? 1 : 0;

    private void Count(in ZoneSummary zone, bool isSilent)
    {
        Counts.All++;
        Counts.Attention += OneIfPasses(ZoneFilter.Attention, zone, isSilent);
        Counts.Alarm += OneIfPasses(ZoneFilter.Alarm, zone, isSilent);
        Counts.Silent += OneIfPasses(ZoneFilter.Silent, zone, isSilent);
        Counts.Cold += OneIfPasses(ZoneFilter.Cold, zone, isSilent);
        Counts.Overridden += OneIfPasses(ZoneFilter.Overridden, zone, isSilent);
    }

    private ListPlace PlaceOf(string id, in ZoneSummary zone, bool isSilent)
    {
        var byName = new ListPlace(id) { Name = zone.DisplayName is { Length: > 0 } name ? name : id };
        return _request.Order switch
        {
            ZoneOrder.Condition => ByCondition(byName, zone, isSilent),
            ZoneOrder.Name => byName,
            ZoneOrder.Temperature => byName with { Major = zone.Last?.ZoneC },
            ZoneOrder.Margin => byName with { Major = zone.MarginK },
            ZoneOrder.Mode => byName with { Major = (int?)zone.Last?.Mode },
            ZoneOrder.LastStep => byName with { Major = zone.Last?.ReceivedUnixSeconds },
            _ => new ListPlace(id),
        };
    }

    /// <summary>Zones within their band tie, so that they do not swap places with every step.</summary>
    private static ListPlace ByCondition(ListPlace byName, in ZoneSummary zone, bool isSilent) =>
        byName with
        {
            Major = zone.IsUnread ? null : (int)zone.ConditionIf(isSilent),
            Minor = zone.IsCold ? zone.MarginK ?? 0 : 0,
        };
}
