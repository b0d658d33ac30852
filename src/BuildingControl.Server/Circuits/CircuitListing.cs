using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Grpc.Core;

namespace BuildingControl.Server.Circuits;

/// <summary>Some circuits' ids in their order, and how many circuits there are in all.</summary>
internal readonly record struct CircuitIds(List<string> Ids, int Total);

/// <summary>Answers <c>ListCircuits</c>.</summary>
internal static class CircuitListing
{
    /// <param name="request">What to list.</param>
    /// <param name="find">Finds the ids after one, up to a count.</param>
    /// <param name="read">Reads a circuit by its id.</param>
    public static async Task<ListCircuitsResponse> ListAsync(
        ListCircuitsRequest request,
        Func<string, int, Task<CircuitIds>> find,
        Func<string, Task<Circuit>> read
    )
    {
        // One circuit more than fits shows whether there is a next page.
        var size = Paging.ZonesPerPage(request.PageSize);
        var (page, total) = await find(Paging.ReadCircuitId(request.PageToken), size + 1);
        var reads = page.Take(size).Select(id => ReadAsync(id, read));
        return new ListCircuitsResponse
        {
            Circuits = { (await Task.WhenAll(reads)).OfType<Circuit>() },
            TotalSize = total,
            NextPageToken = page.Count > size ? Paging.TokenAfterCircuit(page[size - 1]) : "",
        };
    }

    /// <summary>One damaged circuit must not hide the others, and one deleted meanwhile is simply gone.</summary>
    private static async Task<Circuit?> ReadAsync(string id, Func<string, Task<Circuit>> read)
    {
        try
        {
            return await read(id);
        }
        catch (RpcException e)
        {
            var status = new CircuitStatus { Fault = e.Status.Detail };
            return e.StatusCode == StatusCode.NotFound ? null : new Circuit { CircuitId = id, Status = status };
        }
    }
}
