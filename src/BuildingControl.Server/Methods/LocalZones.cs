using BuildingControl.Server.Circuits;
using BuildingControl.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Server.Methods;

/// <summary>Zones and circuits that live in this process.</summary>
internal sealed class LocalZones(ZoneRegistry zones, CircuitRegistry circuits) : IZoneHolder
{
    /// <summary>After a start, a list waits this long for the zones to be read, and then counts the rest.</summary>
    private static readonly TimeSpan LongestWaitForZones = TimeSpan.FromSeconds(3);

    private readonly SharedReads<HostedZone, (Zone Zone, Task Changed)> _watchReads = new(zone =>
        zone.WatchAsync(CancellationToken.None)
    );

    public ZoneRegistry Zones => zones;

    public CircuitRegistry Circuits => circuits;

    public IZoneStore? Store => zones.Environment.Store;

    private Silence Silence => zones.Environment.Silence;

    /// <summary>Both are registered at once, since stored circuits take over their zones before any is read.</summary>
    public static LocalZones Of(ZoneEnvironment environment, List<ZoneEntry> stored)
    {
        var zones = new ZoneRegistry(environment, stored);
        return new LocalZones(zones, new CircuitRegistry(zones, stored));
    }

    public async Task<IMessage> CallAsync(IMessage request, CancellationToken cancellation)
    {
        return request switch
        {
            StepRequest step => await zones[step.ZoneId].StepAsync(step, cancellation),
            CreateZoneRequest create => await CreateAsync(create),
            GetZoneRequest get => await Read(get.ZoneId, state => state.ToMessage(Silence, withPlan: true)),
            UpdateZoneRequest update => await Change(update.ZoneId, update.Etag, state => Update(state, update)),
            DeleteZoneRequest delete => await Done(zones.DeleteAsync(delete.ZoneId, delete.Etag, cancellation)),
            PredictRequest predict => await Read(predict.ZoneId, state => PredictFrom(state, predict)),
            GetModelRequest get => await Read(get.ZoneId, state => state.Model(whole: false)),
            ExportModelRequest export => await Read(export.ZoneId, state => state.Model(whole: true)),
            ImportModelRequest import => await zones[import.ZoneId]
                .ChangeAsync(state => Import(state, import.Model), cancellation),
            SetOverrideRequest set => await Change(set.ZoneId, set.Etag, state => Override(state, set)),
            ClearOverrideRequest clear => await Change(clear.ZoneId, clear.Etag, state =>
                state.Controller.Override = null
            ),
            StepCircuitRequest step => await circuits[step.CircuitId].StepAsync(step, cancellation),
            CreateCircuitRequest create => await CreateAsync(create, cancellation),
            GetCircuitRequest get => await circuits[get.CircuitId]
                .ReadAsync(state => state.ToMessage(Silence), cancellation),
            UpdateCircuitRequest update => await circuits[update.CircuitId].UpdateAsync(update, cancellation),
            DeleteCircuitRequest delete => await Done(circuits.DeleteAsync(delete.CircuitId, cancellation)),
            _ => throw Refusal.Unimplemented(request),
        };

        Task<IMessage> Read(string id, Func<ZoneState, IMessage> read) => zones[id].ReadAsync(read, cancellation);

        Task<Zone> Change(string id, string etag, Action<ZoneState> change) =>
            zones[id].ChangeAsync(state => ChangeIfUnchanged(state, etag, change), cancellation);
    }

    public Task<T> ReadAsync<T>(string id, Func<long, ZoneState, T> read, CancellationToken cancellation)
    {
        var zone = zones[id];
        return zone.ReadAsync(state => read(zone.Key, state), cancellation);
    }

    public Task<T> ReadCircuitAsync<T>(
        string id,
        Func<IReadOnlyDictionary<string, long>, CircuitState, T> read,
        CancellationToken cancellation
    )
    {
        var circuit = circuits[id];
        return circuit.ReadAsync(state => read(circuit.Keys, state), cancellation);
    }

    public Task<Zone> ReadWithoutPlanAsync(string id, CancellationToken cancellation) =>
        zones[id].ReadAsync(state => state.ToMessage(Silence, withPlan: false), cancellation);

    public async Task WatchAsync(string id, Func<Zone, CancellationToken, Task> show, CancellationToken stopping)
    {
        var hosted = zones[id];
        while (true)
        {
            var (zone, changed) = await _watchReads.ReadAsync(hosted, stopping);
            await show(zone, stopping);
            await changed.WaitAsync(stopping);
        }
    }

    public async Task SurveyAsync(ZoneQuery query, CancellationToken cancellation)
    {
        if (query.NeedsSummaries)
        {
            await zones
                .AllRead.WaitAsync(LongestWaitForZones, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        foreach (var (zone, summary, isSilent) in zones.Survey())
            query.Add(zone.Id, summary, isSilent);
    }

    public Task<CircuitIds> FindCircuitsAsync(string afterId, int count) =>
        Task.FromResult(new CircuitIds([.. circuits.IdsAfter(afterId).Take(count)], circuits.Count));

    private static async Task<Empty> Done(Task work)
    {
        await work;
        return new Empty();
    }

    private static void Update(ZoneState state, UpdateZoneRequest request)
    {
        var (message, settings) = RequestChecks.OfZone(request.ZoneId, ZoneUpdate.Apply(state.Settings, request));
        RequestChecks.OfUpdateInCircuit(state, settings);
        state.Reconfigure(message, settings);
    }

    private static Model Import(ZoneState state, Model model)
    {
        state.Controller.ImportModel(RequestChecks.OfModel(state.Controller, model));
        return state.Model(whole: false);
    }

    private static void Override(ZoneState state, SetOverrideRequest request) =>
        state.Controller.Override = RequestChecks.OfOverride(state.Controller, request.ManualOverride);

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

    private async Task<Zone> CreateAsync(CreateZoneRequest request)
    {
        var given = RequestChecks.KnownFieldsOf(request.Zone, Zone.Parser);
        var (message, settings) = RequestChecks.OfZone(request.ZoneId, given);
        var state = new ZoneState(message, settings);
        if (request.Model is not null)
            Import(state, request.Model);

        var created = state.ToMessage(Silence, withPlan: false);
        await zones.CreateAsync(request.ZoneId, state);
        return created;
    }

    private async Task<Circuit> CreateAsync(CreateCircuitRequest request, CancellationToken cancellation)
    {
        var given = RequestChecks.KnownFieldsOf(request.Circuit, Circuit.Parser);
        var (message, settings) = CircuitChecks.OfCircuit(request.CircuitId, given);
        await circuits.CreateAsync(message, settings, cancellation);
        return await circuits[request.CircuitId].ReadAsync(state => state.ToMessage(Silence), cancellation);
    }

    private Zone ChangeIfUnchanged(ZoneState state, string etag, Action<ZoneState> change)
    {
        RequestChecks.OfEtag(state, etag);
        change(state);
        return state.ToMessage(Silence, withPlan: false);
    }
}
