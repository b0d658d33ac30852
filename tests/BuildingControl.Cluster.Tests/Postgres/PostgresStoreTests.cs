using BuildingControl.Cluster.Postgres;
using BuildingControl.Core.Zones;
using BuildingControl.Server.Conditions;
using BuildingControl.Server.Storage;

namespace BuildingControl.Cluster.Tests.Postgres;

public class PostgresStoreTests : StoreContract
{
    private const int MaxZones = 100_000;

    private Database? _database;

    [Fact]
    public async Task A_write_that_names_an_old_revision_changes_nothing_and_spoils_no_other()
    {
        var stale = await Store.CreateAsync("stale", [1], summary: default);
        var current = await Store.CreateAsync("current", [1], summary: default);
        await Store.WriteAsync(Step(stale, revision: 1, clock: 0));

        var refused = Store.WriteAsync(Step(stale, revision: 1, clock: 1) with { Snapshot = [9], KeepFromClock = 1 });
        await Store.WriteAsync(Step(current, revision: 1, clock: 1));

        await AssertFailsAsync(StoreFault.Conflict, () => refused);
        await AssertFailsAsync(StoreFault.Conflict, () => Store.DeleteAsync(stale, revision: 1));
        await AssertFailsAsync(StoreFault.Conflict, () =>
            Store.WriteCircuitAsync(
                "c",
                [1],
                [Step(current, revision: 2, clock: 2), Step(stale, revision: 1, clock: 2)]
            )
        );
        Assert.Equal([0], await ClocksAsync(stale));
        Assert.Equal([1], await ClocksAsync(current));
        Assert.Equal([1], await Store.ReadSnapshotAsync(stale));
        Assert.Equal([null, null], await CircuitIdsAsync());
    }

    [Fact]
    public async Task A_write_that_was_on_its_way_cannot_land_after_a_fence()
    {
        var fenced = await Store.CreateAsync("fenced", [1], summary: default);
        var other = await Store.CreateAsync("other", [1], summary: default);

        await new ZoneCatalog(_database!).FenceAsync("fenced", isCircuit: false);

        await AssertFailsAsync(StoreFault.Conflict, () => Store.WriteAsync(Step(fenced, revision: 1, clock: 0)));
        await Store.WriteAsync(Step(other, revision: 1, clock: 0));
        Assert.Empty(await ClocksAsync(fenced));
    }

    [Fact]
    public async Task A_statement_that_was_given_up_is_ended_before_anything_is_read()
    {
        const string Sleepers =
            "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()";
        const string LateInsert = "SET statement_timeout = 0; INSERT INTO late SELECT 1 FROM pg_sleep(600)";
        var connection = await TestDatabases.NewAsync();
        await Schema.UpgradeAsync(ConnectionText.Parse(connection), Schema.Migrations);
        await PostgresServer.ExecuteAsync(connection, "CREATE TABLE buildingcontrol.late (n integer)");
        var neverCancelling = ConnectionText.Parse($"{connection};Command Timeout=0");
        await using var database = Database.Open(neverCancelling, maxConnections: 4, patience: TimeSpan.FromSeconds(2));

        await AssertFailsAsync(StoreFault.Unavailable, () => database.ExecuteAsync(LateInsert));
        Assert.Equal(1L, await PostgresServer.ExecuteAsync(connection, Sleepers));
        await Eventually.HoldsAsync(async () => Assert.Empty(await database.QueryAsync("TABLE late", row => row[0])));

        Assert.Equal(0L, await PostgresServer.ExecuteAsync(connection, Sleepers));
    }

