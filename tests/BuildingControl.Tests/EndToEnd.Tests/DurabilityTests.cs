using System.Text.Json.Nodes;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Zones;
using BuildingControl.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace BuildingControl.EndToEnd.Tests;

public class DurabilityTests
{
    private static readonly string[] Controllers = ["mpc", "mpc", "mpc-lrm", "mpc-nrm", "thermostat", "mpc"];

    [Fact]
    public async Task Kills_under_load_lose_no_step_and_change_no_decision()
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        var kills = Fuzz.Cases(8);
        var house = new HouseLoop().Run(days: 2 * kills).Steps;
        var answers = Controllers.Select(_ => new List<StepResponse>()).ToArray();
        StepRequest Request(int zone, int n) =>
            new()
            {
                ZoneId = $"z{zone}",
                Time = StepMessages.ToTimestamp(house[n].Time.ToUnixTimeSeconds()),
                Measurement = house[n].Truth.ToMessage(),
                Forecast = zone == 1 ? new() { IntervalSeconds = 3600, PricePerKwh = { n % 5, 2, 1 } } : null,
            };

        static CreateZoneRequest Creation(int zone) =>
            new()
            {
                ZoneId = $"z{zone}",
                Zone = new() { Controller = Controllers[zone] },
            };

        for (var life = 0; life <= kills; life++)
        {
            var (server, url, _) = await ToolProcess.ServeAsync(folder.Root);
            using var process = server;
            using var channel = GrpcChannel.ForAddress(url);
            var client = new ZoneService.ZoneServiceClient(channel);
            for (var zone = 0; zone < Controllers.Length; zone++)
            {
                // The step that was under way may have been stored without its answer arriving.
                var stored =
                    life == 0
                        ? await client.CreateZoneAsync(Creation(zone))
                        : await client.GetZoneAsync(new() { ZoneId = $"z{zone}" });
                Assert.InRange(stored.Status.StepCount, answers[zone].Count, answers[zone].Count + 1);
            }

            var left = random.Next(20, 800);
            var due = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            async Task StepUntilKilled(List<StepResponse> list, int zone)
            {
                while (true)
                {
                    list.Add(await client.StepAsync(Request(zone, list.Count)));
                    if (Interlocked.Decrement(ref left) == 0)
                        due.SetResult();
                }
            }

            var load = Task.WhenAll(answers.Select(StepUntilKilled));
            Assert.Same(due.Task, await Task.WhenAny(due.Task, load));
            server.Process.Kill();
            await Assert.ThrowsAsync<RpcException>(() => load);
        }

        foreach (var (zone, list) in answers.Index())
        {
            var unbroken = new ZoneController(new() { Controller = Controllers[zone] });
            StepResponse Expected(int n)
            {
                var answer = unbroken
                    .Step(house[n].Time, house[n].Truth, Request(zone, n).Forecast?.ToCore())
                    .ToMessage();
                answer.Explanation = answer.Explain();
                answer.ValidUntil = StepMessages.ToTimestamp(house[n].Time.AddMinutes(15).ToUnixTimeSeconds());
                return answer;
            }

            Assert.Equal(Enumerable.Range(0, list.Count).Select(Expected), list);
        }

        Assert.Contains(answers[0], answer => answer.Mode == Mode.Mpc);
    }

    [Fact]
    public async Task Sigterm_ends_the_server_cleanly_with_a_stream_open_and_no_token_in_its_log()
    {
        Needs.Unix();
        using var folder = new TempFolder();
        var (server, url, _) = await ToolProcess.ServeAsync(
            folder.Root,
            environment:
            [
                ("BUILDINGCONTROL_TOKEN", "s3cret"),
                ("BuildingControl__JsonLogs", "true"),
                ("Serilog__MinimumLevel", "Debug"),
            ]
        );
        using var process = server;
        using var channel = GrpcChannel.ForAddress(url);
        var client = new ZoneService.ZoneServiceClient(channel);
        var headers = new Metadata { { "authorization", "Bearer s3cret" } };
        await client.CreateZoneAsync(new() { ZoneId = "a" }, headers);
        using var stream = client.StreamSteps(headers);
        await stream.RequestStream.WriteAsync(
            new()
            {
                ZoneId = "a",
                Time = new(),
                Measurement = new() { ZoneTemperatureC = 20 },
            }
        );
        await stream.ResponseStream.MoveNext();

        server.Signal("TERM");
        Assert.Contains(
            "shutting down",
            (await Assert.ThrowsAsync<RpcException>(() => stream.ResponseStream.MoveNext())).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(0, await server.ExitCodeAsync());
        Assert.DoesNotContain("s3cret", server.Text, StringComparison.Ordinal);
        Assert.All(server.Text.Split('\n'), line => Assert.NotNull(JsonNode.Parse(line)!["@t"]));
        Assert.False(File.Exists(folder["zones.db-wal"]));
    }
}
