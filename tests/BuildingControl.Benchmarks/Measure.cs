using System.Diagnostics;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

internal static class Measure
{
    private const double WarmUpSeconds = 1.5;
    private const double RoundSeconds = 0.15;
    private const int Rounds = 7;

    /// <summary>The median time of a call over several rounds, after long enough for the JIT to have settled.</summary>
    public static double Microseconds(Action call)
    {
        MeanMicroseconds(call, WarmUpSeconds);
        return Median(Enumerable.Range(0, Rounds).Select(_ => MeanMicroseconds(call, RoundSeconds)));
    }

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    /// <summary>Runs the tool to its end, and returns its wall time and its output.</summary>
    public static async Task<(double Seconds, string Output)> ToolAsync(params string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        using var tool = ToolProcess.Start(arguments);
        if (await tool.ExitCodeAsync() != 0)
            throw new InvalidOperationException(tool.Text);

        return (watch.Elapsed.TotalSeconds, tool.StandardOutput);
    }

    public static void Print(string work, string measured, string baseline, string target, bool met)
    {
        var verdict = met ? "met" : "MISSED";
        Console.WriteLine($"{work}\n    {measured}   baseline: {baseline}   target: {target}   {verdict}");
    }

    private static double MeanMicroseconds(Action call, double seconds)
    {
        var watch = Stopwatch.StartNew();
        var calls = 0;
        while (watch.Elapsed.TotalSeconds < seconds)
        {
            call();
            calls++;
        }

        return watch.Elapsed.TotalMicroseconds / calls;
    }
}
