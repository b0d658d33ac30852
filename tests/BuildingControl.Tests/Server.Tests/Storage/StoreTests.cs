using BuildingControl.Server.Hosting;
using BuildingControl.Server.Settings;
using BuildingControl.Server.Storage.Sqlite;
using BuildingControl.V1;
using Grpc.Core;
using Microsoft.Data.Sqlite;
using static BuildingControl.Testing.ReleasedStore;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.Server.Tests.Storage;

public class StoreTests
{
    [Fact]
    public async Task A_backup_taken_while_it_runs_goes_on_exactly_as_the_original()
    {
        await using var test = await StartAsync();
        test.Create("a");
        for (var n = 0; n < 700; n++)
        {
            test.Zones.Step(
                new(Step("a", n))
                {
                    Forecast = new() { IntervalSeconds = 3600, PricePerKwh = { n % 7, 1, 3 } },
                }
            );
        }

        StoreFile.Backup(test.Options.Data!, test.Folder["backup"]);

        await using var restored = await StartAsync(o => o.Data = test.Folder["backup"]);
        Assert.Equal(test.Get("a"), restored.Get("a"));
        Assert.Equal(test.Run("a", 700, 200), restored.Run("a", 700, 200));
        Assert.Equal(test.Zones.GetKpis(new() { ZoneId = "a" }), restored.Zones.GetKpis(new() { ZoneId = "a" }));
    }

    [Fact]
    public async Task History_is_kept_for_the_retention_time()
    {
        await using var test = await StartAsync(o => o.RetentionDays = 1);
        test.Create("a");
        test.Run("a", 0, 1000);
        Assert.InRange(test.Zones.ListHistory(new() { ZoneId = "a" }).Steps.Count, 289, 289 + 144);
        Assert.Equal(1000, test.Zones.GetKpis(new() { ZoneId = "a" }).Steps);
    }

    [Fact]
    public async Task A_full_disk_refuses_the_step_and_loses_nothing()
    {
        await using var test = await StartAsync();
        test.ExpectsErrors = true;
        test.Create("a");
        test.Create("unbroken");
        var expected = test.Run("unbroken", 0, 200);

        await test.SetDiskFullAsync(true);
        var stored = Enumerable
            .Range(0, 200)
            .TakeWhile(n => Record.Exception(() => test.Run("a", n, 1)) is null)
            .Count();
        Refused(StatusCode.ResourceExhausted, () => test.Run("a", stored, 1));
        Assert.Equal(stored, test.Get("a").Status.StepCount);
        Assert.Equal(503, (int)(await test.Http.GetAsync("/healthz")).StatusCode);

        await test.SetDiskFullAsync(false);
        Assert.Equal(200, (int)(await test.Http.GetAsync("/healthz")).StatusCode);
        Assert.Equal(expected, test.Run("a", 0, 200));
    }

    [Fact]
    public async Task A_disk_that_is_full_from_the_start_is_unhealthy_before_any_step_has_failed()
    {
        await using var test = await StartAsync();
        test.ExpectsErrors = true;

        // A write that needs no space goes through, and must not pass for proof.
        await test.SetDiskFullAsync(true);

        Assert.Equal(503, (int)(await test.Http.GetAsync("/healthz")).StatusCode);
        Assert.Matches("store_writable.* 0", await test.Http.GetStringAsync("/metrics"));
    }

    [Fact]
    public void Every_connection_asks_macos_to_flush_the_drive()
    {
        using var folder = new TempFolder();
        using var connection = StoreFile.OpenForWriting(folder[StoreFile.Name], durable: true);
        Assert.All(["fullfsync", "checkpoint_fullfsync"], name =>
            Assert.Equal(1L, StoreFile.Scalar(connection, $"PRAGMA {name}"))
        );
    }

