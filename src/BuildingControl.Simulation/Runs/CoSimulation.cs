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

    /// <summary>How long the socket stays open once the simulator has exited.</summary>
    private static readonly TimeSpan LingerAfterExit = TimeSpan.FromMilliseconds(500);

    /// <summary>The <c>presence</c> run, if the set-up needs one.</summary>
    public Rehearsal? Rehearsal { get; init; }

    /// <summary>For a simulator that somebody else starts: where it will connect. The run closes it.</summary>
    public BcvtbListener? Listener { get; init; }

    /// <summary>For such a simulator: what tells that it has ended, if anything does. The run disposes it.</summary>
    public ISimulator? Watched { get; init; }

    /// <summary>How long the simulator may take to connect. Sizing can come before that.</summary>
    public TimeSpan ConnectTimeout { get; init; } = Timeout.InfiniteTimeSpan;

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
            using var csv = new StepsCsv(Folder, Setup);
            var trained = Rehearsal?.Train(Setup, cancellation) ?? Setup;
            result = new RunResult(trained);
            using var link = Setup.IsUnderOwnControl ? null : new ZoneLink(Service, result, cancellation);
            var bridge = new Bridge(result, link, csv, Rehearsal, OnExchange);
            Couple(bridge, result, cancellation);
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

    private static bool IsInterruption(Exception error, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested && error is (OperationCanceledException or RunFailedException);

    private void Couple(Bridge bridge, RunResult result, CancellationToken cancellation)
    {
        // 1. Listen, and start the simulator unless somebody else does.
        using var listener = Listener ?? new BcvtbListener(IPAddress.Loopback);
        using var simulator = Listener is null ? StartSimulator(listener.Port) : Watched;

        // 2. EnergyPlus can die without ever connecting, so the process is watched as well as the socket. Warm-up has
        //    no time limit.
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var exited = new CancellationTokenSource();
        simulator?.Exited.ContinueWith(_ => exited.CancelAfter(LingerAfterExit), TaskScheduler.Default);
        using var onExit = exited.Token.Register(abandon.Cancel);

        // 3. Answer its messages.
        var ending = Serve(listener, bridge, result, abandon.Token);

        // 4. Wait for it to exit. After the normal end EnergyPlus writes its reports, however long that takes.
        //    One that somebody else started is theirs to wait for.
        if (ending.IsNormal && Listener is not null)
            return;
        if (simulator is not null)
        {
            var waitMilliseconds = ending.IsNormal ? Timeout.Infinite : (int)Grace.TotalMilliseconds;
            Task.WaitAny([simulator.Exited], waitMilliseconds, cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        var exitedWell = simulator is null || simulator.Exited is { IsCompletedSuccessfully: true, Result: true };
        if (!ending.IsNormal || !exitedWell)
            throw new RunFailedException(DescribeFailure(ending, simulator, result));
    }

    private ISimulator StartSimulator(int port) =>
        Setup.Plant.Start(Setup, new SocketConfig("127.0.0.1", port), Folder);

    private Ending Serve(BcvtbListener listener, Bridge bridge, RunResult result, CancellationToken abandon)
    {
        var connected = false;
        using var tooLate = new CancellationTokenSource(ConnectTimeout);
        try
        {
            using var giveUp = tooLate.Token.Register(listener.Dispose);
            using var stopListening = abandon.Register(listener.Dispose);
            while (true)
            {
                connected = false;
                using var connection = listener.Accept();
                using var stopTalking = abandon.Register(connection.Dispose);
                connected = true;
                var cause = bridge.Serve(connection);

                // A script that waits for the port connects and says nothing.
                var wasProbe = Listener is not null && cause == Bridge.Closed && result.Exchanges == 0;
                if (!wasProbe || abandon.IsCancellationRequested)
                    return new Ending(Connected: true, cause);
            }
        }
        catch (Exception error) when (!connected && IsListenerFailure(error))
        {
            if (tooLate.IsCancellationRequested)
            {
                throw new RunFailedException(
                    $"No simulator connected in {ConnectTimeout.TotalSeconds} s. "
                        + "See its own output, or allow it longer with --connect-timeout."
                );
            }

            return new Ending(Connected: false, Cause: "");
        }
    }

    private static bool IsListenerFailure(Exception error) =>
        error is SocketException or ObjectDisposedException or InvalidOperationException;

    private static string DescribeFailure(Ending ending, ISimulator? simulator, RunResult result)
    {
        var name = simulator?.Name ?? "The simulator";
        var phase = DescribePhase(ending, result);
        var cause = string.IsNullOrEmpty(ending.Cause) ? "" : $": {ending.Cause}";
        return $"{name} stopped {phase}{cause}.{simulator?.Diagnose()}";
    }

    private static string DescribePhase(Ending ending, RunResult result)
    {
        if (ending.IsNormal)
            return "with an error after its last step";
        if (!ending.Connected)
            return "before it connected";
        if (result.Exchanges == 0)
            return "at the start, before its first step";

        var lastTime = result.Zones[0].Steps[^1].LocalTime;
        return $"in the run, after step {result.Exchanges} ({lastTime:MM-dd HH:mm})";
    }

    /// <summary>How the talk with the simulator ended.</summary>
    /// <param name="Connected">Whether it had connected.</param>
    /// <param name="Cause">What it did: null after the normal end, and empty if it never connected.</param>
    private readonly record struct Ending(bool Connected, string? Cause)
    {
        public bool IsNormal => Cause is null;
    }
}
