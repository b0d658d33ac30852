using BuildingControl.Cluster.Postgres;
using BuildingControl.Server.Settings;
using Npgsql;

namespace BuildingControl.Cluster.Tests.Postgres;

public class SchemaTests
{
    private const string Version = "SELECT version FROM buildingcontrol.format";

    [Fact]
    public async Task Nodes_that_start_together_run_each_migration_once_and_an_older_release_is_then_refused()
    {
        var database = await TestDatabases.NewAsync();
        var settings = ConnectionText.Parse(database);
        string[] next = [.. Schema.Migrations, "ALTER TABLE zones ADD COLUMN later integer"];

        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Schema.UpgradeAsync(settings, Schema.Migrations)));
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Schema.UpgradeAsync(settings, next)));

        Assert.Equal(next.Length, await PostgresServer.ExecuteAsync(database, Version));
        var error = await Assert.ThrowsAsync<StartFailedException>(() =>
            Schema.UpgradeAsync(settings, Schema.Migrations)
        );
        Assert.Contains("newer release", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_migration_that_fails_leaves_the_format_as_it_was()
    {
        var database = await TestDatabases.NewAsync();
        var settings = ConnectionText.Parse(database);
        await Schema.UpgradeAsync(settings, Schema.Migrations);

        string[] broken = [.. Schema.Migrations, "CREATE TABLE later ()", "CREATE TABLE later ()"];
        await Assert.ThrowsAsync<StartFailedException>(() => Schema.UpgradeAsync(settings, broken));

        Assert.Equal(Schema.Migrations.Count, await PostgresServer.ExecuteAsync(database, Version));
    }

    [Theory]
    [InlineData("Password=s3cret", "password authentication failed")]
    [InlineData("Database=missing", "Create that database")]
    public async Task A_wrong_setting_is_explained_and_no_password_is_shown(string setting, string explanation)
    {
        var settings = ConnectionText.Parse($"{await TestDatabases.NewAsync()};{setting}");

        var error = await Assert.ThrowsAsync<StartFailedException>(() =>
            Schema.UpgradeAsync(settings, Schema.Migrations)
        );

        Assert.Contains(explanation, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", error.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("format")]
    [InlineData("zone_count")]
    [InlineData("membership")]
    public async Task A_dump_that_is_loaded_over_the_tables_cannot_add_a_second_row(string table)
    {
        var database = await TestDatabases.NewAsync();
        await Schema.UpgradeAsync(ConnectionText.Parse(database), Schema.Migrations);

        var error = await Assert.ThrowsAsync<PostgresException>(() =>
            PostgresServer.ExecuteAsync(database, $"INSERT INTO buildingcontrol.{table} VALUES (7)")
        );

        Assert.Equal(PostgresErrorCodes.UniqueViolation, error.SqlState);
    }

    /// <summary>The fixture is the SQLite store of v3, migrated and dumped.</summary>
    [Fact]
    public async Task The_database_of_format_1_opens_whole()
    {
        var database = await TestDatabases.NewAsync();
        await PostgresServer.ExecuteAsync(database, await FixtureStore.ReadDumpAsync("v5"));

        await using var test = await TestServer.StartAsync(options => options.Postgres = database);

        await FixtureStore.AssertServedAsync(test, "v3");
    }

    /// <summary>The dump is of the SQLite store beside it, as its own release migrated it.</summary>
    [Theory]
    [InlineData("v7")]
    [InlineData("v8")]
    public async Task An_upgrade_leaves_history_kpis_and_alarms_as_they_were_answered(string release)
    {
        var database = await TestDatabases.NewAsync();
        await PostgresServer.ExecuteAsync(database, await FixtureStore.ReadDumpAsync(release));

        await using var test = await TestServer.StartAsync(options =>
            (options.Postgres, options.SilentAfterSteps) = (database, 0)
        );

        await ReleasedStore.AssertUpgradesAsync(test, release);
    }
}
