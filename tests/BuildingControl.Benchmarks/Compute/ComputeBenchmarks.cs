using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks.Compute;

/// <summary>Runs the core's benchmarks under BenchmarkDotNet, and holds their medians against the targets.</summary>
internal static class ComputeBenchmarks
{
    private const double LeastPlanSpeedUp = 40;
    private const double LeastStepSpeedUp = 10;
    private const double LongestStepMicroseconds = 40;

    public static void PaperPlan()
    {
        var reports = Run<PaperPlanBenchmark>(Job.Default);
        foreach (var ofModel in reports.GroupBy(r => r.BenchmarkCase.Parameters[nameof(PaperPlanBenchmark.Model)]))
        {
            var fastMicroseconds = MedianMicroseconds(ofModel.Single(report => !IsBaseline(report)));
            var plainMicroseconds = MedianMicroseconds(ofModel.Single(IsBaseline));
            var speedUp = plainMicroseconds / fastMicroseconds;
            Measure.Print(
                $"One exact plan of the paper's MPC, {ofModel.Key}",
                $"{fastMicroseconds:0.0} µs, {speedUp:0} times faster",
                $"{plainMicroseconds:0} µs by enumeration",
                $"{LeastPlanSpeedUp} times",
                met: speedUp >= LeastPlanSpeedUp
            );
        }
    }

    public static void WholeStep()
    {
        var fast = Run<StepBenchmark>(Job.Default.WithWarmupCount(3).WithIterationCount(15).RunOncePerIteration())[0];
        var overOneDay = Job
            .Default.WithWarmupCount(PlainStepBenchmark.IterationsPerDay)
            .WithIterationCount(PlainStepBenchmark.IterationsPerDay)
            .RunOncePerIteration();
        var plain = Run<PlainStepBenchmark>(overOneDay)[0];

        var fastMicroseconds = MedianMicroseconds(fast);
        var plainMicroseconds = MedianMicroseconds(plain);
        var speedUp = plainMicroseconds / fastMicroseconds;
        var allocatedBytes = fast.GcStats.GetBytesAllocatedPerOperation(fast.BenchmarkCase);
        Measure.Print(
            "One whole step of mpc",
            $"{fastMicroseconds:0.0} µs, {speedUp:0} times faster, {allocatedBytes} bytes",
            $"{plainMicroseconds:0} µs cold on MathNet matrices",
            $"{LeastStepSpeedUp} times, {LongestStepMicroseconds} µs, no allocation",
            met: speedUp >= LeastStepSpeedUp && fastMicroseconds <= LongestStepMicroseconds && allocatedBytes == 0
        );
    }

    /// <summary>
    /// Runs in this process, since a generated project could not see the core's internals. BenchmarkDotNet's own log
    /// goes to standard error, so that standard output holds only the figures.
    /// </summary>
    private static List<BenchmarkReport> Run<TBenchmark>(Job job)
    {
        using var artifacts = new TempFolder();
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(job.WithToolchain(InProcessEmitToolchain.Instance))
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .AddLogger(new TextLogger(Console.Error))
            .WithArtifactsPath(artifacts.Root);
        var reports = BenchmarkRunner.Run<TBenchmark>(config).Reports;
        if (reports.IsEmpty || reports.Any(report => !report.Success))
            throw new InvalidOperationException($"{typeof(TBenchmark).Name} failed. Its log is above.");

        return [.. reports];
    }

    private static bool IsBaseline(BenchmarkReport report) => report.BenchmarkCase.Descriptor.Baseline;

    private static double MedianMicroseconds(BenchmarkReport report) =>
        report.ResultStatistics!.Median / TimeSpan.NanosecondsPerTick / TimeSpan.TicksPerMicrosecond;
}
