using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Decisions;
using BuildingControl.Core.Zones;
using BuildingControl.Input;
using BuildingControl.Server.Logging;
using BuildingControl.Server.Storage;
using BuildingControl.V1;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace BuildingControl.Server.Zones;

/// <summary>What all hosted zones share.</summary>
internal sealed record ZoneEnvironment(IZoneStore? Store, long RetentionSeconds, ZoneMetrics Metrics, ILogger Log);

/// <summary>
/// One zone in the service. It takes one call at a time, and answers a change only once that is on disk. If the write
/// fails, the state in memory is dropped and read again, so that memory is never ahead of the store.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphore's wait handle is never used, so there is nothing to release."
)]
internal sealed class HostedZone(string id, long key, ZoneState? loaded, ZoneEnvironment environment)
{
    private const int StepsPerSnapshot = 144;

    private readonly SemaphoreSlim _turn = new(initialCount: 1, maxCount: 1);
    private ZoneState? _state = loaded;
    private TaskCompletionSource? _changed;
    private long? _refusedTime;
    private bool _deleted;

    public string Id => id;

    public long Key => key;

    /// <summary>
    /// The last step's warnings, or none while the state is not in memory. It may be read at any time.
    /// </summary>
    public MeasurementWarnings Warnings => _state?.Controller.LastDecision.Warnings ?? MeasurementWarnings.None;

    public static RpcException NotFound(string id) =>
        Refusal.Field(
            "zone_id",
            $"is \"{Spelling.Shorten(id)}\", but there is no such zone. Create it first",
            StatusCode.NotFound
        );

    public Task<T> ReadAsync<T>(Func<ZoneState, T> read, CancellationToken cancellation) =>
        InTurnAsync(state => new ValueTask<T>(read(state)), cancellation);

    /// <summary>The zone now, and a task that completes at its next change.</summary>
    public Task<(Zone Zone, Task Changed)> WatchAsync(CancellationToken cancellation) =>
        ReadAsync(
            state =>
            {
                var zone = state.ToMessage(withPlan: true);
                _changed ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                return (zone, _changed.Task);
            },
            cancellation
        );

    /// <summary>Makes a change that is not a step. It must refuse before it changes anything.</summary>
    public Task<T> ChangeAsync<T>(Func<ZoneState, T> change, CancellationToken cancellation) =>
        InTurnAsync(
            async state =>
            {
                var result = change(state);
                await SaveAsync(state, step: null);
                return result;
            },
            cancellation
        );

    public Task<StepResponse> StepAsync(StepRequest request, CancellationToken cancellation) =>
        InTurnAsync(state => StepAsync(state, request), cancellation);

