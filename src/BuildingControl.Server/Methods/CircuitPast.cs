using BuildingControl.Server.Circuits;
using BuildingControl.V1;

namespace BuildingControl.Server.Methods;

/// <summary>Answers the calls about a circuit's past, beside the circuit.</summary>
internal sealed class CircuitPast(IZoneHolder zones, SideWork aside)
{
    public async Task<ListCircuitHistoryResponse> ListAsync(
        ListCircuitHistoryRequest request,
        CancellationToken cancellation
    )
    {
        var size = Paging.StepsPerPage(request.PageSize);
        var fromClock = Paging.ReadClock(request.PageToken);
        var history = await HistoryOfAsync(request.CircuitId, cancellation);

        // One step more than fits shows whether there is a next page, and where it starts.
        var page = await aside.RunAsync(
            () => history.OfSource(request.StartTime, request.EndTime, fromClock, cancellation).Take(size + 1).ToList(),
            cancellation
        );
        return new ListCircuitHistoryResponse
        {
            Steps = { page.Take(size).Select(row => CircuitRecords.ToCircuitStep([row.Record])) },
            NextPageToken = page.Count > size ? Paging.TokenFromClock(page[size].Clock) : "",
        };
    }

    public async Task<Kpis> GetKpisAsync(GetCircuitKpisRequest request, CancellationToken cancellation)
    {
        if (request is { StartTime: null, EndTime: null })
        {
            return await zones.ReadCircuitAsync(
                request.CircuitId,
                (_, state) => state.Ledger.ToMessage(state.Zones[0].Settings.Currency),
                cancellation
            );
        }

        var history = await HistoryOfAsync(request.CircuitId, cancellation);
        return await aside.RunAsync(() => history.Kpis(request.StartTime, request.EndTime, cancellation), cancellation);
    }

    public async Task<SavingEstimate> GetSavingAsync(
        GetCircuitSavingEstimateRequest request,
        CancellationToken cancellation
    )
    {
        ZoneHistory.CheckSpan(request.StartTime, request.EndTime);
        var (history, saving) = await zones.ReadCircuitAsync(
            request.CircuitId,
            (keys, state) =>
                (new CircuitHistory(zones.Store, keys, state), new SavingReport(state.Controller, state.Zones)),
            cancellation
        );
        var records = history.Between(SavingReport.RunInFrom(request.StartTime), request.EndTime, cancellation);
        return await aside.RunAsync(() => saving.Estimate(records, request.StartTime), cancellation);
    }

    private Task<CircuitHistory> HistoryOfAsync(string id, CancellationToken cancellation) =>
        zones.ReadCircuitAsync(id, (keys, state) => new CircuitHistory(zones.Store, keys, state), cancellation);
}
