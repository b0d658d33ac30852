using System.Diagnostics;
using BuildingControl.Testing;
using BuildingControl.V1;
using Grpc.Net.Client;

namespace BuildingControl.Benchmarks;

/// <summary>
/// The real server in a process of its own, under load from this one, beside a server whose step does nothing. A round
/// is one step of every zone.
/// </summary>
internal static class ServeBenchmark
{
    private const int Zones = 10_000;
    private const int Callers = 250;

    private const int IdleRounds = 30;
    private const int WarmUpRounds = 6;
    private const int FullLoadRounds = 15;
    private const int PacedRounds = 30;

    private const double LeastStepsPerSecond = 3000;
    private const double MostIdleCallsPerStep = 10;
    private const double LongestP99Ms = 25;
    private const double LongestPauseMs = 250;
    private const double MostKilobytesPerZone = 100;

    private const double BytesPerKilobyte = 1e3;
    private const double BytesPerMegabyte = 1e6;

    private const int ZonesOnPage = 50;
    private const double LongestOverviewMs = 100;

    private static readonly TimeSpan BareDiskTime = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PagePollPause = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan LongestWaitForAnswers = TimeSpan.FromMinutes(1);

    public static async Task RunAsync()
    {
        var idleCallsPerSecond = await IdleCallsPerSecondAsync();
        using var folder = new TempFolder();
        var emptyBytes = await EmptyServerBytesAsync(folder["empty"]);
        await TrainedZones.StoreAsync(folder["full"], Zones);
        var (server, url, _) = await ToolProcess.ServeAsync(folder["full"]);
        using (server)
        using (var channel = GrpcChannel.ForAddress(url))
        {
            var client = new ZoneService.ZoneServiceClient(channel);
            var pauses = new PauseWatch();
            await RoundsAsync(client, Zones, firstRound: 0, WarmUpRounds, pauses);
            var seconds = await RoundsAsync(client, Zones, firstRound: WarmUpRounds, FullLoadRounds, pauses);
            var stepsPerSecond = FullLoadRounds * Zones / seconds;
            PrintRate(stepsPerSecond, idleCallsPerSecond);
            PrintPause(pauses.Longest);

            const int RoundsSoFar = WarmUpRounds + FullLoadRounds;
            var paced = PacedAsync(client, firstRound: RoundsSoFar, PacedRounds, stepsPerSecond / 2);
            var overviewsMs = await OverviewsAsync(client, until: paced);
            PrintLatency(await paced, BareDisk.Waits(folder["bare"], BareDiskTime));
            PrintOverviews(overviewsMs);

            server.Process.Refresh();
            PrintMemory(server.Process.WorkingSet64, emptyBytes);
        }
    }

