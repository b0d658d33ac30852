using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

/// <summary>A study on all cores, beside single commands and beside a study on one core.</summary>
internal static class StudyBenchmark
{
    private const int Seasons = 200;
    private const int SeasonsOnOneCore = 20;
    private const int Commands = 5;
    private const double MostRatio = 1.15;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        List<double> commandSeconds = [];
        for (var seed = 1; seed <= Commands; seed++)
        {
            var scenario = folder.Write("scenario.toml", $"version = 1\nrun.weather_seed = {seed}");
            commandSeconds.Add((await Measure.ToolAsync("simulate", scenario, "--out", folder["single"])).Seconds);
        }

        var oneCoreSeconds = await StudySecondsAsync(folder, SeasonsOnOneCore, "--jobs", "1") / SeasonsOnOneCore;
        var seconds = await StudySecondsAsync(folder, Seasons);
        Print($"A study of {Seasons} built-in seasons, against simulate", seconds, commandSeconds.Average());
        Print("  against a study with --jobs 1", seconds, oneCoreSeconds);
    }

    private static async Task<double> StudySecondsAsync(TempFolder folder, int seasons, params string[] flags)
    {
        var study = folder.Write("study.toml", $"version = 1\nseeds = {{ from = 1, to = {seasons} }}");
        return (await Measure.ToolAsync(["study", study, "--out", folder[$"study-{seasons}"], .. flags])).Seconds;
    }

    private static void Print(string work, double seconds, double singleSeconds)
    {
        var idealSeconds = Seasons * singleSeconds / Environment.ProcessorCount;
        Measure.Print(
            work,
            $"{seconds:0} s, {seconds / idealSeconds:0.00} times",
            $"{idealSeconds:0} s, at {singleSeconds:0.00} s a season on each of {Environment.ProcessorCount} cores",
            $"{MostRatio} times",
            met: seconds <= MostRatio * idealSeconds
        );
    }
}
