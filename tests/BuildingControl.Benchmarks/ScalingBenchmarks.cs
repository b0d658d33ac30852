using System.Diagnostics;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Signals;
using BuildingControl.Server.Settings;
using BuildingControl.Server.Storage.Sqlite;
using BuildingControl.Server.Zones;
using BuildingControl.Testing;
using BuildingControl.V1;
using Grpc.Net.Client;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace BuildingControl.Benchmarks;

/// <summary>Ten times the work may take twelve times as long.</summary>
internal static class ScalingBenchmarks
{
    private const int YearSteps = 365 * 288;

    private static readonly Lazy<HouseLoop> Year = new(() => new HouseLoop().Run(days: 365));

    public static async Task RunAsync()
    {
        Compare("Ten times the zones, 10 steps each", await ZonesAsync(1000), await ZonesAsync(10_000));
        await DecadeAsync();
    }

    public static async Task LongLogAsync()
    {
        using var folder = new TempFolder();
        var (one, ten) = (await IdentifyAsync(folder, years: 1), await IdentifyAsync(folder, years: 10));
        Compare("identify on 10 years of 5-minute rows, against 1 year", one.Seconds, ten.Seconds);
        Measure.Print(
            "  its memory",
            $"{ten.PeakBytes / 1e6:0} MB",
            $"{one.PeakBytes / 1e6:0} MB",
            "1000 MB",
            ten.PeakBytes < 1e9
        );
    }

    private static void Compare(string work, double once, double tenfold) =>
        Measure.Print(
            work,
            $"{tenfold:G3} s, {tenfold / once:0.0} times",
            $"{once:G3} s",
            "12 times",
            tenfold <= 12 * once
        );

    private static async Task<double> ZonesAsync(int zones)
    {
        using var folder = new TempFolder();
        await TrainedZones.StoreAsync(folder.Root, zones);
        var (server, url, _) = await ToolProcess.ServeAsync(folder.Root);
        using (server)
        using (var channel = GrpcChannel.ForAddress(url))
        {
            var (client, warmUp) = (new ZoneService.ZoneServiceClient(channel), 60_000 / zones);
            await ServeBenchmark.RoundsAsync(client, zones, 0, warmUp);
            return await ServeBenchmark.RoundsAsync(client, zones, warmUp, 10);
        }
    }

    /// <summary>One zone through ten years with all its history kept. It does not wait for the disk, which would hide the rest.</summary>
    private static async Task DecadeAsync()
    {
        using var folder = new TempFolder();
        using var store = SqliteStore.Open(folder.Root, durable: false);
        await using var services = new ServiceCollection()
            .AddMetrics()
            .AddSingleton<ZoneMetrics>()
            .BuildServiceProvider();
        var zones = new ZoneRegistry(
            new ServerOptions { RetentionDays = 36500 },
            store,
            services.GetRequiredService<ZoneMetrics>(),
            NullLogger<ZoneRegistry>.Instance
        );
        var (message, settings) = RequestChecks.OfZone("decade", null);
        await zones.CreateAsync("decade", new(message, settings));

        var (steps, years) = (Year.Value.Steps, new List<(double Seconds, long HeapBytes, double ScanSeconds)>());
        for (var year = 0; year < 10; year++)
        {
            var watch = Stopwatch.StartNew();
            foreach (var (time, truth, _) in steps)
            {
                await zones["decade"]
                    .StepAsync(
                        new()
                        {
                            Time = StepMessages.ToTimestamp(time.ToUnixTimeSeconds() + (year * YearSteps * 300L)),
                            Measurement = truth.ToMessage(),
                        },
                        default
                    );
            }

            var (seconds, history) = (watch.Elapsed.TotalSeconds, await ZoneHistory.OfAsync(zones, "decade", default));
            years.Add(
                (
                    seconds,
                    GC.GetTotalMemory(forceFullCollection: true),
                    year is 0 or 9 ? Measure.Microseconds(() => history.Kpis(null, null, default)) / 1e6 : 0
                )
            );
        }

        Compare("Ten times the steps: ten years of one stored zone", years[0].Seconds, years.Sum(y => y.Seconds));
        Measure.Print(
            "  a step in year ten",
            $"{1e6 * years[9].Seconds / YearSteps:0} µs",
            $"{1e6 * years[0].Seconds / YearSteps:0} µs in year one",
            "1.2 times",
            years[9].Seconds <= 1.2 * years[0].Seconds
        );
        Measure.Print(
            "  the heap after year ten",
            $"{years[9].HeapBytes / 1e6:0.0} MB",
            $"{years[0].HeapBytes / 1e6:0.0} MB after year one",
            "flat",
            years[9].HeapBytes <= 1.05 * years[0].HeapBytes
        );
        Compare("Ten times the history: KPIs over all of it", years[0].ScanSeconds, years[9].ScanSeconds);
        Console.WriteLine(
            $"    The store holds {Directory.GetFiles(folder.Root, "*.db").Sum(f => new FileInfo(f).Length) / (10.0 * YearSteps):0} bytes a step."
        );
    }

    private static async Task<(double Seconds, long PeakBytes)> IdentifyAsync(TempFolder folder, int years)
    {
        var signals = SignalInfo.Named.Where(s => s.Signal != Signal.Heat).ToList();
        var rows = Enumerable
            .Range(0, years)
            .SelectMany(year =>
                Year.Value.Steps.Select(step =>
                    $"{step.Time.AddDays(365 * year):s},{string.Join(',', signals.Select(s => Math.Round(step.Truth.Or(s.Signal, 0), 4)))}"
                )
            );
        await File.WriteAllLinesAsync(
            folder["log.csv"],
            rows.Prepend("time," + string.Join(',', signals.Select(s => s.Name)))
        );

        var (watch, peakBytes) = (Stopwatch.StartNew(), 0L);
        using var tool = ToolProcess.Start("identify", folder["log.csv"]);
        for (var exit = tool.ExitCodeAsync(); await Task.WhenAny(exit, Task.Delay(100)) != exit; tool.Process.Refresh())
        {
            try
            {
                peakBytes = Math.Max(peakBytes, tool.Process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended just now.
            }
        }

        return tool.Process.ExitCode == 0
            ? (watch.Elapsed.TotalSeconds, peakBytes)
            : throw new InvalidOperationException(tool.Text);
    }
}
