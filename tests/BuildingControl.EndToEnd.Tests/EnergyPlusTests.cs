using System.Text.Json.Nodes;
using BuildingControl.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>Runs on real EnergyPlus 9.4, if <c>ENERGYPLUS_EXE</c> names one.</summary>
public sealed class EnergyPlusTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static string Executable
    {
        get
        {
            var path = Environment.GetEnvironmentVariable("ENERGYPLUS_EXE");
            Assert.SkipWhen(path is null, "It needs EnergyPlus 9.4: name it in ENERGYPLUS_EXE.");
            return path;
        }
    }

    [Fact]
    public async Task Over_a_season_both_mpcs_beat_the_thermostat()
    {
        var comparison = await JsonAsync(
            "compare",
            Repository.HouseScenario,
            "--controllers",
            "thermostat,mpc-nrm,mpc",
            "--energyplus",
            Executable,
            "--weather",
            Needs.Shared("data/weather/salzburg.epw")
        );
        var runs = comparison["runs"]!;
        double Of(int run, string key) => (double)runs[run]![key]!;
        Assert.Equal(61_057, Of(0, "steps"));
        Assert.Equal(5563, Of(0, "heat_kwh"), 55.0);
        Assert.True(
            Of(1, "heat_kwh") < Of(0, "heat_kwh")
                && Of(1, "cold_kelvin_hours") <= 15
                && Of(1, "fallback_steps") <= 6105,
            runs[1]!.ToJsonString()
        );
        Assert.True(
            Of(2, "heat_kwh") <= 0.85 * Of(0, "heat_kwh")
                && Of(2, "cold_kelvin_hours") <= 10
                && Of(2, "pump_starts") <= 1.5 * Of(0, "pump_starts"),
            runs[2]!.ToJsonString()
        );
    }

    [Theory]
    [InlineData("RadLoTempHydrHeatCool.idf")]
    [InlineData("RadLoTempCFloHeatCool.idf")]
    public async Task EnergyPlus_own_examples_are_coupled_and_controlled(string name)
    {
        var model = Path.Combine(
            Environment.GetEnvironmentVariable("ENERGYPLUS_EXAMPLES")
                ?? Path.Combine(Path.GetDirectoryName(Executable)!, "ExampleFiles"),
            name
        );
        Assert.SkipUnless(
            File.Exists(model),
            "It needs EnergyPlus's example files: name their folder in ENERGYPLUS_EXAMPLES."
        );
        using (var couple = ToolProcess.Start("couple", model, "--out", _folder["coupled"]))
            Assert.Equal(0, await couple.ExitCodeAsync());
        var summary = await JsonAsync(
            "simulate",
            _folder["coupled/scenario.toml"],
            "--energyplus",
            Executable,
            "--from",
            "01-01",
            "--to",
            "03-31"
        );
        Assert.Equal(3, summary["zones"]!.AsObject().Count);
        Assert.All(summary["zones"]!.AsObject(), zone =>
            Assert.InRange((int)zone.Value!["fallback_steps"]!, 0, 25_921 / 5)
        );
        Assert.Contains(
            " 0 Severe Errors; Elapsed",
            await File.ReadAllTextAsync(_folder["out/energyplus/eplusout.err"]),
            StringComparison.Ordinal
        );
    }

    /// <summary>With the scripts and arguments of the containers.</summary>
    [Fact]
    public async Task Three_processes_give_the_kpis_of_simulate_although_the_service_is_killed()
    {
        Needs.Unix();
        var expected = await JsonAsync("simulate", Repository.HouseScenario, "--energyplus", Executable);
        var searchPath = string.Join(
            ':',
            Path.GetDirectoryName(ToolProcess.Tool),
            Path.GetDirectoryName(Executable),
            Environment.GetEnvironmentVariable("PATH")
        );
        (string, string)[] environment = [("TOKEN_FILE", _folder["token"]), ("PATH", searchPath)];
        ToolProcess Ours(params string[] arguments) =>
            new("sh", [Repository.PathOf("docker/entrypoint.sh"), .. arguments], null, environment);
        using var first = Ours("serve", "--data", _folder["data"], "--grpc-port", "0", "--http-port", "0");
        var url = new Uri((await first.WaitForAsync(@"gRPC on ""?(http[^"", ]+)")).Groups[1].Value);
        using var bridge = Ours(
            "bridge",
            Repository.HouseScenario,
            "--port",
            "0",
            "--server",
            $"{url}",
            "--out",
            _folder["results"],
            "--run-folder",
            _folder["results/energyplus"],
            "--json"
        );
        using var energyPlus = new ToolProcess(
            "sh",
            [Repository.PathOf("docker/energyplus.sh"), _folder["results/energyplus"]],
            null,
            environment
        );

        await first.WaitForAsync("was created");
        using (var channel = GrpcChannel.ForAddress(url))
        {
            var client = new ZoneService.ZoneServiceClient(channel);
            var headers = new Metadata
            {
                { "authorization", "Bearer " + await File.ReadAllTextAsync(_folder["token"]) },
            };
            using var watch = client.WatchZone(new() { ZoneId = "living" }, headers);
            await watch.ResponseStream.ReadAllAsync().FirstAsync(zone => zone.Status.StepCount > 12_000);
        }

        first.Process.Kill();
        await first.ExitCodeAsync();
        using var second = Ours("serve", "--data", _folder["data"], "--grpc-port", $"{url.Port}", "--http-port", "0");

        Assert.True(await bridge.ExitCodeAsync() == 0, bridge.Text);
        Assert.Equal(expected.ToJsonString(), JsonNode.Parse(bridge.StandardOutput)!.ToJsonString());
    }

    public void Dispose() => _folder.Dispose();

    private async Task<JsonNode> JsonAsync(params string[] arguments)
    {
        using var tool = ToolProcess.Start([.. arguments, "--json", "--out", _folder["out"]]);
        Assert.True(await tool.ExitCodeAsync() == 0, tool.Text);
        return JsonNode.Parse(tool.StandardOutput)!;
    }
}
