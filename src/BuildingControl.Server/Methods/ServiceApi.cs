using BuildingControl.Server.Requests;
using BuildingControl.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Logging.Abstractions;

namespace BuildingControl.Server.Methods;

/// <summary>
/// The whole API. Here is what needs no more than a look at a zone: lists, streams and history. The calls that take a
/// zone's turn are left to whoever holds it.
/// </summary>
internal sealed class ServiceApi(
    IZoneHolder zones,
    IApi? simulations,
    Silence silence,
    SideWork aside,
    CancellationToken shutdown
) : IApi
{
    private readonly CircuitPast _circuitPast = new(zones, aside);

    /// <summary>A service for one process's own runs. It has no port, store or log, and nothing to stop.</summary>
    public static ServiceAddress InThisProcess()
    {
        var options = new ServerOptions
        {
            IsEmbedded = true,
            SilentAfterSteps = 0,
            MaxZones = int.MaxValue,
        };
        var silence = new Silence(options, TimeProvider.System);
        var environment = new ZoneEnvironment(options, Store: null, silence, Metrics: null, NullLogger.Instance);
        var zones = LocalZones.Of(environment, stored: []);
        return ServiceAddress.Of(new ServiceApi(zones, simulations: null, silence, new SideWork(), shutdown: default));
    }

    public async Task<IMessage> CallAsync(IMessage request, CancellationToken cancellation)
    {
        RequestLimits.Check(request);
        return request switch
        {
            StepRequest => await zones.CallAsync(request, cancellation),
            ListZonesRequest list => await ZoneListing.ListAsync(list, silence, zones, cancellation),
            ListCircuitsRequest list => await CircuitListing.ListAsync(list, zones, cancellation),
            TrainModelRequest train => await TrainModelAsync(train, cancellation),
            ListHistoryRequest list => await ListHistoryAsync(list, cancellation),
            GetKpisRequest get => await GetKpisAsync(get, cancellation),
            ListAlarmsRequest list => await ListAlarmsAsync(list, cancellation),
            GetSavingEstimateRequest get => await GetSavingEstimateAsync(get, cancellation),
            ListCircuitHistoryRequest list => await _circuitPast.ListAsync(list, cancellation),
            GetCircuitKpisRequest get => await _circuitPast.GetKpisAsync(get, cancellation),
            GetCircuitSavingEstimateRequest get => await _circuitPast.GetSavingAsync(get, cancellation),
            _ => await HolderOf(request).CallAsync(request, cancellation),
        };
    }

    public Task WatchAsync(
        WatchZoneRequest request,
        Func<Zone, CancellationToken, Task> show,
        CancellationToken cancellation
    )
    {
        RequestLimits.Check(request);
        return UntilShutdownAsync(stopping => zones.WatchAsync(request.ZoneId, show, stopping), cancellation);
    }

    /// <summary>Streams never end by themselves, and would hold up a shutdown.</summary>
    public async Task UntilShutdownAsync(Func<CancellationToken, Task> stream, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, shutdown);
        try
        {
            await stream(either.Token);
        }
        catch (Exception e) when (IsCutOff(e, either))
        {
            if (shutdown.IsCancellationRequested)
                throw Refusal.ShuttingDown();
            throw Refusal.Of(StatusCode.Cancelled, "The client has gone.");
        }
    }

    private static bool IsCutOff(Exception e, CancellationTokenSource stopping) =>
        e is OperationCanceledException or (IOException and not Google.Protobuf.InvalidProtocolBufferException)
        || (e is InvalidOperationException && stopping.IsCancellationRequested);

    private IApi HolderOf(IMessage request)
    {
        var isSimulation = Rpcs.Of(request).Service == SimulationService.Descriptor;
        return isSimulation ? simulations ?? throw Refusal.Unimplemented(request) : zones;
    }

    private async Task<IMessage> TrainModelAsync(TrainModelRequest request, CancellationToken cancellation)
    {
        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);
        var model = await aside.RunAsync(
            () => ZoneTraining.Train(request.Samples, history, cancellation),
            cancellation
        );
        var import = new ImportModelRequest { ZoneId = request.ZoneId, Model = model.ToMessage() };
        return await zones.CallAsync(import, cancellation);
    }

    private async Task<ListHistoryResponse> ListHistoryAsync(ListHistoryRequest request, CancellationToken cancellation)
    {
        var size = Paging.StepsPerPage(request.PageSize);
        var fromClock = Paging.ReadClock(request.PageToken);
        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);

        // One step more than fits shows whether there is a next page, and where it starts.
        var page = await aside.RunAsync(
            () => history.Between(request.StartTime, request.EndTime, fromClock, cancellation).Take(size + 1).ToList(),
            cancellation
        );
        return new ListHistoryResponse
        {
            Steps = { page.Take(size).Select(step => step.Record.Explained(history.Settings)) },
            NextPageToken = page.Count > size ? Paging.TokenFromClock(page[size].Clock) : "",
        };
    }

    private async Task<Kpis> GetKpisAsync(GetKpisRequest request, CancellationToken cancellation)
    {
        if (request is { StartTime: null, EndTime: null })
        {
            return await zones.ReadAsync(
                request.ZoneId,
                (_, state) => state.Kpis.ToMessage(state.Settings.Currency),
                cancellation
            );
        }

        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);
        return await aside.RunAsync(
            () => history.Kpis(request.StartTime, request.EndTime, cancellation).ToMessage(history.Currency),
            cancellation
        );
    }

    private async Task<ListAlarmsResponse> ListAlarmsAsync(ListAlarmsRequest request, CancellationToken cancellation)
    {
        var size = Paging.ZonesPerPage(request.PageSize);
        var beforeNumber = Paging.ReadAlarmNumber(request.PageToken);
        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);
        var alarms = await aside.RunAsync(
            () => AlarmHistory.Of(history.From(fromClock: long.MinValue, cancellation), silence, history.Settings),
            cancellation
        );

        var zone = await zones.ReadWithoutPlanAsync(request.ZoneId, cancellation);
        alarms.AddPresent(zone.Status.Alarms);
        return alarms.Page(beforeNumber, size);
    }

    private async Task<SavingEstimate> GetSavingEstimateAsync(
        GetSavingEstimateRequest request,
        CancellationToken cancellation
    )
    {
        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);
        ZoneHistory.CheckSpan(request.StartTime, request.EndTime);
        var runInFrom = SavingReport.RunInFrom(request.StartTime);
        var rows = history.Between(runInFrom, request.EndTime, fromClock: long.MinValue, cancellation);
        var records = rows.Select(row => new[] { row.Record });
        var saving = await zones.ReadAsync(request.ZoneId, (_, state) => new SavingReport(state), cancellation);
        return await aside.RunAsync(() => saving.Estimate(records, request.StartTime), cancellation);
    }
}
