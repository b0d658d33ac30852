using BuildingControl.Cluster.Postgres;

[assembly: AssemblyFixture(typeof(TestDatabases))]

namespace BuildingControl.Testing;

/// <summary>Gives each test a database on a server that they share, and skips it where there is none.</summary>
public sealed class TestDatabases : IAsyncDisposable
{
    private static readonly bool UsesContainers = Environment.GetEnvironmentVariable("CONTAINER_TESTS") == "1";
    private static readonly Lazy<Task<PostgresServer>> Shared = new(() => Task.Run(StartAnyAsync));

    public async ValueTask DisposeAsync()
    {
        if (Shared.IsValueCreated)
            await (await Shared.Value).DisposeAsync();
    }

    /// <summary>Returns the connection string.</summary>
    internal static async Task<string> NewAsync()
    {
        SkipWithoutServer();
        return await (await Shared.Value).NewDatabaseAsync();
    }

    /// <summary>A new database with the tables.</summary>
    internal static async Task<Database> OpenNewAsync()
    {
        var settings = ConnectionText.Parse(await NewAsync());
        await Schema.UpgradeAsync(settings, Schema.Migrations);
        return Database.Open(settings, maxConnections: 8, patience: TimeSpan.FromMinutes(1));
    }

    /// <summary>For a test that stops it.</summary>
    internal static Task<PostgresServer> StartOwnServerAsync()
    {
        SkipWithoutServer();
        return StartAnyAsync();
    }

    internal static void SkipWithoutServer() =>
        Assert.SkipUnless(
            UsesContainers || LocalPostgres.ProgramFolder is not null,
            "It needs PostgreSQL's programs, or Docker or podman and CONTAINER_TESTS=1."
        );

    private static async Task<PostgresServer> StartAnyAsync()
    {
        if (!UsesContainers)
            return await LocalPostgres.CreateAsync(isDurable: false);

        var container = new ContainerPostgres();
        await container.StartAsync();
        return container;
    }
}
