using System.Security.Cryptography;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BuildingControl.Simulation.Service;

/// <summary>
/// The running simulations, up to a limit. Their zones live in a private service, apart from real ones. Thread-safe.
/// </summary>
internal sealed partial class SimulationPool : IAsyncDisposable
{
    private const int IdLength = 16;

    private static readonly TimeSpan Never = Timeout.InfiniteTimeSpan;

    private readonly SimulationHost _host;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private readonly Dictionary<string, Slot> _slots = [];

    public SimulationPool(
        SimulationHost host,
        TimeProvider time,
        ILogger<SimulationPool> log,
        IHostApplicationLifetime lifetime
    )
    {
        _host = host;
        _time = time;
        _log = log;
        lifetime.ApplicationStopping.Register(CancelAll);
    }

    public async Task<T> StartAsync<T>(
        string scenarioId,
        RunSetup setup,
        Func<Slot, T> describe,
        CancellationToken cancellation
    )
    {
        var id = RandomNumberGenerator.GetHexString(IdLength, lowercase: true);
        var slot = new Slot(id, scenarioId, setup);
        lock (_slots)
        {
            if (_slots.Count >= _host.MaxSimulations)
            {
                throw Refusal.Of(
                    StatusCode.ResourceExhausted,
                    $"The service is at its limit of {_host.MaxSimulations} simulations. "
                        + "Stop one, or raise the MaxSimulations setting."
                );
            }

            slot.Idle = _time.CreateTimer(_ => Abandon(id), state: null, dueTime: Never, period: Never);
            _slots.Add(id, slot);
        }

        return await ResetAsync(id, describe, cancellation);
    }

    /// <summary>A simulation that does not reach its first observation is removed.</summary>
    public async Task<T> ResetAsync<T>(string id, Func<Slot, T> describe, CancellationToken cancellation)
    {
        try
        {
            return await UseAsync(id, async slot =>
            {
                await RestartAsync(slot, cancellation);
                return describe(slot);
            });
        }
        catch
        {
            await StopAsync(id);
            throw;
        }
    }

    /// <summary>Runs a slot's set-up from its beginning to its first control step. The caller has its turn.</summary>
    public async Task RestartAsync(Slot slot, CancellationToken cancellation)
    {
        await slot.EndAsync();
        slot.Session = new SimulationSession(slot.Setup, _host.ZoneService);
        await slot.Session.NextAsync(cancellation);
    }

    /// <summary>Runs one call on a simulation. Its idle time counts from the end of that.</summary>
    public async Task<T> UseAsync<T>(string id, Func<Slot, Task<T>> call)
    {
        var slot = Find(id) ?? throw NotFound();
        await slot.Turn.WaitAsync();
        try
        {
            // It may have been stopped while this call waited for its turn.
            if (Find(id) is null)
                throw NotFound();

            var hasPausedTimer = slot.Idle!.Change(dueTime: Never, period: Never);
            if (!hasPausedTimer)
                throw NotFound();
            return await call(slot);
        }
        finally
        {
            slot.Idle!.Change(_host.IdleLimit, period: Never);
            slot.Turn.Release();
        }
    }

    /// <summary>False if there is no such simulation.</summary>
    public async Task<bool> StopAsync(string id)
    {
        Slot? slot;
        lock (_slots)
            _slots.Remove(id, out slot);
        if (slot is null)
            return false;

        slot.Session?.Cancel();
        await slot.Turn.WaitAsync();
        try
        {
            slot.Idle!.Dispose();
            await slot.EndAsync();
            return true;
        }
        finally
        {
            slot.Turn.Release();
        }
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(Snapshot().Select(slot => StopAsync(slot.Id)));

    public static RpcException NotFound() =>
        Refusal.Field(
            "simulation_id",
            "names no running simulation. It may have been stopped, or left alone for too long",
            StatusCode.NotFound
        );

    [LoggerMessage(
        EventId = 7,
        Level = LogLevel.Information,
        Message = "Simulation {SimulationId} was left alone for too long, and has been stopped"
    )]
    private static partial void SimulationAbandoned(ILogger log, string simulationId);

    private void Abandon(string id)
    {
        SimulationAbandoned(_log, id);
        _ = StopAsync(id);
    }

    private void CancelAll()
    {
        foreach (var slot in Snapshot())
            slot.Session?.Cancel();
    }

    private Slot? Find(string id)
    {
        lock (_slots)
            return _slots.GetValueOrDefault(id);
    }

    private Slot[] Snapshot()
    {
        lock (_slots)
            return [.. _slots.Values];
    }

    /// <summary>A simulation's place, which outlives its resets.</summary>
    internal sealed class Slot(string id, string scenarioId, RunSetup setup)
    {
        private List<V1.SignalDescription>? _inputs;

        public string Id => id;

        public string ScenarioId => scenarioId;

        /// <summary>It may be replaced by one of the same scenario before a restart.</summary>
        public RunSetup Setup { get; set; } = setup;

        /// <summary>All its plant's, by position.</summary>
        public List<V1.SignalDescription> Inputs => _inputs ??= [.. SimulationSignals.Inputs(Setup)];

        /// <summary>What another API keeps of the simulation.</summary>
        public object? Attachment { get; set; }

        public SemaphoreSlim Turn { get; } = new(initialCount: 1, maxCount: 1);

        public ITimer? Idle { get; set; }

        public SimulationSession? Session { get; set; }

        public SimulationSession Running => Session is { Latest.Run: not null } running ? running : throw NotFound();

        public async Task EndAsync()
        {
            if (Session is { } session)
                await session.DisposeAsync();
            Session = null;
        }
    }
}
