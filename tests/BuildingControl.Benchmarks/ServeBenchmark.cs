using System.Diagnostics;
using System.Net;
using BuildingControl.Testing;
using BuildingControl.V1;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace BuildingControl.Benchmarks;

/// <summary>The real server in a process of its own, under load from this one, beside a server whose step does nothing.</summary>
internal static class ServeBenchmark
{
    public const string IdleServerArgument = "idle-server";

    private const int Zones = 10_000;
    private const int Callers = 250;

    public static async Task RunIdleServerAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Limits.Http2.MaxStreamsPerConnection = 1000;
                kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http2);
            });
        builder.Services.AddRouting().AddSingleton<IdleService>().AddGrpc();
        await using var app = builder.Build();
        app.MapGrpcService<IdleService>();
        await app.StartAsync();
        Console.WriteLine(app.Urls.First());
        await Task.Delay(TimeSpan.FromMinutes(5));
    }

    public static async Task RunAsync()
    {
        var idleRate = await IdleRateAsync();
        using var folder = new TempFolder();
        var emptyBytes = await EmptyServerBytesAsync(folder["empty"]);
        await TrainedZones.StoreAsync(folder["full"], Zones);
        var (server, url, _) = await ToolProcess.ServeAsync(folder["full"]);
        using (server)
        using (var channel = GrpcChannel.ForAddress(url))
        {
            var client = new ZoneService.ZoneServiceClient(channel);
            await RoundsAsync(client, Zones, 0, 6);
            var rate = 15 * Zones / await RoundsAsync(client, Zones, 6, 15);
            Measure.Print(
                $"serve, {Zones} trained zones, durable steps",
                $"{rate:0} steps a second, {rate / idleRate:0.00} of the baseline",
                $"{idleRate:0} idle calls a second",
                "0.10, and 3000",
                rate >= Math.Max(3000, idleRate / 10)
            );

            var latenciesMs = await PacedAsync(client, firstRound: 21, rounds: 6, rate / 2);
            var p99 = latenciesMs[(int)(0.99 * latenciesMs.Length)];
            Measure.Print(
                "  at half that load",
                $"p99 {p99:0.0} ms, median {latenciesMs[latenciesMs.Length / 2]:0.0} ms",
                "none",
                "50 ms",
                p99 <= 50
            );

            server.Process.Refresh();
            var kilobytes = (server.Process.WorkingSet64 - emptyBytes) / 1000.0 / Zones;
            Measure.Print(
                "  its memory",
                $"{kilobytes:0} KB a zone",
                $"{emptyBytes / 1e6:0} MB resident with no zones",
                "100 KB",
                kilobytes <= 100
            );
        }
    }

    /// <summary>Steps every zone so many times, and returns the seconds taken. Every step must be planned by the MPC.</summary>
    public static async Task<double> RoundsAsync(
        ZoneService.ZoneServiceClient client,
        int zones,
        int firstRound,
        int rounds
    )
    {
        var watch = Stopwatch.StartNew();
        await Task.WhenAll(
            Enumerable
                .Range(0, Callers)
                .Select(async caller =>
                {
                    for (var round = firstRound; round < firstRound + rounds; round++)
                    {
                        for (var zone = caller; zone < zones; zone += Callers)
                        {
                            if ((await client.StepAsync(TrainedZones.Step(zone, round))).Mode != Mode.Mpc)
                            {
                                throw new InvalidOperationException(
                                    "A zone fell back to its thermostat, which would flatter the figure."
                                );
                            }
                        }
                    }
                })
        );
        return watch.Elapsed.TotalSeconds;
    }

    private static async Task<double> IdleRateAsync()
    {
        using var idle = new ToolProcess(Environment.ProcessPath!, [IdleServerArgument]);
        using var channel = GrpcChannel.ForAddress((await idle.WaitForAsync("http://.*")).Value);
        var client = new ZoneService.ZoneServiceClient(channel);
        await RoundsAsync(client, Zones, 0, 30);
        return 30 * Zones / await RoundsAsync(client, Zones, 0, 30);
    }

    private static async Task<long> EmptyServerBytesAsync(string folder)
    {
        var (server, _, _) = await ToolProcess.ServeAsync(folder);
        using (server)
            return server.Process.WorkingSet64;
    }

    /// <summary>Sends on a fixed timetable, and counts each latency from when its step was due, so that a stall cannot hide.</summary>
    private static async Task<double[]> PacedAsync(
        ZoneService.ZoneServiceClient client,
        int firstRound,
        int rounds,
        double stepsPerSecond
    )
    {
        var (watch, latenciesMs) = (Stopwatch.StartNew(), new double[rounds * Zones]);
        using var pending = new CountdownEvent(latenciesMs.Length);
        async Task Send(int n)
        {
            await client.StepAsync(TrainedZones.Step(n % Zones, firstRound + (n / Zones)));
            latenciesMs[n] = 1000 * (watch.Elapsed.TotalSeconds - (n / stepsPerSecond));
            pending.Signal();
        }

        await Task.Factory.StartNew(
            () =>
            {
                for (var n = 0; n < latenciesMs.Length; n++)
                {
                    while (watch.Elapsed.TotalSeconds < n / stepsPerSecond)
                        Thread.Sleep(1);
                    _ = Send(n);
                }

                if (!pending.Wait(TimeSpan.FromMinutes(1)))
                    throw new TimeoutException("Some steps were refused, or never answered.");
            },
            TaskCreationOptions.LongRunning
        );
        return [.. latenciesMs.Order()];
    }

    private sealed class IdleService : ZoneService.ZoneServiceBase
    {
        private static readonly Task<StepResponse> Answer = Task.FromResult(new StepResponse { Mode = Mode.Mpc });

        public override Task<StepResponse> Step(StepRequest request, ServerCallContext context) => Answer;
    }
}
