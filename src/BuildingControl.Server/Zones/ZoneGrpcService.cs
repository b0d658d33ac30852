using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.Server.Conditions;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Server.Zones;

/// <summary>The API of <c>zone_service.proto</c>, for gRPC and JSON alike.</summary>
internal sealed class ZoneGrpcService(ZoneRegistry zones, Silence silence, SideWork aside, CancellationToken shutdown)
    : ZoneService.ZoneServiceBase
{
    public override async Task<Zone> CreateZone(CreateZoneRequest request, ServerCallContext context)
    {
        var (message, settings) = RequestChecks.OfZone(request.ZoneId, request.Zone);
        var state = new ZoneState(message, settings);
        if (request.Model is not null)
            state.Controller.ImportModel(RequestChecks.OfModel(state.Controller, request.Model));
        var created = state.ToMessage(silence, withPlan: false);
        await zones.CreateAsync(request.ZoneId, state);
        return created;
    }

    public override Task<Zone> GetZone(GetZoneRequest request, ServerCallContext context) =>
        zones[request.ZoneId].ReadAsync(state => state.ToMessage(silence, withPlan: true), context.CancellationToken);

    public override Task<ListZonesResponse> ListZones(ListZonesRequest request, ServerCallContext context) =>
        ZoneListing.ListAsync(zones, request, context.CancellationToken);

    public override Task<Zone> UpdateZone(UpdateZoneRequest request, ServerCallContext context) =>
        ChangeZone(request.ZoneId, request.Etag, context, state =>
        {
            var updated = ZoneUpdate.Apply(state.Settings, request);
            var (message, settings) = RequestChecks.OfZone(request.ZoneId, updated);
            RequestChecks.OfUpdateInCircuit(state, settings);
            state.Reconfigure(message, settings);
        });

    public override async Task<Empty> DeleteZone(DeleteZoneRequest request, ServerCallContext context)
    {
        await zones.DeleteAsync(request.ZoneId, request.Etag, context.CancellationToken);
        return new Empty();
    }

    public override Task<StepResponse> Step(StepRequest request, ServerCallContext context) =>
        zones[request.ZoneId].StepAsync(request, context.CancellationToken);

    public override Task StreamSteps(
        IAsyncStreamReader<StepRequest> requestStream,
        IServerStreamWriter<StepResponse> responseStream,
        ServerCallContext context
    ) => UntilShutdownAsync(context, async stopping =>
        {
            // Cancelling a read would abort the call instead of ending it with a status, so the wait is left instead.
            while (await requestStream.MoveNext(CancellationToken.None).WaitAsync(stopping))
            {
                var answer = await Step(requestStream.Current, context);
                await responseStream.WriteAsync(answer, CancellationToken.None);
            }
        });

    public override Task<PredictResponse> Predict(PredictRequest request, ServerCallContext context) =>
        zones[request.ZoneId].ReadAsync(state => PredictFrom(state, request), context.CancellationToken);

    public override Task<Model> GetModel(GetModelRequest request, ServerCallContext context) =>
        zones[request.ZoneId].ReadAsync(state => state.Model(whole: false), context.CancellationToken);

    public override Task<Model> ExportModel(ExportModelRequest request, ServerCallContext context) =>
        zones[request.ZoneId].ReadAsync(state => state.Model(whole: true), context.CancellationToken);

    public override Task<Model> ImportModel(ImportModelRequest request, ServerCallContext context) =>
        zones[request.ZoneId]
            .ChangeAsync(
                state =>
                {
                    state.Controller.ImportModel(RequestChecks.OfModel(state.Controller, request.Model));
                    return state.Model(whole: false);
                },
                context.CancellationToken
            );

    public override async Task<Model> TrainModel(TrainModelRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);
        var model = await aside.RunAsync(
            () => ZoneTraining.Train(request.Samples, history, cancellation),
            cancellation
        );
        var import = new ImportModelRequest { ZoneId = request.ZoneId, Model = model.ToMessage() };
        return await ImportModel(import, context);
    }

    public override async Task<ListHistoryResponse> ListHistory(ListHistoryRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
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
            Steps = { page.Take(size).Select(step => step.Record.Explained()) },
            NextPageToken = page.Count > size ? Paging.TokenFromClock(page[size].Clock) : "",
        };
    }

    public override async Task<Kpis> GetKpis(GetKpisRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        if (request is { StartTime: null, EndTime: null })
            return await zones[request.ZoneId].ReadAsync(state => state.Kpis.ToMessage(), cancellation);

        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);
        return await aside.RunAsync(
            () => history.Kpis(request.StartTime, request.EndTime, cancellation).ToMessage(),
            cancellation
        );
    }

    public override async Task<ListAlarmsResponse> ListAlarms(ListAlarmsRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var size = Paging.ZonesPerPage(request.PageSize);
        var beforeNumber = Paging.ReadAlarmNumber(request.PageToken);
        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);
        var alarms = await aside.RunAsync(
            () => AlarmHistory.Of(history.From(fromClock: long.MinValue, cancellation), silence, history.Settings),
            cancellation
        );

        var zone = await GetZone(new GetZoneRequest { ZoneId = request.ZoneId }, context);
        alarms.AddPresent(zone.Status.Alarms);
        return alarms.Page(beforeNumber, size);
    }

    public override async Task<SavingEstimate> GetSavingEstimate(
        GetSavingEstimateRequest request,
        ServerCallContext context
    )
    {
        var cancellation = context.CancellationToken;
        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, cancellation);
        var rows = history.Between(request.StartTime, request.EndTime, fromClock: long.MinValue, cancellation);
        var saving = await zones[request.ZoneId].ReadAsync(state => new ZoneSaving(state), cancellation);
        return await aside.RunAsync(() => saving.Estimate(rows), cancellation);
    }

    public override Task WatchZone(
        WatchZoneRequest request,
        IServerStreamWriter<Zone> responseStream,
        ServerCallContext context
    ) => UntilShutdownAsync(context, async stopping =>
        {
            var hosted = zones[request.ZoneId];
            while (true)
            {
                var (zone, changed) = await hosted.WatchAsync(stopping);
                await responseStream.WriteAsync(zone, stopping);
                await changed.WaitAsync(stopping);
            }
        });

    public override Task<Zone> SetOverride(SetOverrideRequest request, ServerCallContext context) =>
        ChangeZone(request.ZoneId, request.Etag, context, state =>
            state.Controller.Override = RequestChecks.OfOverride(state.Controller, request.ManualOverride)
        );

    public override Task<Zone> ClearOverride(ClearOverrideRequest request, ServerCallContext context) =>
        ChangeZone(request.ZoneId, request.Etag, context, state => state.Controller.Override = null);

    private static PredictResponse PredictFrom(ZoneState state, PredictRequest request)
    {
        var controller = state.Controller;
        RequestChecks.OfPrediction(controller, request);
        if (controller.Learner?.Model.HasStarted != true)
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                "The zone's model has had no step yet, so there is nothing to predict from."
            );
        }

        if (controller.IsBlind)
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                "The zone's sensor is stuck or lost, so there is nothing to predict from. Send a step with a reading."
            );
        }

        var commands = request.WaterFlowKgPerS.Zip(request.InletTemperatureC);
        var temperaturesC = controller.Predict([.. commands], request.Forecast?.ToCore());
        if (!Array.TrueForAll(temperaturesC, double.IsFinite))
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                "The model is unstable for these inputs. Keep them within the zone's limits."
            );
        }

        return new PredictResponse { ZoneTemperatureC = { temperaturesC }, Accuracy = state.Accuracy() };
    }

    private static bool IsCutOff(Exception e, CancellationTokenSource stopping) =>
        e is OperationCanceledException or (IOException and not Google.Protobuf.InvalidProtocolBufferException)
        || (e is InvalidOperationException && stopping.IsCancellationRequested);

    private Task<Zone> ChangeZone(string id, string etag, ServerCallContext context, Action<ZoneState> change) =>
        zones[id]
            .ChangeAsync(
                state =>
                {
                    RequestChecks.OfEtag(state, etag);
                    change(state);
                    return state.ToMessage(silence, withPlan: false);
                },
                context.CancellationToken
            );

    /// <summary>Streams never end by themselves, and would hold up a shutdown.</summary>
    private async Task UntilShutdownAsync(ServerCallContext context, Func<CancellationToken, Task> stream)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, shutdown);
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
}
