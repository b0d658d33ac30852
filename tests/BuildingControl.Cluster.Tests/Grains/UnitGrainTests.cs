using System.Net;
using System.Text.RegularExpressions;
using BuildingControl.Cluster.Grains;
using BuildingControl.Cluster.Postgres;
using BuildingControl.V1;
using Grpc.Core;
using Grpc.Net.Client;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.Cluster.Tests.Grains;

public partial class UnitGrainTests
{
    [Fact]
    public async Task A_zone_that_is_active_twice_neither_forks_nor_shows_an_old_state()
    {
        var database = await SplitDatabaseAsync();
        await using var test = await StartAsync(options => options.Postgres = $"{database};Username=east");
        await using var twin = await StartAsync(options => options.Postgres = $"{database};Username=west");
        test.Create("unbroken");
        test.Create("a");
        var expected = test.Run("unbroken", 0, 30);

        List<StepResponse> answers = [];
        for (var n = 0; n < expected.Count; n++)
        {
            var (writer, reader) = n % 3 == 0 ? (twin, test) : (test, twin);
            answers.Add(writer.Zones.Step(Step("a", n)));
            if (n % 2 == 0)
                Assert.Equal(n + 1, reader.Get("a").Status.StepCount);
        }

        Assert.Equal(expected, answers);
        await twin.AssertMetricAsync(@"cluster_nodes\S* 2\b");
        twin.Zones.DeleteZone(new() { ZoneId = "a" });
        twin.Create("a");
        Assert.Equal(0, test.Get("a").Status.StepCount);
    }

    [Fact]
    public async Task Zones_spread_over_the_nodes_and_idle_ones_leave_memory_and_come_back_as_they_were()
    {
        await using var test = await StartAsync(options => options.ZoneIdleSeconds = 2);
        using var other = new HttpClient { BaseAddress = test.OtherNode!.HttpUrl };
        string[] ids = [.. Enumerable.Range(0, 30).Select(n => test.Create($"z{n}").ZoneId)];
        test.Run("z0", 0, 5);
        var before = test.Get("z0");

        await AssertSpreadAsync(test, other, ids);
        await Eventually.HoldsAsync(async () =>
            Assert.Equal(0, await ZonesInMemoryAsync(test.Http) + await ZonesInMemoryAsync(other))
        );

        Assert.Equal(before, test.Get("z0"));
    }

    [Fact]
    public async Task A_node_that_joins_takes_its_share_of_the_zones_that_are_there()
    {
        await using var test = await StartAsync();
        await test.StopOtherNodeAsync();
        string[] ids = [.. Enumerable.Range(0, 30).Select(n => test.Create($"z{n}").ZoneId)];
        var expected = test.Run(ids[0], 0, 8);

        await test.StartOtherNodeAsync();

        using var other = new HttpClient { BaseAddress = test.OtherNode!.HttpUrl };
        Assert.All(ids.Skip(1), id => Assert.Equal(expected, test.Run(id, 0, 8)));
        await AssertSpreadAsync(test, other, ids);
    }

    [Fact]
    public async Task A_damaged_zone_shows_in_lists_stops_no_other_and_can_be_deleted()
    {
        await using var test = await StartAsync();
        test.ExpectsErrors = true;
        test.Create("a");
        test.Create("b");
        await test.ExecuteAsync("UPDATE snapshots SET checksum = checksum + 1 WHERE zone = 2");
        await test.RestartAsync();

        Refused(StatusCode.DataLoss, () => test.Run("b", 0, 1));

        Assert.Single(test.Run("a", 0, 1));
        var worst = test.Zones.ListZones(new() { Order = ZoneOrder.Condition }).Zones[0];
        Assert.Equal(("b", Condition.Damaged), (worst.ZoneId, worst.Status.Condition));
        test.Zones.DeleteZone(new() { ZoneId = "b" });
        await Eventually.HoldsAsync(async () =>
            Assert.Equal(1L, await test.ExecuteAsync("SELECT count(*) FROM zones"))
        );
    }

    [Fact]
    public async Task Of_circuits_that_want_the_same_zone_at_once_one_gets_it()
    {
        await using var test = await StartAsync();
        test.Create("a");
        async Task<StatusCode> TryAsync(int n)
        {
            var request = new CreateCircuitRequest
            {
                CircuitId = $"c{n}",
                Circuit = new() { ZoneIds = { "a" } },
            };
            var error = await Record.ExceptionAsync(() => test.Circuits.CreateCircuitAsync(request).ResponseAsync);
            return (error as RpcException)?.StatusCode ?? StatusCode.OK;
        }

        var codes = await Task.WhenAll(Enumerable.Range(0, 8).Select(TryAsync));

        Assert.Equal([StatusCode.OK, .. Enumerable.Repeat(StatusCode.FailedPrecondition, 7)], codes.Order());
        Assert.Equal($"c{Array.IndexOf(codes, StatusCode.OK)}", test.Get("a").Status.CircuitId);
    }

