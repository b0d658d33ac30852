using System.IO.Compression;
using BuildingControl.Server.Storage.Sqlite;
using BuildingControl.V1;

namespace BuildingControl.Testing;

/// <summary>The stores that earlier releases have left.</summary>
internal static class FixtureStore
{
    public static TempFolder CopySqlite(string release)
    {
        var folder = new TempFolder();
        File.Copy(Repository.PathOf($"tests/Fixtures/{release}/zones.db"), folder[StoreFile.Name]);
        return folder;
    }

    public static async Task<string> ReadDumpAsync(string release)
    {
        await using var file = File.OpenRead(Repository.PathOf($"tests/Fixtures/{release}/postgres.sql.gz"));
        using var text = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        return await text.ReadToEndAsync();
    }

    /// <summary>Asserts that a cluster shows and decides all that a single node on the SQLite store does.</summary>
    public static async Task AssertServedAsync(TestServer cluster, string release)
    {
        using var folder = CopySqlite(release);
        await using var single = await TestServer.StartAsync(options =>
            (options.Cluster, options.Postgres, options.Data) = (false, null, folder.Root)
        );
        var listed = single.Zones.ListZones(new() { Order = ZoneOrder.Condition });
        Assert.NotEmpty(listed.Zones);
        Assert.Equal(listed, cluster.Zones.ListZones(new() { Order = ZoneOrder.Condition }));
        foreach (var zone in listed.Zones)
        {
            var history = new ListHistoryRequest { ZoneId = zone.ZoneId, PageSize = 10_000 };
            Assert.Equal(single.Zones.ListHistory(history), cluster.Zones.ListHistory(history));
            var export = new ExportModelRequest { ZoneId = zone.ZoneId };
            Assert.Equal(single.Zones.ExportModel(export), cluster.Zones.ExportModel(export));
        }

        foreach (var zone in listed.Zones.Where(zone => zone.Status.CircuitId.Length == 0))
            Assert.Equal(single.Zones.Step(NextStep(zone)), cluster.Zones.Step(NextStep(zone)));

        var circuits = single.Circuits.ListCircuits(new());
        Assert.Equal(circuits, cluster.Circuits.ListCircuits(new()));
        foreach (var circuit in circuits.Circuits)
        {
            var next = NextStep(circuit, single);
            Assert.Equal(single.Circuits.StepCircuit(next), cluster.Circuits.StepCircuit(next));
        }
    }

    private static StepRequest NextStep(Zone zone) =>
        new()
        {
            ZoneId = zone.ZoneId,
            Time = new() { Seconds = zone.Status.LastStep.Time.Seconds + zone.StepSeconds },
            Measurement = zone.Status.LastStep.Measurement,
        };

    private static StepCircuitRequest NextStep(Circuit circuit, TestServer server)
    {
        var steps = circuit.ZoneIds.Select(id => NextStep(server.Get(id))).ToList();
        return new StepCircuitRequest
        {
            CircuitId = circuit.CircuitId,
            Time = steps[0].Time,
            Zones = { steps.Select(step => new ZoneReport { ZoneId = step.ZoneId, Measurement = step.Measurement }) },
        };
    }
}
