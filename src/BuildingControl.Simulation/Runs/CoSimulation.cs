using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using BuildingControl.Api.Calls;
using BuildingControl.Bcvtb;
using BuildingControl.Simulation.Bridging;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Runs;

/// <summary>One closed-loop run: a simulator, the bridge and a zone service, joined by real sockets.</summary>
/// <param name="Setup">What to run.</param>
/// <param name="Service">Where the zones live.</param>
/// <param name="Folder">Gets <c>steps.csv</c>, and EnergyPlus's own folder.</param>
internal sealed record CoSimulation(RunSetup Setup, ServiceAddress Service, string Folder)
{
    /// <summary>How long a failing simulator gets to finish its error file.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    /// <summary>The <c>presence</c> run, if the set-up needs one.</summary>
    public Rehearsal? Rehearsal { get; init; }

    /// <summary>For a simulator that somebody else starts: where it will connect. The run closes it.</summary>
    public BcvtbListener? Listener { get; init; }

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
        var (watch, result) = (Stopwatch.StartNew(), new RunResult(Setup));
        try
        {
            Directory.CreateDirectory(Folder);
            using var csv = new StepsCsv(Folder, Setup);
            result = new(Rehearsal?.Train(Setup, cancellation) ?? Setup);
            using var link = new ZoneLink(Service, result, cancellation);
            Couple(new Bridge(result, link, csv, Rehearsal, OnExchange), result, cancellation);
        }
        catch (Exception e)
            when (cancellation.IsCancellationRequested && e is OperationCanceledException or RunFailedException)
        {
            result.Failure = "The run was interrupted.";
        }
        catch (RunFailedException e)
        {
            result.Failure = e.Message;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            result.Failure = $"The results cannot be written to {Folder}. {e.Message}";
        }

        result.Duration = watch.Elapsed;
        return result;
    }

    private void Couple(Bridge bridge, RunResult result, CancellationToken cancellation)
    {
        using var listener = Listener ?? new(IPAddress.Loopback);
        using var simulator = Listener is null
            ? Setup.Plant.Start(Setup, new("127.0.0.1", listener.Port), Folder)
            : null;

        // EnergyPlus can die without ever connecting, so the process is watched as well as the socket. Warm-up has no time limit.
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var watching = new CancellationTokenSource();
        simulator?.Exited.ContinueWith(
            _ => watching.CancelAfter(TimeSpan.FromMilliseconds(500)),
            TaskScheduler.Default
        );
        using var onExit = watching.Token.Register(abandon.Cancel);

        string? cause;
        var connected = false;
        try
        {
            using var stopListening = abandon.Token.Register(listener.Dispose);
            do
            {
                connected = false;
                using var connection = listener.Accept();
                using var stopTalking = abandon.Token.Register(connection.Dispose);
                connected = true;
                cause = bridge.Serve(connection);
            } while (
                simulator is null && cause == Bridge.Closed && result.Exchanges == 0 && !abandon.IsCancellationRequested
            ); // A script that waits for the port says nothing.
        }
        catch (Exception e)
            when (e is SocketException or ObjectDisposedException or InvalidOperationException && !connected)
        {
            cause = "";
        }

        // After the normal end EnergyPlus writes its reports, however long that takes.
        if (simulator is not null)
        {
            Task.WaitAny(
                [simulator.Exited],
                cause is null ? Timeout.Infinite : (int)Grace.TotalMilliseconds,
                cancellation
            );
        }

        cancellation.ThrowIfCancellationRequested();
        if (cause is null && simulator?.Exited is null or { IsCompletedSuccessfully: true, Result: true })
            return;

        var phase =
            cause is null ? "with an error after its last step"
            : !connected ? "before it connected"
            : result.Exchanges == 0 ? "at the start, before its first step"
            : $"in the run, after step {result.Exchanges} ({result.Zones[0].Steps[^1].LocalTime:MM-dd HH:mm})";
        throw new RunFailedException(
            $"{simulator?.Name ?? "The simulator"} stopped {phase}{(cause?.Length > 0 ? $": {cause}" : "")}.{simulator?.Diagnose()}"
        );
    }
}
