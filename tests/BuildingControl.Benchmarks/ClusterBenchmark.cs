using System.Diagnostics;
using BuildingControl.Cluster.Migration;
using BuildingControl.Server.Settings;
using BuildingControl.Testing;
using BuildingControl.V1;
using Grpc.Net.Client;
using static BuildingControl.Benchmarks.StepLoad;

namespace BuildingControl.Benchmarks;

/// <summary>The same trained zones on SQLite, on one node and on three. Every step is flushed before its answer.</summary>
internal static class ClusterBenchmark
{
    private const int Zones = 10_000;
    private const int WarmUpRounds = 8;
    private const int FullLoadRounds = 15;
    private const int PacedRounds = 8;
    private const int Overviews = 5;
    private const int ZonesOnPage = 50;

    private const double LeastShareOfSqlite = 1.0 / 3;
    private const double BytesPerMegabyte = 1e6;

    public static async Task RunAsync()
    {
        if (LocalPostgres.ProgramFolder is null)
            throw new InvalidOperationException("The part cluster needs PostgreSQL's programs. Install them.");

        using var folder = new TempFolder();
        await TrainedZones.StoreAsync(folder["original"], Zones);
        await TrainedZones.StoreAsync(folder["served"], Zones);
        var sqlite = await MeasureAsync([await ToolProcess.ServeAsync(folder["served"])]);
        Measure.Print($"serve on SQLite, {Zones} trained zones", $"{sqlite}", "none", "none", met: true);

        foreach (var nodeCount in (int[])[1, 3])
        {
            await using var postgres = await LocalPostgres.CreateAsync(isDurable: true);
            var database = await postgres.NewDatabaseAsync();
            var options = new ServerOptions { Data = folder["original"], Postgres = database };
            await StoreMigration.RunAsync(options, CancellationToken.None);

            var nodes = Enumerable.Range(0, nodeCount).Select(_ => ToolProcess.ServeNodeAsync(database));
            var cluster = await MeasureAsync(await Task.WhenAll(nodes));
            var share = cluster.StepsPerSecond / sqlite.StepsPerSecond;
            Measure.Print(
                $"serve --cluster, nodes: {nodeCount}",
                $"{cluster}, {share:0.00} of the baseline, {await BytesPerStepAsync(database):0} bytes a step",
                $"{sqlite.StepsPerSecond:0} steps a second on SQLite",
                nodeCount == 1 ? $"{LeastShareOfSqlite:0.00}" : "none",
                met: nodeCount > 1 || share >= LeastShareOfSqlite
            );
        }
    }

    /// <summary>It ends the servers.</summary>
    private static async Task<Figures> MeasureAsync(ToolProcess.StartedServer[] servers)
    {
        var channels = Array.ConvertAll(servers, server => GrpcChannel.ForAddress(server.Grpc));
        try
        {
            var nodes = Array.ConvertAll(channels, channel => new ZoneService.ZoneServiceClient(channel));
            await RoundsAsync(nodes, Zones, firstRound: 0, WarmUpRounds);
            var stepsPerSecond = FullLoadRounds * Zones / await RoundsAsync(nodes, Zones, WarmUpRounds, FullLoadRounds);

            const int RoundsSoFar = WarmUpRounds + FullLoadRounds;
            var latenciesMs = await PacedAsync(nodes, Zones, RoundsSoFar, PacedRounds, stepsPerSecond / 2);
            var megabytes = servers.Sum(server => server.Process.Process.WorkingSet64) / BytesPerMegabyte;
            return new Figures(stepsPerSecond, latenciesMs, await OverviewMsAsync(nodes[0]), megabytes);
        }
        finally
        {
            Array.ForEach(channels, channel => channel.Dispose());
            Array.ForEach(servers, server => server.Process.Dispose());
        }
    }

    private static async Task<double> OverviewMsAsync(ZoneService.ZoneServiceClient node)
    {
        List<double> overviewsMs = [];
        while (overviewsMs.Count < Overviews)
        {
            var watch = Stopwatch.StartNew();
            await node.ListZonesAsync(new() { Order = ZoneOrder.Condition, PageSize = ZonesOnPage });
            overviewsMs.Add(watch.Elapsed.TotalMilliseconds);
        }

        return Measure.Median(overviewsMs);
    }

    private static async Task<double> BytesPerStepAsync(string database)
    {
        const string Sql =
            "SELECT pg_total_relation_size('buildingcontrol.steps')::float8 / count(*) FROM buildingcontrol.steps";
        return (double)(await PostgresServer.ExecuteAsync(database, Sql))!;
    }

    private sealed record Figures(double StepsPerSecond, double[] SortedMs, double OverviewMs, double Megabytes)
    {
        public override string ToString() =>
            $"{StepsPerSecond:0} steps a second; at half that, p99 {P99(SortedMs):0.0} ms and "
            + $"median {SortedMs[SortedMs.Length / 2]:0.0} ms; overview {OverviewMs:0} ms; {Megabytes:0} MB";
    }
}
