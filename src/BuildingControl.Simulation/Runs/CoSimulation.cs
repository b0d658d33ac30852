using System.Diagnostics;
using BuildingControl.Simulation.Outside;

namespace BuildingControl.Simulation.Runs;

/// <summary>One closed-loop run: a simulator, the bridge and a zone service.</summary>
/// <param name="Setup">What to run.</param>
/// <param name="Service">Where the zones live.</param>
/// <param name="Folder">Gets <c>steps.csv</c>, and the simulator's own folder.</param>
internal sealed record CoSimulation(RunSetup Setup, ServiceAddress Service, string Folder)
{
    /// <summary>The <c>presence</c> run, if the set-up needs one.</summary>
    public TrainingRun? TrainingRun { get; init; }

    /// <summary>What tells the future, if there is no such run.</summary>
    public IPreview? Preview { get; init; }

    /// <summary>For a simulator that somebody else starts: where it will connect. The run closes it.</summary>
    public BcvtbListener? Listener { get; init; }

    /// <summary>For such a simulator: what tells that it has ended, if anything does. The run disposes it.</summary>
    public ISimulator? Watched { get; init; }

    /// <summary>How long the simulator may take to connect. Sizing can come before that.</summary>
    public TimeSpan ConnectTimeout { get; init; } = Timeout.InfiniteTimeSpan;

    public bool WritesSteps { get; init; } = true;

    /// <summary>Called on the run's thread before each reply, which it may change.</summary>
    public Action<Exchange>? OnExchange { get; init; }

    /// <summary>Never throws for a failed or cancelled run: the result says so, and holds the steps so far.</summary>
    public Task<RunResult> RunAsync(CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Run(cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private RunResult Run(CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        var result = new RunResult(Setup);
        try
        {
            Directory.CreateDirectory(Folder);
            using var csv = WritesSteps ? new StepsCsv(Folder, Setup) : null;
            var trained = TrainingRun?.Train(Setup, cancellation) ?? Setup;
            result = new RunResult(trained, expectedSteps: WritesSteps ? Setup.Calendar.Exchanges ?? 0 : 0);
            using var link = Link(result, cancellation);
            var bridge = new Bridge(result, link, csv, TrainingRun ?? Preview, OnExchange);
            if (Listener is null && Setup.Plant is ISteppedPlant stepped)
            {
                SteppedCoupling.Run(stepped, bridge, result, Folder, cancellation);
                ProbeValves(stepped, result, cancellation);
            }
            else
            {
                new SocketCoupling(this, bridge, result).Run(cancellation);
            }
            RunAudit.Apply(result);
        }
        catch (Exception error) when (IsInterruption(error, cancellation))
        {
            result.Failure = "The run was interrupted.";
        }
        catch (RunFailedException error)
        {
            result.Failure = error.Message;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            result.Failure = $"The results cannot be written to {Folder}. {error.Message}";
        }

        result.Duration = watch.Elapsed;
        return result;
    }

    private IControlLink? Link(RunResult result, CancellationToken cancellation)
    {
        if (Setup.Outside is { } outside)
            return new OutsideLink(outside, result, Folder, cancellation);
        return Setup.IsUnderOwnControl ? null : new ZoneLink(Service, result, cancellation);
    }

    private void ProbeValves(ISteppedPlant plant, RunResult result, CancellationToken cancellation)
    {
        // A probe takes two tests at once, and a BOPTEST server may have one worker.
        if (Setup.IsUnderOwnControl || plant is BoptestPlant)
            return;

        var probe = new ValveProbe(plant, Setup, cancellation);
        foreach (var zone in result.Zones.Where(zone => !zone.Setup.MeasuresFlow))
            zone.Obedience.HasNoEffect = probe.HasNoEffect(zone.Setup);
    }

    private static bool IsInterruption(Exception error, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested && error is (OperationCanceledException or RunFailedException);
}