    /// <summary>Works on a zone whose state cannot be read, too.</summary>
    public async Task DeleteAsync(CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            if (_deleted)
                throw NotFound(id);
            if (environment.Store is { } store)
                await store.DeleteAsync(key);

            _deleted = true;
            _state = null;
            _changed?.TrySetResult();
        }
        finally
        {
            _turn.Release();
        }
    }

    private async ValueTask<StepResponse> StepAsync(ZoneState state, StepRequest request)
    {
        // 1. Check the values.
        var started = Stopwatch.GetTimestamp();
        var forecast = request.Forecast?.ToCore();
        Refusal.ThrowIfAny(RequestChecks.OfStep(state.Controller, request.Time, request.Measurement, forecast));
        var time = request.Time.Seconds;
        var storedForecast = StoredForecast.Of(request.Forecast);

        // 2. Check the time. A repeat gets the answer that it got before.
        var earlier = FindEarlier(state, time, onlyLast: request.RestartClock);
        if (earlier is { } original && original.HasContent(request.Measurement, storedForecast.Checksum))
        {
            var isLastStep = time == state.Clock.Time;
            return Answer(original.Record, state, withPlan: request.IncludePlan && isLastStep);
        }

        var restart = request.RestartClock;
        if (!restart && !state.Clock.Follows(time))
        {
            DropWildTimeOrRefuse(state, time, conflicts: earlier is not null);
            restart = true;
        }

        _refusedTime = null;

        // 3. Learn and decide.
        var modeBefore = (Mode)state.Controller.LastDecision.Mode;
        var warningsBefore = state.Controller.LastDecision.Warnings;
        var record = state.Apply(time, request.Measurement, forecast, storedForecast.Checksum, restart);
        var answer = Answer(record, state, withPlan: request.IncludePlan);
        var computeTime = Stopwatch.GetElapsedTime(started);

        // 4. Store, and only then answer.
        await SaveAsync(state, LastStepToStore(state, storedForecast));
        var wholeTime = Stopwatch.GetElapsedTime(started);
        environment.Metrics.Step(answer, computeTime, wholeTime, state.Controller.Learner!.DueErrorK);
        if (modeBefore != Mode.Unspecified && modeBefore != answer.Mode)
            environment.Log.ModeChanged(id, answer.Mode, answer.Explanation);
        LogAlarms(warningsBefore, state.Controller.LastDecision.Warnings);
        return answer;
    }

    private void LogAlarms(MeasurementWarnings before, MeasurementWarnings after)
    {
        var raised = after & ~before;
        var cleared = before & ~after;
        foreach (var alarm in Explanations.Alarms)
        {
            var warning = alarm.ToMessage();
            if ((raised & alarm) != 0)
                environment.Log.AlarmRaised(id, warning, Explanations.OfAlarm(alarm));
            else if ((cleared & alarm) != 0)
                environment.Log.AlarmCleared(id, warning);
        }
    }

    private static StepResponse Answer(StepRecord record, ZoneState state, bool withPlan)
    {
        var answer = record.Answer.Clone();
        answer.Explanation = answer.Explain();
        answer.Plan = withPlan ? state.Controller.Plan.ToMessage() : null;
        return answer;
    }

    /// <summary>The step that the zone has already taken at that time, if any.</summary>
    private EarlierStep? FindEarlier(ZoneState state, long time, bool onlyLast)
    {
        if (time == state.Clock.Time && state.Last is { } last)
            return new EarlierStep(last, state.LastForecastChecksum);
        if (onlyLast || state.Clock.ClockOf(time) is not { } clock)
            return null;

        var steps = environment.Store?.ReadSteps(key, clock, limit: 1);
        if (steps is not [var stored] || stored.Clock != clock)
            return null;
        return new EarlierStep(StepRecord.Parser.ParseFrom(stored.Record), stored.ForecastChecksum);
    }

    /// <summary>
    /// Refuses a step that does not follow the last one, unless it shows the last one's time to be wild.
    /// </summary>
    private void DropWildTimeOrRefuse(ZoneState state, long time, bool conflicts)
    {
        if (conflicts)
        {
            throw Refusal.Field(
                "time",
                "is that of an earlier step with other content. A step cannot be changed: send the next one",
                StatusCode.AlreadyExists
            );
        }

        if (state.Clock.Outvotes(time, _refusedTime, state.Controller.Settings.StepSeconds))
        {
            environment.Log.WildTimeDropped(id);
            return;
        }

        _refusedTime = time;
        var last = StepMessages.ToTimestamp(state.Clock.Time);
        if (time < state.Clock.Time)
        {
            throw Refusal.Field(
                "time",
                $"is before the zone's last step, at {last}. Send a later time, or set restart_clock",
                StatusCode.FailedPrecondition
            );
        }

        throw Refusal.Field(
            "time",
            $"is more than 7 days after the zone's last step, at {last}. If that is right, set restart_clock",
            StatusCode.OutOfRange
        );
    }

    /// <summary>Null without a store, which spares the copy of the step's bytes.</summary>
    private StoredStep? LastStepToStore(ZoneState state, StoredForecast forecast)
    {
        if (environment.Store is null)
            return null;
        return new StoredStep(state.Clock.Now, forecast.Checksum, state.LastBytes.ToArray(), forecast.Bytes);
    }

    private async ValueTask SaveAsync(ZoneState state, StoredStep? step)
    {
        if (environment.Store is { } store)
        {
            // The key staggers the snapshots of zones that step together.
            var isSnapshotDue = step is null || (state.Kpis.Steps + key) % StepsPerSnapshot == 0;
            var snapshot = isSnapshotDue ? state.ToSnapshot() : null;
            var keepFromClock = state.Controller.HasStepped
                ? state.Clock.Now - environment.RetentionSeconds
                : long.MinValue;
            await store.WriteAsync(key, step, snapshot, keepFromClock);
        }

        _changed?.TrySetResult();
        _changed = null;
    }

    private async Task<T> InTurnAsync<T>(Func<ZoneState, ValueTask<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            if (_deleted)
                throw NotFound(id);

            _state ??= ZoneState.Load(environment.Store!, key);
            return await work(_state);
        }
        catch (Exception e) when (e is not RpcException && environment.Store is not null)
        {
            _state = null;
            environment.Log.StoreFailed(id, e.Message);
            if (e is StoreException fault)
                throw fault.ToRefusal();
            throw;
        }
        finally
        {
            _turn.Release();
        }
    }

    private readonly record struct EarlierStep(StepRecord Record, long ForecastChecksum)
    {
        public bool HasContent(Measurement measurement, long forecastChecksum)
        {
            if (forecastChecksum != ForecastChecksum)
                return false;

            var withoutUnknownFields = measurement.ToCore().ToMessage();
            return Record.Measurement.Equals(withoutUnknownFields);
        }
    }
}
