using System.Buffers.Text;
using System.Globalization;
using System.Text;
using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace BuildingControl.Server.Zones;

/// <summary>The API of <c>zone_service.proto</c>, for gRPC and JSON alike.</summary>
internal sealed class ZoneGrpcService(ZoneRegistry zones, SideWork aside, IHostApplicationLifetime lifetime)
    : ZoneService.ZoneServiceBase
{
    private const string NoReadingToPredictFrom =
        "The zone's sensor is stuck or lost, so there is nothing to predict from. Send a step with a reading.";

    public override async Task<Zone> CreateZone(CreateZoneRequest request, ServerCallContext context)
    {
        var (message, settings) = RequestChecks.OfZone(request.ZoneId, request.Zone);
        var state = new ZoneState(message, settings);
        if (request.Model is not null)
            state.Controller.ImportModel(RequestChecks.OfModel(state.Controller, request.Model));
        var created = state.ToMessage(withPlan: false);
        await zones.CreateAsync(request.ZoneId, state);
        return created;
    }

    public override Task<Zone> GetZone(GetZoneRequest request, ServerCallContext context) =>
        zones[request.ZoneId].ReadAsync(state => state.ToMessage(withPlan: true), context.CancellationToken);

    public override async Task<ListZonesResponse> ListZones(ListZonesRequest request, ServerCallContext context)
    {
        var size = RequestChecks.PageSize(request.PageSize, usual: 100, most: 1000);
        var page = zones.After(ReadToken(request.PageToken, "zone") ?? "").Take(size + 1).ToList();
        var response = new ListZonesResponse
        {
            TotalSize = zones.Count,
            NextPageToken = page.Count > size ? WriteToken("zone", page[size - 1].Id) : "",
        };
        foreach (var zone in page.Take(size))
        {
            try
            {
                response.Zones.Add(
                    await zone.ReadAsync(state => state.ToMessage(withPlan: false), context.CancellationToken)
                );
            }
            catch (RpcException e)
            {
                // One damaged zone must not hide the others, and one deleted meanwhile is simply gone.
                if (e.StatusCode != StatusCode.NotFound)
                {
                    response.Zones.Add(
                        new Zone
                        {
                            ZoneId = zone.Id,
                            Status = new() { Fault = e.Status.Detail },
                        }
                    );
                }
            }
        }

        return response;
    }

    public override Task<Zone> UpdateZone(UpdateZoneRequest request, ServerCallContext context) =>
        ChangeZone(request.ZoneId, context, state =>
        {
            var (message, settings) = RequestChecks.OfZone(
                request.ZoneId,
                RequestChecks.Updated(state.Settings, request)
            );
            state.Reconfigure(message, settings);
        });

    public override async Task<Empty> DeleteZone(DeleteZoneRequest request, ServerCallContext context)
    {
        await zones.DeleteAsync(request.ZoneId, context.CancellationToken);
        return new();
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
                await responseStream.WriteAsync(await Step(requestStream.Current, context), CancellationToken.None);
        });

    public override Task<PredictResponse> Predict(PredictRequest request, ServerCallContext context) =>
        zones[request.ZoneId]
            .ReadAsync(
                state =>
                {
                    RequestChecks.OfPrediction(state.Controller, request);
                    if (state.Controller.Learner?.Model.HasStarted != true)
                    {
                        throw Refusal.Of(
                            StatusCode.FailedPrecondition,
                            "The zone's model has had no step yet, so there is nothing to predict from."
                        );
                    }

                    if (state.Controller.IsBlind)
                        throw Refusal.Of(StatusCode.FailedPrecondition, NoReadingToPredictFrom);
                    var temperaturesC = state.Controller.Predict(
                        [.. request.WaterFlowKgPerS.Zip(request.InletTemperatureC)],
                        request.Forecast?.ToCore()
                    );
                    return Array.TrueForAll(temperaturesC, double.IsFinite)
                        ? new PredictResponse { ZoneTemperatureC = { temperaturesC }, Accuracy = state.Accuracy() }
                        : throw Refusal.Of(
                            StatusCode.FailedPrecondition,
                            "The model is unstable for these inputs. Keep them within the zone's limits."
                        );
                },
                context.CancellationToken
            );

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
            () =>
                request.Samples.Count > 0
                    ? ZoneTraining.FromSamples(request.Samples, history.Settings, cancellation)
                    : ZoneTraining.FromHistory(history, cancellation),
            cancellation
        );
        return await ImportModel(new() { ZoneId = request.ZoneId, Model = model.ToMessage() }, context);
    }

    public override async Task<ListHistoryResponse> ListHistory(ListHistoryRequest request, ServerCallContext context)
    {
        var (size, from) = (RequestChecks.PageSize(request.PageSize, usual: 1000, most: 10_000), long.MinValue);
        if (
            ReadToken(request.PageToken, "step") is { } token
            && !long.TryParse(token, CultureInfo.InvariantCulture, out from)
        )
        {
            throw BadToken();
        }

        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, context.CancellationToken);
        var page = await aside.RunAsync(
            () =>
                history
                    .Between(request.StartTime, request.EndTime, from, context.CancellationToken)
                    .Take(size + 1)
                    .ToList(),
            context.CancellationToken
        );
        return new()
        {
            Steps = { page.Take(size).Select(step => step.Record.Explained()) },
            NextPageToken =
                page.Count > size ? WriteToken("step", page[size].Clock.ToString(CultureInfo.InvariantCulture)) : "",
        };
    }

    public override async Task<Kpis> GetKpis(GetKpisRequest request, ServerCallContext context)
    {
        if (request is { StartTime: null, EndTime: null })
            return await zones[request.ZoneId].ReadAsync(state => state.Kpis.ToMessage(), context.CancellationToken);
        var history = await ZoneHistory.OfAsync(zones, request.ZoneId, context.CancellationToken);
        return await aside.RunAsync(
            () => history.Kpis(request.StartTime, request.EndTime, context.CancellationToken).ToMessage(),
            context.CancellationToken
        );
    }

    public override Task WatchZone(
        WatchZoneRequest request,
        IServerStreamWriter<Zone> responseStream,
        ServerCallContext context
    ) => UntilShutdownAsync(context, async stopping =>
        {
            for (var hosted = zones[request.ZoneId]; ; )
            {
                var (zone, changed) = await hosted.WatchAsync(stopping);
                await responseStream.WriteAsync(zone, stopping);
                await changed.WaitAsync(stopping);
            }
        });

    public override Task<Zone> SetOverride(SetOverrideRequest request, ServerCallContext context) =>
        ChangeZone(request.ZoneId, context, state =>
            state.Controller.Override = RequestChecks.OfOverride(state.Controller, request.ManualOverride)
        );

    public override Task<Zone> ClearOverride(ClearOverrideRequest request, ServerCallContext context) =>
        ChangeZone(request.ZoneId, context, state => state.Controller.Override = null);

    private static string WriteToken(string kind, string position) =>
        Base64Url.EncodeToString(Encoding.UTF8.GetBytes($"{kind}:{position}"));

    private static string? ReadToken(string token, string kind) =>
        token.Length == 0 ? null
        : Base64Url.IsValid(token)
        && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(token)).Split(':', 2) is [var found, var position]
        && found == kind
            ? position
        : throw BadToken();

    private static RpcException BadToken() =>
        Refusal.Field("page_token", "is not one that this method returned. Leave it out to start again");

    private Task<Zone> ChangeZone(string id, ServerCallContext context, Action<ZoneState> change) =>
        zones[id]
            .ChangeAsync(
                state =>
                {
                    change(state);
                    return state.ToMessage(withPlan: false);
                },
                context.CancellationToken
            );

    /// <summary>Streams never end by themselves, and would hold up a shutdown.</summary>
    private async Task UntilShutdownAsync(ServerCallContext context, Func<CancellationToken, Task> stream)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(
            context.CancellationToken,
            lifetime.ApplicationStopping
        );
        try
        {
            await stream(either.Token);
        }
        catch (Exception e)
            when (e is OperationCanceledException or IOException
                || (e is InvalidOperationException && either.IsCancellationRequested)
            )
        {
            throw lifetime.ApplicationStopping.IsCancellationRequested
                ? Refusal.ShuttingDown()
                : Refusal.Of(StatusCode.Cancelled, "The client has gone.");
        }
    }
}