    [Fact]
    public async Task One_damaged_zone_does_not_stop_the_others()
    {
        await using var test = await StartAsync();
        test.ExpectsErrors = true;
        test.Create("a");
        test.Create("b");
        await test.StopAsync();
        Execute(test, "UPDATE snapshots SET checksum = checksum + 1 WHERE zone = 1");
        await test.RestartAsync();

        Refused(StatusCode.DataLoss, () => test.Run("a", 0, 1));
        Assert.Single(test.Run("b", 0, 1));
        Assert.Contains("Others are not affected. Delete it", test.Zones.ListZones(new()).Zones[0].Status.Fault);
        Assert.Equal(
            [true, false],
            test.Zones.ListZones(new()).Zones.Select(z => z.Status.Fault.Contains("damaged", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("newer", "newer release")]
    [InlineData("foreign", "other program")]
    [InlineData("header", "damaged")]
    [InlineData("middle", "damaged")]
    [InlineData("cut", "damaged")]
    public async Task A_store_that_cannot_be_used_is_left_as_it_is(string fault, string cause)
    {
        await using var test = await StartAsync();
        test.Create("a");
        test.Run("a", 0, 200);
        await test.StopAsync();
        Execute(
            test,
            fault switch
            {
                "newer" => $"PRAGMA user_version = {StoreFile.FormatVersion + 1}",
                "foreign" => "PRAGMA application_id = 7",
                _ => "SELECT 1",
            }
        );
        var path = Path.Combine(test.Options.Data!, StoreFile.Name);
        var bytes = await File.ReadAllBytesAsync(path);
        var overwritten = fault switch
        {
            "header" => 0..100,
            "middle" => 8192..30000,
            _ => 0..0,
        };
        bytes.AsSpan(overwritten).Fill(0x55);
        if (fault == "cut")
            bytes = bytes[..(bytes.Length / 2)];
        await File.WriteAllBytesAsync(path, bytes);

        Assert.Contains(
            cause,
            (await Assert.ThrowsAsync<StartFailedException>(test.RestartAsync)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(bytes, await File.ReadAllBytesAsync(path));
    }

    [Fact]
    public async Task A_second_server_on_the_same_folder_is_refused()
    {
        await using var test = await StartAsync();
        Assert.Contains(
            "Another server",
            (await Assert.ThrowsAsync<StartFailedException>(() => ControlServer.StartAsync(test.Options))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal("a", test.Create("a").ZoneId);
    }

    /// <summary>Each fixture holds a default zone of two days, and a paper zone with an override.</summary>
    [Theory]
    [InlineData("v1")]
    [InlineData("v2")]
    [InlineData("v3")]
    [InlineData("v4")]
    public async Task The_store_of_each_format_opens_whole(string format)
    {
        using var folder = new TempFolder();
        File.Copy(Repository.PathOf($"tests/Fixtures/{format}/zones.db"), folder[StoreFile.Name]);
        await using var test = await StartAsync(o => (o.Data, o.SilentAfterSteps) = (folder.Root, 0));
        var json = await File.ReadAllTextAsync(Repository.PathOf($"tests/Fixtures/{format}/zones.json"));
        var expected = ListZonesResponse.Parser.ParseJson(json);
        Assert.Equal(["living", "paper"], expected.Zones.Select(z => z.ZoneId));
        foreach (var was in expected.Zones)
        {
            var zone = test.Get(was.ZoneId);
            Assert.Equal(
                (was.DisplayName, was.Controller, was.SetpointC, was.TimeZone, was.Schedule),
                (zone.DisplayName, zone.Controller, zone.SetpointC, zone.TimeZone, zone.Schedule)
            );
            Assert.Equal(
                (was.Status.StepCount, was.Status.ManualOverride),
                (zone.Status.StepCount, zone.Status.ManualOverride)
            );
            Assert.Equal(WithoutExplanations(was.Status.LastStep), WithoutExplanations(zone.Status.LastStep));
            Assert.Equal(was.Status.LastReceiveTime, zone.Status.LastReceiveTime);
            Assert.Equal((was.Emitter, 0.1), (zone.Emitter, zone.MinValveOpening));
            Assert.Equal(was.Status.Alarms.Select(a => a.StartTime), zone.Status.Alarms.Select(a => a.StartTime));
            Assert.Equal(was.Status.Accuracy.Rmse5HK, zone.Status.Accuracy.Rmse5HK, 0.02);
            Assert.Equal(was.Status.StepCount, test.Zones.ListHistory(new() { ZoneId = was.ZoneId }).Steps.Count);

            var next = new StepRequest
            {
                ZoneId = was.ZoneId,
                Time = new() { Seconds = was.Status.LastStep.Time.Seconds + 300 },
                Measurement = was.Status.LastStep.Measurement,
            };
            Assert.Equal(was.Status.ManualOverride is null ? Mode.Mpc : Mode.Override, test.Zones.Step(next).Mode);
        }

        await test.StopAsync();
    }

    [Theory]
    [InlineData("v6")]
    [InlineData("v7")]
    [InlineData("v8")]
    public async Task An_upgrade_leaves_history_kpis_and_alarms_as_they_were_answered(string release)
    {
        using var folder = new TempFolder();
        File.Copy(Repository.PathOf($"tests/Fixtures/{release}/zones.db"), folder[StoreFile.Name]);
        await using var test = await StartAsync(o => (o.Data, o.SilentAfterSteps) = (folder.Root, 0));

        await AssertUpgradesAsync(test, release);
    }

    [Fact]
    public async Task The_circuit_of_format_1_opens_whole()
    {
        using var folder = new TempFolder();
        File.Copy(Repository.PathOf("tests/Fixtures/v3/zones.db"), folder[StoreFile.Name]);
        await using var test = await StartAsync(o => o.Data = folder.Root);
        var was = Circuit.Parser.ParseJson(
            await File.ReadAllTextAsync(Repository.PathOf("tests/Fixtures/v3/circuit.json"))
        );

        var opened = test.Circuits.GetCircuit(new() { CircuitId = "house" });
        Assert.Equal(was.Status.InletTemperatureC, opened.Status.LastStep.Answer.InletTemperatureC);
        Assert.Equal(was.Status.StepCount, test.Circuits.GetCircuitKpis(new() { CircuitId = "house" }).Steps);
        Assert.Equal(was.Status.StepCount, test.Circuits.ListCircuitHistory(new() { CircuitId = "house" }).Steps.Count);

        // That release showed none of these.
        opened.Status.LastStep = null;
        opened.Status.LastReceiveTime = null;
        opened.Status.ClearInletChangesLeft();
        Assert.Equal(was, opened);
        var next = new StepCircuitRequest
        {
            CircuitId = "house",
            Time = new() { Seconds = was.Status.LastStepTime.Seconds + 300 },
            Zones =
            {
                was.ZoneIds.Select(id => new ZoneReport
                {
                    ZoneId = id,
                    Measurement = test.Get(id).Status.LastStep.Measurement,
                }),
            },
        };
        Assert.Equal([Mode.Mpc, Mode.Steady], test.Circuits.StepCircuit(next).Zones.Select(zone => zone.Answer.Mode));
        await test.StopAsync();
    }

    private static void Execute(TestServer test, string sql)
    {
        using var connection = StoreFile.Connect(
            Path.Combine(test.Options.Data!, StoreFile.Name),
            SqliteOpenMode.ReadWrite
        );
        StoreFile.Scalar(connection, sql);
    }
}
