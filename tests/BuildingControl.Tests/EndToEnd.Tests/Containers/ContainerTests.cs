using System.Text;
using System.Text.Json.Nodes;
using BuildingControl.Api.Messages;
using BuildingControl.Bcvtb;
using BuildingControl.Core.Zones;
using BuildingControl.Formats.Dates;
using BuildingControl.Simulation.Loading;
using BuildingControl.V1;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Configurations;
using DotNet.Testcontainers.Containers;
using Grpc.Core;
using Grpc.Net.Client;
using CreateContainerParameters = Docker.DotNet.Models.CreateContainerParameters;

namespace BuildingControl.EndToEnd.Tests.Containers;

public class ContainerTests(ProductImage image) : IClassFixture<ProductImage>
{
    private const int GrpcPort = 50051;
    private const int BcvtbPort = 47809;
    private const string Loopback = "127.0.0.1";
    private const string AppUserId = "1654";
    private const string ZoneId = "kept";
    private const string FirstDay = "01-07";
    private const string LastDay = "01-13";

    /// <summary>A scenario with no <c>[building]</c> runs on the built-in house.</summary>
    private const string BuiltInScenario = "version = 1\n";

    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(3);

    [Fact]
    public async Task The_service_is_not_root_and_takes_only_the_token_that_it_made()
    {
        await using var layout = new ComposeLayout(await image.GetAsync());
        var service = await StartServiceAsync(layout);
        using var channel = ChannelTo(service);
        var client = new ZoneService.ZoneServiceClient(channel);
        var creation = new CreateZoneRequest { ZoneId = ZoneId };

        foreach (var headers in new[] { Metadata.Empty, Bearer("another") })
        {
            var refusal = await Assert.ThrowsAsync<RpcException>(() =>
                client.CreateZoneAsync(creation, headers).ResponseAsync
            );
            Assert.Equal(StatusCode.Unauthenticated, refusal.StatusCode);
        }

        var token = await ReadTokenAsync(service);
        var created = await client.CreateZoneAsync(creation, Bearer(token));
        Assert.Equal(0, created.Status.StepCount);

        var user = await service.ExecAsync(["id", "-u"]);
        Assert.Equal(AppUserId, user.Stdout.Trim());
        Assert.DoesNotContain(token, await LogOfAsync(service), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_new_container_finds_the_token_and_the_zone_in_the_volumes_and_decides_as_the_old_one_would()
    {
        await using var layout = new ComposeLayout(await image.GetAsync());
        var steps = new HouseLoop().Run(days: 1).Steps;
        var unbroken = new ZoneController(new());
        var expected = steps.Select(step => unbroken.Step(step.Time, step.Truth).ToMessage()).ToList();
        foreach (var (answer, step) in expected.Zip(steps))
        {
            answer.Explanation = answer.Explain();
            answer.ValidUntil = StepMessages.ToTimestamp(step.Time.AddMinutes(15).ToUnixTimeSeconds());
        }

        var requests = steps
            .Select(step => new StepRequest
            {
                ZoneId = ZoneId,
                Time = StepMessages.ToTimestamp(step.Time.ToUnixTimeSeconds()),
                Measurement = step.Truth.ToMessage(),
            })
            .ToList();
        var stepsBefore = requests.Count / 3;

        var first = await StartServiceAsync(layout);
        var headers = Bearer(await ReadTokenAsync(first));
        using var firstChannel = ChannelTo(first);
        var firstClient = new ZoneService.ZoneServiceClient(firstChannel);
        await firstClient.CreateZoneAsync(new() { ZoneId = ZoneId }, headers);
        var answers = new List<StepResponse>();
        foreach (var request in requests[..stepsBefore])
            answers.Add(await firstClient.StepAsync(request, headers));

        await first.StopAsync();
        Assert.Equal(0, await first.GetExitCodeAsync());
        await first.DisposeAsync();

        var second = await StartServiceAsync(layout);
        using var secondChannel = ChannelTo(second);
        var secondClient = new ZoneService.ZoneServiceClient(secondChannel);
        var found = await secondClient.GetZoneAsync(new() { ZoneId = ZoneId }, headers);
        Assert.Equal(stepsBefore, found.Status.StepCount);
        foreach (var request in requests[stepsBefore..])
            answers.Add(await secondClient.StepAsync(request, headers));

        Assert.Equal(expected, answers);
    }

    [Fact]
    public async Task The_compose_layout_gives_the_built_in_house_the_kpis_of_simulate()
    {
        await using var layout = new ComposeLayout(await image.GetAsync());
        using var folder = new TempFolder();
        var scenarioPath = folder.Write("scenario.toml", BuiltInScenario);

        var bridge = await StartWithDependenciesAsync(layout, BuiltInHouseBridge(layout));

        // The house takes the place of the EnergyPlus container, from outside the network.
        var announced = SocketConfig.Parse(await ReadTextAsync(bridge, "/results/energyplus/socket.cfg"));
        Assert.Equal(new SocketConfig("bridge", BcvtbPort), announced);
        await RunHouseAsync(scenarioPath, new SocketConfig(Loopback, bridge.GetMappedPublicPort(BcvtbPort)));
        await AssertEndsWellAsync(bridge);

        var summary = JsonNode.Parse(await ReadTextAsync(bridge, "/results/summary.json"))!;
        var simulated = await SimulateAsync(scenarioPath, folder["simulated"]);
        Assert.Equal(0, (int)summary["unanswered_steps"]!);
        Assert.True((double)summary["heat_kwh"]! > 0, "The house was never heated.");
        Assert.Equal(simulated.ToJsonString(), summary.ToJsonString());
    }

    [Fact]
    public async Task The_bridge_writes_the_house_for_the_default_energyplus_and_stops_when_that_dies_unconnected()
    {
        await using var layout = new ComposeLayout(await image.GetAsync());
        var bridge = await StartWithDependenciesAsync(layout, layout.Describe("bridge"));
        var model = await ReadTextAsync(bridge, "/results/energyplus/in.idf");
        Assert.Matches(@"Version,\s*24\.2\s*;", model);

        // What docker/energyplus.sh leaves of a run that crashed.
        await bridge.ExecAsync(["sh", "-c", "echo 139 >/results/energyplus/exit-code"]);

        Assert.Equal(1, await bridge.GetExitCodeAsync().WaitAsync(LongestRun));
        Assert.Contains("EnergyPlus stopped before it connected", await LogOfAsync(bridge), StringComparison.Ordinal);
    }

    /// <summary>Runs the health check's command itself, since podman without systemd never does.</summary>
    private static Task<IContainer> StartServiceAsync(ComposeLayout layout)
    {
        var healthy = Wait.ForUnixContainer().UntilCommandIsCompleted("buildingcontrol", "health");
        var service = PublishOnLoopback(layout.Describe("service"), GrpcPort).WithWaitStrategy(healthy);
        return layout.StartAsync(service);
    }

    /// <summary>The file's bridge, on the built-in house, which takes no EnergyPlus version.</summary>
    private static ContainerBuilder BuiltInHouseBridge(ComposeLayout layout)
    {
        var arguments = layout
            .CommandOf("bridge")
            .Where(argument => !argument.StartsWith("--energyplus-version=", StringComparison.Ordinal));
        return PublishOnLoopback(layout.Describe("bridge"), BcvtbPort)
            .WithResourceMapping(Encoding.UTF8.GetBytes(BuiltInScenario), FilePath.Of("/house/scenario.toml"))
            .WithCommand(new OverwriteEnumerable<string>([.. arguments, "--from", FirstDay, "--to", LastDay]));
    }

    /// <summary>Starts what the bridge depends on, and then the bridge, and waits until it listens.</summary>
    private static async Task<IContainer> StartWithDependenciesAsync(ComposeLayout layout, ContainerBuilder bridge)
    {
        var prepare = await layout.StartAsync(layout.Describe("prepare"));
        await AssertEndsWellAsync(prepare);
        await StartServiceAsync(layout);

        var listening = Wait.ForUnixContainer().UntilMessageIsLogged("Waiting for the simulator");
        return await layout.StartAsync(bridge.WithWaitStrategy(listening));
    }

    private static ContainerBuilder PublishOnLoopback(ContainerBuilder builder, int port)
    {
        void BindToLoopback(CreateContainerParameters container)
        {
            foreach (var binding in container.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
                binding.HostIP = Loopback;
        }

        return builder.WithPortBinding(port, assignRandomHostPort: true).WithCreateParameterModifier(BindToLoopback);
    }

    private static async Task RunHouseAsync(string scenarioPath, SocketConfig bridge)
    {
        var setup = SetupLoader.Load(
            new()
            {
                ScenarioPath = scenarioPath,
                From = MonthDay.Parse(FirstDay),
                To = MonthDay.Parse(LastDay),
            }
        );
        var house = SocketPlant.RunAsync(setup, bridge);
        Assert.True(await house.WaitAsync(LongestRun), "The bridge stopped the house before its last step.");
    }

    private static async Task<JsonNode> SimulateAsync(string scenarioPath, string resultFolder)
    {
        string[] days = ["--from", FirstDay, "--to", LastDay];
        using var tool = ToolProcess.Start(["simulate", scenarioPath, .. days, "--out", resultFolder]);
        Assert.True(await tool.ExitCodeAsync() == 0, tool.Text);
        return JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(resultFolder, "summary.json")))!;
    }

    private static async Task AssertEndsWellAsync(IContainer container)
    {
        var exitCode = await container.GetExitCodeAsync().WaitAsync(LongestRun);
        Assert.True(exitCode == 0, $"It exited with {exitCode}:\n{await LogOfAsync(container)}");
    }

    private static GrpcChannel ChannelTo(IContainer service) =>
        GrpcChannel.ForAddress($"http://{Loopback}:{service.GetMappedPublicPort(GrpcPort)}");

    private static Metadata Bearer(string token) => new() { { "authorization", $"Bearer {token}" } };

    /// <summary>As the manual tells a user to.</summary>
    private static async Task<string> ReadTokenAsync(IContainer service)
    {
        var cat = await service.ExecAsync(["cat", "/secrets/token"]);
        Assert.Matches("^[0-9a-f]{48}$", cat.Stdout);
        return cat.Stdout;
    }

    private static async Task<string> ReadTextAsync(IContainer container, string path) =>
        Encoding.UTF8.GetString(await container.ReadFileAsync(path));

    private static async Task<string> LogOfAsync(IContainer container)
    {
        var (output, errors) = await container.GetLogsAsync();
        return output + errors;
    }
}
