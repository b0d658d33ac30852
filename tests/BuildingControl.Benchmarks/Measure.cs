using System.Diagnostics;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

internal static class Measure
{
    /// <summary>The median time of a call over several rounds, after long enough for the JIT to have settled.</summary>
    public static double Microseconds(Action call)
    {
        double Round(double seconds)
        {
            var (watch, calls) = (Stopwatch.StartNew(), 0);
            for (; watch.Elapsed.TotalSeconds < seconds; calls++)
                call();
            return watch.Elapsed.TotalMicroseconds / calls;
        }

        Round(1.5);
        return Median(Enumerable.Range(0, 7).Select(_ => Round(0.15)));
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    /// <summary>Runs the tool to its end, and returns its wall time and its output.</summary>
    public static async Task<(double Seconds, string Output)> ToolAsync(params string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        using var tool = ToolProcess.Start(arguments);
        return await tool.ExitCodeAsync() == 0
            ? (watch.Elapsed.TotalSeconds, tool.StandardOutput)
            : throw new InvalidOperationException(tool.Text);
    }

    public static void Print(string work, string measured, string baseline, string target, bool met) =>
        Console.WriteLine(
            $"{work}\n    {measured}   baseline: {baseline}   target: {target}   {(met ? "met" : "MISSED")}"
        );
}
