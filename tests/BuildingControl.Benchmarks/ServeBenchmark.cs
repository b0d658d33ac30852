using System.Diagnostics;
using BuildingControl.Testing;
using BuildingControl.V1;
using Grpc.Net.Client;
using static BuildingControl.Benchmarks.StepLoad;

namespace BuildingControl.Benchmarks;

/// <summary>
/// The real server in a process of its own, under load from this one, beside a server whose step does nothing. A round
/// is one step of every zone.
/// </summary>
internal static class ServeBenchmark
{
    private const int Zones = 10_000;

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
            await RoundsAsync([client], Zones, firstRound: 0, WarmUpRounds, pauses);
            var seconds = await RoundsAsync([client], Zones, firstRound: WarmUpRounds, FullLoadRounds, pauses);
            var stepsPerSecond = FullLoadRounds * Zones / seconds;
            PrintRate(stepsPerSecond, idleCallsPerSecond);
            PrintPause(pauses.Longest);

            const int RoundsSoFar = WarmUpRounds + FullLoadRounds;
            var paced = PacedAsync([client], Zones, firstRound: RoundsSoFar, PacedRounds, stepsPerSecond / 2);
            var overviewsMs = await OverviewsAsync(client, until: paced);
            PrintLatency(await paced, BareDisk.Waits(folder["bare"], BareDiskTime));
            PrintOverviews(overviewsMs);

            server.Process.Refresh();
            PrintMemory(server.Process.WorkingSet64, emptyBytes);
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
        await RoundsAsync([client], Zones, firstRound: 0, IdleRounds);
        var seconds = await RoundsAsync([client], Zones, firstRound: 0, IdleRounds);
        return IdleRounds * Zones / seconds;
    }

    private static async Task<long> EmptyServerBytesAsync(string folder)
    {
        var (server, _, _) = await ToolProcess.ServeAsync(folder);
        using (server)
            return server.Process.WorkingSet64;
    }
}