    /// <summary>
    /// Steps every zone so many times, and returns the seconds taken. Every step must be planned by the MPC.
    /// </summary>
    public static async Task<double> RoundsAsync(
        ZoneService.ZoneServiceClient client,
        int zones,
        int firstRound,
        int rounds,
        PauseWatch? pauses = null
    )
    {
        var watch = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, Callers).Select(CallAsync));
        return watch.Elapsed.TotalSeconds;

        async Task CallAsync(int caller)
        {
            const string FellBack = "A zone fell back to its thermostat, which would flatter the figure.";
            for (var round = firstRound; round < firstRound + rounds; round++)
            {
                for (var zone = caller; zone < zones; zone += Callers)
                {
                    var answer = await client.StepAsync(TrainedZones.Step(zone, round));
                    pauses?.NoteAnswer();
                    if (answer.Mode != Mode.Mpc)
                        throw new InvalidOperationException(FellBack);
                }
            }
        }
    }

    private static void PrintRate(double stepsPerSecond, double idleCallsPerSecond) =>
        Measure.Print(
            $"serve, {Zones} trained zones, durable steps",
            $"{stepsPerSecond:0} steps a second, {stepsPerSecond / idleCallsPerSecond:0.00} of the baseline",
            $"{idleCallsPerSecond:0} idle calls a second",
            $"{1 / MostIdleCallsPerStep:0.00}, and {LeastStepsPerSecond}",
            met: stepsPerSecond >= Math.Max(LeastStepsPerSecond, idleCallsPerSecond / MostIdleCallsPerStep)
        );

    private static void PrintPause(TimeSpan longest) =>
        Measure.Print(
            "  its longest time without an answer, from a store just copied",
            $"{longest.TotalMilliseconds:0} ms",
            "none",
            $"{LongestPauseMs} ms",
            met: longest.TotalMilliseconds <= LongestPauseMs
        );

    private static double P99(double[] sorted) => sorted[(int)(0.99 * sorted.Length)];

    private static void PrintLatency(double[] sortedMs, double[] diskMs)
    {
        Measure.Print(
            "  at half that load",
            $"p99 {P99(sortedMs):0.0} ms, median {sortedMs[sortedMs.Length / 2]:0.0} ms, longest {sortedMs[^1]:0} ms",
            $"p99 {P99(diskMs):0.0} ms and longest {diskMs[^1]:0} ms for bare flushes",
            $"{LongestP99Ms} ms",
            met: P99(sortedMs) < LongestP99Ms
        );
    }

    private static void PrintOverviews(List<double> overviewsMs) =>
        Measure.Print(
            "  the page's overview meanwhile",
            $"median {Measure.Median(overviewsMs):0} ms, longest {overviewsMs.Max():0} ms",
            "none",
            $"{LongestOverviewMs} ms for the median",
            met: Measure.Median(overviewsMs) <= LongestOverviewMs
        );

    /// <summary>Asks for the worst zones as an open page does, and returns each call's milliseconds.</summary>
    private static async Task<List<double>> OverviewsAsync(ZoneService.ZoneServiceClient client, Task until)
    {
        List<double> overviewsMs = [];
        while (!until.IsCompleted)
        {
            var watch = Stopwatch.StartNew();
            await client.ListZonesAsync(new() { Order = ZoneOrder.Condition, PageSize = ZonesOnPage });
            overviewsMs.Add(watch.Elapsed.TotalMilliseconds);
            await Task.WhenAny(until, Task.Delay(PagePollPause));
        }

        return overviewsMs;
    }

    private static void PrintMemory(long fullBytes, long emptyBytes)
    {
        var kilobytesPerZone = (fullBytes - emptyBytes) / BytesPerKilobyte / Zones;
        Measure.Print(
            "  its memory",
            $"{kilobytesPerZone:0} KB a zone",
            $"{emptyBytes / BytesPerMegabyte:0} MB resident with no zones",
            $"{MostKilobytesPerZone} KB",
            met: kilobytesPerZone <= MostKilobytesPerZone
        );
    }

    private static async Task<double> IdleCallsPerSecondAsync()
    {
        using var idle = new ToolProcess(Environment.ProcessPath!, [IdleServer.Argument]);
        var address = await idle.WaitForAsync("http://.*");
        using var channel = GrpcChannel.ForAddress(address.Value);
        var client = new ZoneService.ZoneServiceClient(channel);

        // The first pass warms up.
        await RoundsAsync(client, Zones, firstRound: 0, IdleRounds);
        var seconds = await RoundsAsync(client, Zones, firstRound: 0, IdleRounds);
        return IdleRounds * Zones / seconds;
    }

    private static async Task<long> EmptyServerBytesAsync(string folder)
    {
        var (server, _, _) = await ToolProcess.ServeAsync(folder);
        using (server)
            return server.Process.WorkingSet64;
    }

    /// <summary>
    /// Sends on a fixed timetable, and counts each latency from when its step was due, so that a stall cannot hide.
    /// </summary>
    /// <returns>The latencies in milliseconds, sorted.</returns>
    private static async Task<double[]> PacedAsync(
        ZoneService.ZoneServiceClient client,
        int firstRound,
        int rounds,
        double stepsPerSecond
    )
    {
        var watch = Stopwatch.StartNew();
        var latenciesMs = new double[rounds * Zones];
        using var pending = new CountdownEvent(latenciesMs.Length);
        await Task.Factory.StartNew(SendAll, TaskCreationOptions.LongRunning);
        return [.. latenciesMs.Order()];

        void SendAll()
        {
            for (var step = 0; step < latenciesMs.Length; step++)
            {
                var dueSeconds = step / stepsPerSecond;
                while (watch.Elapsed.TotalSeconds < dueSeconds)
                    Thread.Sleep(1);
                _ = SendAsync(step, dueSeconds);
            }

            if (!pending.Wait(LongestWaitForAnswers))
                throw new TimeoutException("Some steps were refused, or never answered.");
        }

        async Task SendAsync(int step, double dueSeconds)
        {
            await client.StepAsync(TrainedZones.Step(step % Zones, firstRound + (step / Zones)));
            latenciesMs[step] = TimeSpan.MillisecondsPerSecond * (watch.Elapsed.TotalSeconds - dueSeconds);
            pending.Signal();
        }
    }
}