    [Fact]
    public async Task A_watch_follows_its_zone_into_a_circuit_and_past_the_node_that_held_it()
    {
        await using var test = await StartAsync();
        string[] ids = [.. Enumerable.Range(0, 8).Select(n => test.Create($"z{n}").ZoneId)];
        var watches = ids.Select(id => test.Zones.WatchZone(new() { ZoneId = id })).ToList();
        test.Circuits.CreateCircuit(
            new()
            {
                CircuitId = "c",
                Circuit = new() { ZoneIds = { "z0" } },
            }
        );

        await test.StopOtherNodeAsync();

        foreach (var (id, watch) in ids.Zip(watches))
        {
            test.Zones.UpdateZone(
                new()
                {
                    ZoneId = id,
                    Zone = new() { DisplayName = "moved" },
                }
            );
            do
            {
                Assert.True(await watch.ResponseStream.MoveNext());
            } while (watch.ResponseStream.Current.DisplayName != "moved");
            watch.Dispose();
        }
    }

    [Fact]
    public async Task Any_node_answers_for_a_simulation()
    {
        await using var test = await StartAsync();
        using var channel = GrpcChannel.ForAddress(test.OtherNode!.Grpc.Url);
        var other = new SimulationService.SimulationServiceClient(channel);
        var started = test.Simulations.StartSimulation(new() { From = "01-07", To = "01-07" });
        var id = started.SimulationId;

        var stepped = other.StepSimulation(new() { SimulationId = id });

        Assert.Equal(started.Observation.Time.Seconds + started.StepSeconds, stepped.Time.Seconds);
        Assert.Equal(stepped, test.Simulations.GetSimulation(new() { SimulationId = id }).Observation);
        other.StopSimulation(new() { SimulationId = id });
        Refused(StatusCode.NotFound, () => test.Simulations.GetSimulation(new() { SimulationId = id }));
    }

    [Fact]
    public async Task Simulations_stay_within_reach_when_another_node_is_replaced()
    {
        await using var test = await StartAsync();
        var request = new StartSimulationRequest { From = "01-07", To = "01-07" };
        var started = Enumerable.Range(0, 4).Select(_ => test.Simulations.StartSimulation(request)).ToList();

        await test.StopOtherNodeAsync();
        await test.StartOtherNodeAsync();

        using var channel = GrpcChannel.ForAddress(test.OtherNode!.Grpc.Url);
        var other = new SimulationService.SimulationServiceClient(channel);
        Assert.All(started, one => Assert.Equal(one, other.GetSimulation(new() { SimulationId = one.SimulationId })));
    }

    [Fact]
    public void Homes_are_even_and_only_the_share_of_a_node_that_leaves_moves()
    {
        var nodes = Enumerable.Range(1, 3).Select(n => SiloAddress.New(IPAddress.Loopback, n, generation: 1)).ToList();
        var grains = Enumerable.Range(0, 3000).Select(n => GrainId.Create("unit", UnitKey.OfZone($"z{n}")));

        var homes = grains.GroupBy(grain => Homes.Choose(grain, nodes)!).ToDictionary(home => home.Key);

        Assert.All(nodes, node => Assert.InRange(homes[node].Count(), 900, 1100));
        Assert.All(nodes[..2], node =>
            Assert.All(homes[node], grain => Assert.Equal(node, Homes.Choose(grain, nodes[..2])))
        );
    }

    /// <summary>The users "east" and "west" share its zones, but each sees only its own nodes.</summary>
    private static async Task<string> SplitDatabaseAsync()
    {
        var database = await TestDatabases.NewAsync();
        await Schema.UpgradeAsync(ConnectionText.Parse(database), Schema.Migrations);
        await PostgresServer.ExecuteAsync(
            database,
            $"""
            ALTER TABLE buildingcontrol.members ADD COLUMN side text DEFAULT current_user, ENABLE ROW LEVEL SECURITY;
            CREATE POLICY own_side ON buildingcontrol.members USING (side = current_user);
            CREATE USER east PASSWORD '{PostgresServer.Password}' IN ROLE pg_read_all_data, pg_write_all_data;
            CREATE USER west PASSWORD '{PostgresServer.Password}' IN ROLE east;
            """
        );
        return database;
    }

    private static Task AssertSpreadAsync(TestServer test, HttpClient other, string[] ids) =>
        Eventually.HoldsAsync(async () =>
        {
            Array.ForEach(ids, id => test.Get(id));
            int[] held = [await ZonesInMemoryAsync(test.Http), await ZonesInMemoryAsync(other)];
            Assert.Equal(ids.Length, held.Sum());
            Assert.DoesNotContain(0, held);
        });

    private static async Task<int> ZonesInMemoryAsync(HttpClient node)
    {
        var count = InMemoryMetric().Match(await node.GetStringAsync("/metrics")).Groups[1].Value;
        return int.Parse(count, provider: null);
    }

    [GeneratedRegex(@"^buildingcontrol_cluster_zones_in_memory\S* (\d+)", RegexOptions.Multiline)]
    private static partial Regex InMemoryMetric();
}
