using System.Diagnostics;
using System.Threading.Channels;
using BuildingControl.Simulation.Runs;
using Grpc.Core;

namespace BuildingControl.Simulation.Service;

/// <summary>
/// One run that an external controller steps. The bridge's thread stops at each control step until the next call, and
/// meanwhile that exchange may be read. One call at a time.
/// </summary>
internal sealed class SimulationSession : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();

    /// <summary>
    /// The bridge's thread is about to wait anyway, so it answers the call too, which spares a hand-over.
    /// </summary>
    private readonly Channel<Exchange> _pauses = Channel.CreateUnbounded<Exchange>(
        new UnboundedChannelOptions { AllowSynchronousContinuations = true }
    );
    private readonly SemaphoreSlim _mayGoOn = new(initialCount: 0);
    private readonly string _folder = Directory.CreateTempSubdirectory("buildingcontrol-").FullName;
    private readonly SortedSet<int> _overridden = [];
    private readonly PacedPreview _preview;
    private readonly Task<RunResult> _run;
    private List<InputOverride> _overrides = [];
    private long _pausedTimestamp;

    public SimulationSession(RunSetup setup, ServiceAddress service)
    {
        Setup = setup;
        var presence = new CoSimulation(setup.AsTrainingRun(), service, Path.Combine(_folder, "preview"));
        _preview = new PacedPreview(presence, _stop.Token);
        _run = RunAsync(service);
    }

    public RunSetup Setup { get; }

    /// <summary>The exchange at which the run stands.</summary>
    public Exchange Latest { get; private set; }

    public bool IsDone { get; private set; }

    /// <summary>The inputs that have ever been overridden, by position.</summary>
    public IEnumerable<int> Overridden => _overridden;

    /// <summary>How long the client has taken between the scored steps.</summary>
    public TimeSpan ComputingTime { get; private set; }

    /// <summary>The exchange that has not been recorded yet counts too.</summary>
    public V1.Kpis Kpis()
    {
        var kpis = Latest.Run.Kpis();
        if (Latest.Run.Exchanges < Setup.Episode.FirstScored)
            return new V1.Kpis { Currency = kpis.Currency };

        kpis.Steps += IsDone ? 0 : 1;
        return kpis;
    }

    public Task StepAsync(List<InputOverride> overrides)
    {
        if (IsDone)
            throw Refusal.Of(StatusCode.FailedPrecondition, "The simulation has reached its end. Reset or stop it.");
        if (Latest.Run.Exchanges >= Setup.Episode.FirstScored)
            ComputingTime += Stopwatch.GetElapsedTime(_pausedTimestamp);

        _overrides = overrides;
        _overridden.UnionWith(overrides.Select(each => each.Input));
        _mayGoOn.Release();
        return NextAsync(CancellationToken.None);
    }

    /// <summary>Waits for the next control step. A run that ends early stays at its latest.</summary>
    public async Task NextAsync(CancellationToken cancellation)
    {
        var hasMore = await _pauses.Reader.WaitToReadAsync(cancellation);
        if (hasMore)
            Latest = await _pauses.Reader.ReadAsync(cancellation);

        _pausedTimestamp = Stopwatch.GetTimestamp();
        if (hasMore && Latest.IsControlStep)
            return;

        IsDone = true;
        if ((await _run).Failure is { } failure)
            throw Refusal.Of(StatusCode.Aborted, failure);
        if (Latest.Run is null)
            throw Refusal.Of(StatusCode.Aborted, "The simulator ended before its first step.");
    }

    /// <summary>Ends the simulator, also in the middle of a call.</summary>
    public void Cancel() => _stop.Cancel();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _run;
        await _preview.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }

    private async Task<RunResult> RunAsync(ServiceAddress service)
    {
        try
        {
            TrainingRun? trainingRun = null;
            if (Setup.Zones.Any(zone => zone.TrainsFirst))
            {
                var presence = await new CoSimulation(Setup.AsTrainingRun(), service, _folder).RunAsync(_stop.Token);
                if (presence.Failure is not null)
                    return presence;
                trainingRun = new TrainingRun(presence);
            }

            var run = new CoSimulation(Setup, service, _folder)
            {
                TrainingRun = trainingRun,
                Preview = _preview,
                OnExchange = Steer,
                WritesSteps = false,
            };
            return await run.RunAsync(_stop.Token);
        }
        finally
        {
            _pauses.Writer.Complete();
        }
    }

    /// <summary>Blocks the bridge at a control step until the client has answered, whose overrides then hold.</summary>
    private void Steer(Exchange exchange)
    {
        if (exchange.Run.Exchanges + 1 == Setup.Calendar.Exchanges)
        {
            // The simulator's buffer does not outlast the run.
            _pauses.Writer.TryWrite(exchange with { Outputs = exchange.Outputs.ToArray(), IsControlStep = false });
            return;
        }

        if (exchange.IsControlStep)
        {
            _pauses.Writer.TryWrite(exchange);
            _mayGoOn.Wait(_stop.Token);
        }

        foreach (var (input, value) in _overrides)
            exchange.Inputs[input] = value;
    }
}