    [Fact]
    public async Task Of_three_nodes_that_write_the_same_revisions_exactly_one_wins_each()
    {
        const int Revisions = 40;
        using var second = new PostgresStore(_database!, MaxZones);
        using var third = new PostgresStore(_database!, MaxZones);
        IZoneStore[] nodes = [Store, second, third];
        var zones = await Task.WhenAll(Enumerable.Range(0, 8).Select(n => Store.CreateAsync($"z{n}", [1], default)));

        await Task.WhenAll(zones.Select(RaceAsync));

        async Task RaceAsync(long zone)
        {
            List<long> winners = [];
            for (var revision = 1; revision <= Revisions; revision++)
            {
                var writes = nodes.Select((node, i) => (node, write: Step(zone, revision, clock: (10 * revision) + i)));
                var won = await Task.WhenAll(writes.Select(each => TryAsync(each.node, each.write)));
                winners.Add(Assert.Single(won.OfType<long>()));
            }

            Assert.Equal(winners, await ClocksAsync(zone));
        }

        static async Task<long?> TryAsync(IZoneStore node, ZoneWrite write)
        {
            try
            {
                await node.WriteAsync(write);
                return write.Step!.Value.Clock;
            }
            catch (StoreException e) when (e.Fault == StoreFault.Conflict)
            {
                return null;
            }
        }
    }

    [Fact]
    public async Task An_id_is_given_only_once_and_the_limit_of_zones_holds_for_creations_at_once()
    {
        using var limited = new PostgresStore(_database!, maxZones: 5);
        var a = await limited.CreateAsync("a", [1], summary: default);
        var b = await limited.CreateAsync("b", [1], summary: default);
        await limited.WriteCircuitAsync("c", [1], [new(a, Revision: 1)]);

        await AssertFailsAsync(StoreFault.Conflict, () => limited.CreateAsync("a", [2], summary: default));
        await AssertFailsAsync(StoreFault.Conflict, () => limited.WriteCircuitAsync("c", [2], [new(b, Revision: 1)]));
        var creations = Enumerable.Range(0, 12).Select(n => limited.CreateAsync($"z{n}", [1], summary: default));
        await AssertFailsAsync(StoreFault.Full, () => Task.WhenAll(creations));
        Assert.Equal(5, (await limited.ListZonesAsync()).Count);

        await limited.DeleteAsync(b, revision: 1);
        await limited.CreateAsync("b", [1], summary: default);
    }

    [Fact]
    public async Task A_glance_comes_back_as_it_was_written()
    {
        var summary = new ZoneSummary
        {
            Limits = new ConditionLimits(FrostLimitC: 7, MaxZoneTemperatureC: 25, StepSeconds: 600),
            DisplayName = "Küche",
            IsOverridden = true,
            Last = new LastStep(
                0,
                20.5,
                V1.Mode.Thermostat,
                V1.Fallback.ModelUntrained,
                MeasurementWarnings.StuckSensor,
                true,
                0
            ),
        };
        var blind = summary with { Last = summary.Last.Value with { ZoneC = null, ReceivedUnixSeconds = null } };
        await Store.CreateAsync("a", [1], summary);
        await Store.CreateAsync("b", [1], blind);

        Assert.Equal([("a", null, summary), ("b", null, blind)], await new ZoneCatalog(_database!).SurveyAsync());
    }

    [Fact]
    public async Task The_statements_of_a_step_find_their_rows_by_key_even_when_planned_for_empty_tables()
    {
        var zone = await Store.CreateAsync("a", [1], summary: default);
        await _database!.InTransactionAsync(async session =>
        {
            using var store = new PostgresStore(session, MaxZones);
            for (var n = 0; n < 10; n++)
            {
                var step = Step(zone, revision: n + 1, clock: n);
                await store.WriteAsync(step with { Snapshot = [2], KeepFromClock = n });
            }

            const string Scans = "SELECT relname::text FROM pg_stat_xact_user_tables WHERE seq_scan > 0";
            var scanned = await session.QueryAsync(Scans, row => row.GetString(0));
            Assert.Empty(scanned.Intersect(["zones", "steps", "forecasts", "snapshots", "circuits"]));
        });
    }

    private protected override async Task<IZoneStore> OpenAsync()
    {
        _database = await TestDatabases.OpenNewAsync();
        return new PostgresStore(_database, MaxZones);
    }

    private protected override ValueTask CloseAsync() => _database?.DisposeAsync() ?? ValueTask.CompletedTask;
}
