using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Grpc.Core;

namespace BuildingControl.Server.Circuits;

/// <summary>
/// One circuit in the service, and the one writer of its zones. Like a <see cref="HostedZone"/> it takes one call at a
/// time and is never ahead of the store. A call that needs both takes the zone's turn before the circuit's.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphore's wait handle is never used, so there is nothing to release."
)]
internal sealed class HostedCircuit(
    string id,
    IEnumerable<HostedZone> zones,
    CircuitState? loaded,
    ZoneEnvironment environment
) : IZoneKeeper
{
    private readonly SemaphoreSlim _turn = new(initialCount: 1, maxCount: 1);
    private readonly Dictionary<string, HostedZone> _zones = zones.ToDictionary(zone => zone.Id);
    private CircuitState? _state = loaded;
    private bool _deleted;

    public string Id => id;

    public IReadOnlyCollection<HostedZone> Zones => _zones.Values;

    public Dictionary<string, long> Keys => Zones.ToDictionary(zone => zone.Id, zone => zone.Key);

    public static RpcException NotFound(string id) =>
        Refusal.Field(
            "circuit_id",
            $"is \"{Spelling.Shorten(id)}\", but there is no such circuit. Create it first",
            StatusCode.NotFound
        );

    public Task<T> WithZoneAsync<T>(
        string zoneId,
        Func<ZoneState, ValueTask<T>> work,
        CancellationToken cancellation
    ) => InTurnAsync(state => work(ZoneOf(state, zoneId)), cancellation);

    public async ValueTask<T> ChangeZoneAsync<T>(ZoneState zone, Func<ZoneState, T> change)
    {
        var before = zone.OwnSettings;
        var result = change(zone);
        if (!ReferenceEquals(before, zone.OwnSettings))
            _state!.ShareSettings();

        await SaveAsync(_state!, reports: null);
        return result;
    }

    public Task<T> ReadAsync<T>(Func<CircuitState, T> read, CancellationToken cancellation) =>
        InTurnAsync(state => new ValueTask<T>(read(state)), cancellation);

    public Task<V1.Circuit> UpdateAsync(V1.UpdateCircuitRequest request, CancellationToken cancellation) =>
        InTurnAsync(
            async state =>
            {
                var (message, settings) = CircuitChecks.OfUpdate(state.Settings, request);
                CircuitChecks.OfSource(settings, state.Zones.Select(zone => zone.OwnSettings));
                state.Reconfigure(message, settings);
                await SaveAsync(state, reports: null);
                return state.ToMessage(environment.Silence);
            },
            cancellation
        );

    public Task<V1.StepCircuitResponse> StepAsync(V1.StepCircuitRequest request, CancellationToken cancellation) =>
        InTurnAsync(state => StepAsync(state, request), cancellation);

    /// <summary>Stores a new circuit, and takes over its zones. The caller holds them.</summary>
    /// <exception cref="StoreException">Nothing has changed.</exception>
    public async Task CreateAsync()
    {
        try
        {
            await SaveAsync(_state!, reports: null);
        }
        catch (StoreException)
        {
            HandBack(state: null);
            throw;
        }

        foreach (var zone in Zones)
            zone.HandOver(this, state: null);
    }

    /// <summary>Hands the zones back, which the caller holds. It works on a circuit that cannot be read, too.</summary>
    /// <exception cref="StoreException">Nothing has changed.</exception>
    public async Task DeleteAsync(CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            if (_deleted)
                throw NotFound(id);

            var state = await TryLoadAsync();
            _state = null;
            state?.Dissolve();
            if (environment.Store is { } store)
            {
                var writes = state is null ? WritesOfDamaged() : WritesOf(state, reports: null, withSnapshots: true);
                await store.DeleteCircuitAsync(id, writes);
                RaiseRevisions();
            }

            _deleted = true;
            HandBack(state);
        }
        finally
        {
            _turn.Release();
        }
    }

    private static ZoneState ZoneOf(CircuitState state, string zoneId) =>
        state.Zones[state.Settings.ZoneIds.IndexOf(zoneId)];

    private static V1.StepCircuitResponse Answer(
        CircuitState state,
        IReadOnlyList<V1.StepRecord> records,
        List<CheckedReport> reports,
        bool withPlans
    )
    {
        var response = CircuitRecords.AnswerOf(records);
        foreach (var (i, zone) in state.Zones.Index())
        {
            var leftOut = records[i].Answer.LeftOut.Select(value => $"{value.Field} {value.Description}.");
            response.Zones.Add(
                new V1.ZoneAnswer
                {
                    ZoneId = zone.Settings.ZoneId,
                    Answer = zone.Answer(records[i], withPlans),
                    Problems = { leftOut, reports[i].Problems },
                }
            );
        }

        response.ValidUntil = response.Zones[0].Answer.ValidUntil;
        return response;
    }

    /// <summary>An earlier release did not record the source, and so tells nothing against a repeat.</summary>
    private static bool RepeatsSource(V1.CircuitRecord sent, V1.CircuitRecord? past) =>
        past is null || (sent.Shared.Equals(past.Shared) && sent.SentSourceState == past.SentSourceState);

    private HostedZone HostOf(ZoneState zone) => _zones[zone.Settings.ZoneId];

    private void HandBack(CircuitState? state)
    {
        foreach (var zone in Zones)
            zone.HandOver(circuit: null, state is null ? null : ZoneOf(state, zone.Id));
    }

    private void RaiseRevisions()
    {
        foreach (var zone in Zones)
            zone.Revision++;
    }

    private async ValueTask<CircuitState> LoadAsync()
    {
        _state ??= await CircuitState.LoadAsync(environment.Store!, id, Keys);
        return _state;
    }

    private async ValueTask<CircuitState?> TryLoadAsync()
    {
        try
        {
            return await LoadAsync();
        }
        catch (StoreException e) when (e.Fault == StoreFault.Damaged)
        {
            return null;
        }
    }

    private async ValueTask<V1.StepCircuitResponse> StepAsync(CircuitState state, V1.StepCircuitRequest request)
    {
        // 1. Check the values.
        var started = Stopwatch.GetTimestamp();
        var reports = CircuitReports.Read(state, request);
        var source = CircuitReports.ReadSource(state, request);
        var time = request.Time.Seconds;
        var first = state.Zones[0];

        // 2. Check the time. A repeat gets the answer that it got before.
        List<PastStep?> earlier = [];
        foreach (var zone in state.Zones)
            earlier.Add(await HostOf(zone).Order.FindEarlierAsync(zone, time, request.RestartClock));

        var zonesRepeat = state.Steps > 0 && earlier.Zip(reports, IsRepeat).All(isRepeat => isRepeat);
        if (zonesRepeat && RepeatsSource(source, earlier[0]!.Value.Record.Circuit))
        {
            var withPlans = request.IncludePlan && time == first.Clock.Time;
            return Answer(state, earlier.ConvertAll(step => step!.Value.Record), reports, withPlans);
        }

        // Until the circuit's first step, each zone has the clock that it came with.
        var restart =
            state.Steps == 0
                ? request.RestartClock
                : HostOf(first).Order.Admit(first, time, request.RestartClock, conflicts: earlier[0] is not null);

        // 3. Learn and decide.
        var before = state.Zones.Select(zone => zone.ZoneSummary.Last).ToList();
        var inputs = reports.Zip(state.Zones, (report, zone) =>
            new ZoneInput(report.Step.Measurement, report.Step.Forecast, restart || !zone.Clock.Follows(time))
        );
        var now = environment.Silence.NowUnixSeconds;
        var receipts = reports.ConvertAll(report => new Receipt(report.Step.Stored.Checksum, now, report.Step.LeftOut));
        var records = state.Apply(time, [.. inputs], source, receipts);
        var response = Answer(state, records, reports, request.IncludePlan);
        var computeTimeEach = Stopwatch.GetElapsedTime(started) / reports.Count;

        // 4. Store, and only then answer.
        await SaveAsync(state, reports);
        foreach (var (i, zone) in state.Zones.Index())
        {
            HostOf(zone)
                .Report(zone, before[i], response.Zones[i].Answer, computeTimeEach, Stopwatch.GetElapsedTime(started));
        }

        return response;

        static bool IsRepeat(PastStep? step, CheckedReport report) => step is { } past && report.Step.Repeats(past);
    }

    /// <summary>
    /// Stores the last step if its reports are given, and else snapshots. Those are always taken together.
    /// </summary>
    private async ValueTask SaveAsync(CircuitState state, List<CheckedReport>? reports)
    {
        if (environment.Store is { } store)
        {
            var withSnapshots = reports is null || HostOf(state.Zones[0]).IsSnapshotDue(state.Steps);
            await store.WriteCircuitAsync(
                id,
                withSnapshots ? state.ToSnapshot() : null,
                WritesOf(state, reports, withSnapshots)
            );
            RaiseRevisions();
        }

        foreach (var zone in state.Zones)
            HostOf(zone).Announce(zone);
    }

    private List<ZoneWrite> WritesOf(CircuitState state, List<CheckedReport>? reports, bool withSnapshots)
    {
        List<ZoneWrite> writes = [];
        foreach (var (i, zone) in state.Zones.Index())
        {
            var host = HostOf(zone);
            var forecast = reports?[i].Step.Stored;
            writes.Add(zone.ToWrite(host.Key, host.Revision, forecast, withSnapshots, environment.RetentionSeconds));
        }

        return writes;
    }

    /// <summary>They change nothing but the revisions. What the zones are like shows when they are next read.</summary>
    private List<ZoneWrite> WritesOfDamaged() => [.. Zones.Select(zone => new ZoneWrite(zone.Key, zone.Revision))];

    private async Task<T> InTurnAsync<T>(Func<CircuitState, ValueTask<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            if (_deleted)
                throw NotFound(id);

            return await work(await LoadAsync());
        }
        catch (Exception e) when (e is not RpcException && environment.Store is not null)
        {
            _state = null;
            if (e is not StoreException { IsReportedElsewhere: true })
                environment.Log.CircuitStoreFailed(id, e.Message);
            if (e is StoreException fault)
                throw fault.ToRefusal();

            throw;
        }
        finally
        {
            _turn.Release();
        }
    }
}
