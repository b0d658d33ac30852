using BuildingControl.Benchmarks;

// Usage: [PART…] [--energyplus EXE]. With no part, all but the two long studies run.
if (args is [ServeBenchmark.IdleServerArgument])
{
    await ServeBenchmark.RunIdleServerAsync();
    return 0;
}

var energyPlus = args.SkipWhile(a => a != "--energyplus").Skip(1).FirstOrDefault();
Dictionary<string, Func<Task>> parts = new()
{
    ["plan"] = () => Task.Run(ComputeBenchmarks.PaperPlan),
    ["step"] = () => Task.Run(ComputeBenchmarks.WholeStep),
    ["seasons"] = () => SeasonBenchmarks.RunAsync(energyPlus),
    ["serve"] = ServeBenchmark.RunAsync,
    ["scaling"] = ScalingBenchmarks.RunAsync,
    ["long-log"] = ScalingBenchmarks.LongLogAsync,
    ["savings"] = () => SavingsStudy.RunAsync(energyPlus),
};
var chosen = args.TakeWhile(a => a != "--energyplus").ToList();
if (chosen.Except(parts.Keys).Any())
{
    await Console.Error.WriteLineAsync($"The parts are: {string.Join(", ", parts.Keys)}.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, {System.Numerics.Vector<double>.Count} doubles a vector, {System.Runtime.InteropServices.RuntimeInformation.FrameworkDescription}\n");
foreach (var part in chosen.Count > 0 ? chosen : parts.Keys.SkipLast(2))
    await parts[part]();
return 0;
