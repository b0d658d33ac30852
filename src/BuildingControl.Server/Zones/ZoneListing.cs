using BuildingControl.Api.Messages;
using BuildingControl.Server.Conditions;
using BuildingControl.V1;
using Grpc.Core;

namespace BuildingControl.Server.Zones;

/// <summary>Answers <c>ListZones</c>. It chooses the page at a glance, and waits only for the zones on it.</summary>
internal static class ZoneListing
{
    /// <summary>After a start, a list waits this long for the zones to be read, and then counts the rest.</summary>
    private static readonly TimeSpan LongestWaitForZones = TimeSpan.FromSeconds(3);

    public static async Task<ListZonesResponse> ListAsync(
        ZoneRegistry zones,
        ListZonesRequest request,
        CancellationToken cancellation
    )
    {
        // One zone more than fits shows whether there is a next page.
        var size = Paging.ZonesPerPage(request.PageSize);
        var query = new ZoneQuery(request, Paging.ReadZonePlace(request), wanted: size + 1);
        if (query.NeedsGlances)
        {
            await zones
                .AllRead.WaitAsync(LongestWaitForZones, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        foreach (var (zone, glance, isSilent) in zones.Survey())
            query.Add(zone.Id, glance, isSilent);

        var silence = zones.Environment.Silence;
        var page = query.First;
        var reads = page.Take(size).Select(place => ReadAsync(zones.Find(place.Id), silence, cancellation));
        return new ListZonesResponse
        {
            Zones = { (await Task.WhenAll(reads)).OfType<Zone>() },
            NextPageToken = page.Count > size ? Paging.TokenAfterZone(request, page[size - 1]) : "",
            TotalSize = query.Matches,
            Counts = query.Counts,
            ReadTime = StepMessages.ToTimestamp(silence.NowUnixSeconds),
        };
    }

    /// <summary>One damaged zone must not hide the others, and one deleted meanwhile is simply gone.</summary>
    private static async Task<Zone?> ReadAsync(HostedZone? hosted, Silence silence, CancellationToken cancellation)
    {
        if (hosted is null)
            return null;

        try
        {
            return await hosted.ReadAsync(state => state.ToMessage(silence, withPlan: false), cancellation);
        }
        catch (RpcException e)
        {
            var status = new ZoneStatus { Fault = e.Status.Detail, Condition = Condition.Damaged };
            return e.StatusCode == StatusCode.NotFound ? null : new Zone { ZoneId = hosted.Id, Status = status };
        }
    }
}
