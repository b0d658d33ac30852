namespace BuildingControl.Cluster.Tests.Hosting;

/// <summary>Three real processes on a real PostgreSQL, under load.</summary>
public class FailoverTests(ITestOutputHelper output)
{
    private static readonly string? Kills = Environment.GetEnvironmentVariable("FAILOVER_KILLS");
    private static readonly string LeaseSeconds = Environment.GetEnvironmentVariable("FAILOVER_LEASE_SECONDS") ?? "2";

    [Fact]
    public async Task Kills_a_pause_and_a_restart_of_the_database_lose_no_step_and_change_no_decision()
    {
        NeedsOwnRun();
        var random = new Random(1);
        await using var postgres = await TestDatabases.StartOwnServerAsync();
        using var nodes = new NodeProcesses(await postgres.NewDatabaseAsync(), LeaseSeconds);
        await nodes.StartAllAsync();
        await using var load = new RetryingLoad(nodes);
        load.Start();
        await load.WaitForProgressAsync();

        for (var kill = 0; kill < int.Parse(Kills!, provider: null); kill++)
        {
            var victim = random.Next(NodeProcesses.Count);
            await Task.Delay(random.Next(200));
            nodes[victim].Process.Kill();
            await nodes.StartAsync(victim);
            await load.WaitForProgressAsync();
        }

        Report("the kills", load);

        // The zones of a paused node can answer again only once its lease has run out.
        var paused = nodes[0];
        var changes = new LateChanges(nodes.ChannelTo(1));
        await changes.CreateZonesAsync();
        paused.Signal("STOP");
        await changes.TryRenameAsync("overtaken");
        await load.WaitForProgressAsync();
        await changes.RenameAsync("latest");
        paused.Signal("CONT");
        await paused.WaitForAsync("given this one up");
        await load.WaitForProgressAsync();
        await changes.AssertNamedAsync("latest");
        Report("the pause", load);

        // The node that was paused may still be joining.
        await postgres.StopAsync();
        await nodes[1].WaitForAsync("The database is not available");
        await postgres.StartAsync();
        await load.WaitForProgressAsync();
        Report("the database's restart", load);

        await AssertAllServeAsync(nodes);
        await load.AssertAsOnOneNodeAsync();
        Assert.DoesNotContain(nodes.Logs, log => log.Contains(PostgresServer.Password, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_rolling_restart_fails_no_step_of_a_client_that_retries()
    {
        // No step could wait for this lease to run out, so each node must hand its zones over.
        NeedsOwnRun();
        using var nodes = new NodeProcesses(await TestDatabases.NewAsync(), leaseSeconds: "300");
        await nodes.StartAllAsync();
        await using var load = new RetryingLoad(nodes);
        load.Start();

        for (var node = 0; node < NodeProcesses.Count; node++)
        {
            await load.WaitForProgressAsync();
            nodes[node].Signal("TERM");
            Assert.Equal(0, await nodes[node].ExitCodeAsync());
            Assert.Contains("handed over its zones", nodes[node].Text, StringComparison.Ordinal);
            await nodes.StartAsync(node);
        }

        await load.WaitForProgressAsync();
        Report("the rolling restart", load);
        await load.AssertAsOnOneNodeAsync();
    }

    private static void NeedsOwnRun()
    {
        Needs.Unix();
        Assert.SkipWhen(Kills is null, "It needs the machine to itself for minutes. Set FAILOVER_KILLS, as CI does.");
    }

    private static async Task AssertAllServeAsync(NodeProcesses nodes)
    {
        for (var node = 0; node < NodeProcesses.Count; node++)
        {
            var client = new V1.ZoneService.ZoneServiceClient(nodes.ChannelTo(node));
            await Eventually.HoldsAsync(() => Assert.NotEmpty(client.ListZones(new()).Zones));
        }
    }

    private void Report(string after, RetryingLoad load) =>
        output.WriteLine(
            $"After {after}: {load.Steps} steps, the longest in {load.LongestWait.TotalSeconds:0.0} s, "
                + $"and at most {load.MostAttempts} attempts for one."
        );
}
