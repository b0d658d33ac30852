namespace BuildingControl.Testing;

internal sealed partial class TestServer
{
    public Task<object?> ExecuteAsync(string sql) =>
        PostgresServer.ExecuteAsync($"{Options.Postgres};Search Path=buildingcontrol", sql);

    /// <summary>Has PostgreSQL refuse each new step with the error of a full disk, or take them again.</summary>
    public Task SetDiskFullAsync(bool isFull) =>
        ExecuteAsync(
            isFull
                ? """
                CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
                CREATE TRIGGER no_room BEFORE INSERT ON steps FOR EACH ROW EXECUTE FUNCTION no_room();
                """
                : "DROP FUNCTION no_room CASCADE"
        );

    partial void ChooseStore()
    {
        Options.Cluster = true;
        try
        {
            TestDatabases.SkipWithoutServer();
            Options.Postgres = Task.Run(TestDatabases.NewAsync).GetAwaiter().GetResult();
        }
        catch
        {
            Folder.Dispose();
            throw;
        }
    }
}
