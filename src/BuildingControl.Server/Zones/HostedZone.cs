using System.Diagnostics;
using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Decisions;
using BuildingControl.Core.Zones;
using BuildingControl.Input;
using BuildingControl.Server.Logging;
using BuildingControl.Server.Storage;
using BuildingControl.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace BuildingControl.Server.Zones;

/// <summary>What all hosted zones share.</summary>
internal sealed record ZoneEnvironment(IZoneStore? Store, long RetentionSeconds, ZoneMetrics Metrics, ILogger Log);

/// <summary>
/// One zone in the service. It takes one call at a time, and answers a change only once that is on disk. If the write
/// fails, the state in memory is dropped and read again, so that memory is never ahead of the store.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphore's wait handle is never used, so there is nothing to release."
)]
internal sealed class HostedZone(string id, long key, ZoneState? loaded, ZoneEnvironment environment)
{
    private const int StepsPerSnapshot = 144;

    private readonly SemaphoreSlim _turn = new(1, 1);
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
                (
                    state.ToMessage(withPlan: true),
                    (_changed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task
                ),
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
            await ((_deleted ? throw NotFound(id) : environment.Store?.DeleteAsync(key)) ?? Task.CompletedTask);
            (_deleted, _state) = (true, null);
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
        var (time, forecastBytes) = (
            request.Time.Seconds,
            request.Forecast?.ToByteArray() is { Length: > 0 } bytes ? bytes : null
        );
        var forecastChecksum = forecastBytes is null ? 0 : Checksum.Of(forecastBytes) + 1;

        // 2. Check the time. A repeat gets the answer that it got before.
        var earlier = FindEarlier(state, time, onlyLast: request.RestartClock);
        if (
            earlier is var (record, checksum)
            && checksum == forecastChecksum
            && record.Measurement.Equals(request.Measurement.ToCore().ToMessage())
        )
        {
            return Answer(record, request.IncludePlan && time == state.Clock.Time ? state : null);
        }

        var restart =
            request.RestartClock
            || (!state.Clock.Follows(time) && DropsWildTime(state, time, conflicts: earlier is not null));
        _refusedTime = null;

        // 3. Learn and decide.
        var modeBefore = (Mode)state.Controller.LastDecision.Mode;
        var warningsBefore = state.Controller.LastDecision.Warnings;
        var step = state.Apply(time, request.Measurement, forecast, forecastChecksum, restart);
        var answer = Answer(step, request.IncludePlan ? state : null);
        var computed = Stopwatch.GetElapsedTime(started);

        // 4. Store, and only then answer.
        await SaveAsync(
            state,
            environment.Store is null
                ? null
                : new(state.Clock.Now, forecastChecksum, state.LastBytes.ToArray(), forecastBytes)
        );
        environment.Metrics.Step(
            answer,
            computed,
            Stopwatch.GetElapsedTime(started),
            state.Controller.Learner!.DueErrorK
        );
        if (modeBefore != Mode.Unspecified && modeBefore != answer.Mode)
            environment.Log.ModeChanged(id, answer.Mode, answer.Explanation);
        LogAlarms(warningsBefore, state.Controller.LastDecision.Warnings);
        return answer;
    }

    private void LogAlarms(MeasurementWarnings before, MeasurementWarnings after)
    {
        foreach (var alarm in Explanations.Alarms)
        {
            var warning = alarm.ToMessage();
            if ((after & ~before & alarm) != 0)
                environment.Log.AlarmRaised(id, warning, Explanations.OfAlarm(alarm));
            else if ((before & ~after & alarm) != 0)
                environment.Log.AlarmCleared(id, warning);
        }
    }

    private static StepResponse Answer(StepRecord record, ZoneState? planOf)
    {
        var answer = record.Answer.Clone();
        (answer.Explanation, answer.Plan) = (answer.Explain(), planOf?.Controller.Plan.ToMessage());
        return answer;
    }

    private (StepRecord Record, long ForecastChecksum)? FindEarlier(ZoneState state, long time, bool onlyLast)
    {
        if (time == state.Clock.Time && state.Last is { } last)
            return (last, state.LastForecastChecksum);
        return
            !onlyLast
            && state.Clock.ClockOf(time) is { } clock
            && environment.Store?.ReadSteps(key, clock, 1) is [var stored]
            && stored.Clock == clock
            ? (StepRecord.Parser.ParseFrom(stored.Record), stored.ForecastChecksum)
            : null;
    }

    /// <summary>Refuses a step that does not follow the last one, unless it shows the last one's time to be wild.</summary>
    private bool DropsWildTime(ZoneState state, long time, bool conflicts)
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
            return true;
        }

        _refusedTime = time;
        var last = StepMessages.ToTimestamp(state.Clock.Time);
        throw time < state.Clock.Time
            ? Refusal.Field(
                "time",
                $"is before the zone's last step, at {last}. Send a later time, or set restart_clock",
                StatusCode.FailedPrecondition
            )
            : Refusal.Field(
                "time",
                $"is more than 7 days after the zone's last step, at {last}. If that is right, set restart_clock",
                StatusCode.OutOfRange
            );
    }

    private async ValueTask SaveAsync(ZoneState state, StoredStep? step)
    {
        if (environment.Store is { } store)
        {
            // The key staggers the snapshots of zones that step together.
            var snapshot = step is null || (state.Kpis.Steps + key) % StepsPerSnapshot == 0 ? state.ToSnapshot() : null;
            await store.WriteAsync(
                key,
                step,
                snapshot,
                state.Controller.HasStepped ? state.Clock.Now - environment.RetentionSeconds : long.MinValue
            );
        }

        _changed?.TrySetResult();
        _changed = null;
    }

    private async Task<T> InTurnAsync<T>(Func<ZoneState, ValueTask<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            return await work(_deleted ? throw NotFound(id) : _state ??= ZoneState.Load(environment.Store!, key));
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
}
