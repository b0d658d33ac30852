using BuildingControl.Api.Messages;
using BuildingControl.Server.Conditions;
using BuildingControl.V1;
using Grpc.Core;

namespace BuildingControl.Server.Zones;

/// <summary>Answers <c>ListZones</c>. It chooses the page at a glance, and waits only for the zones on it.</summary>
internal static class ZoneListing
{
    public static async Task<ListZonesResponse> ListAsync(
        ListZonesRequest request,
        Silence silence,
        Func<ZoneQuery, Task> survey,
        Func<string, Task<Zone>> read
    )
    {
        // One zone more than fits shows whether there is a next page.
        var size = Paging.ZonesPerPage(request.PageSize);
        var query = new ZoneQuery(request, Paging.ReadZonePlace(request), wanted: size + 1);
        await survey(query);

        var page = query.First;
        var reads = page.Take(size).Select(place => ReadAsync(place.Id, read));
        return new ListZonesResponse
        {
            Zones = { (await Task.WhenAll(reads)).OfType<Zone>() },
            NextPageToken = page.Count > size ? Paging.TokenAfterZone(request, page[size - 1]) : "",
            TotalSize = query.Matches,
            Counts = query.Counts,
            ReadTime = StepMessages.ToTimestamp(silence.NowUnixSeconds),
        };
    }

    /// <summary>A zone that cannot be read must not hide the others, and one deleted meanwhile is gone.</summary>
    private static async Task<Zone?> ReadAsync(string id, Func<string, Task<Zone>> read)
    {
        try
        {
            return await read(id);
        }
        catch (RpcException e)
        {
            var condition = e.StatusCode == StatusCode.Unavailable ? Condition.Unspecified : Condition.Damaged;
            var status = new ZoneStatus { Fault = e.Status.Detail, Condition = condition };
            return e.StatusCode == StatusCode.NotFound ? null : new Zone { ZoneId = id, Status = status };
        }
    }
}
