using BuildingControl.EnergyPlus.InputFiles;
using BuildingControl.EnergyPlus.Surveys;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

/// <summary>
/// The count of docs/energyplus.md: each example with a radiant system, baseboard, fan coil or unit heater is coupled,
/// and run under <c>mpc</c> for three days of January.
/// </summary>
internal static class ExampleStudy
{
    private const double LeastFollowedShare = 0.95;

    public static async Task RunAsync(string? energyPlus, string examples, string weather)
    {
        var models = Directory.GetFiles(examples, "*.idf").Where(HasHeater).Order(StringComparer.Ordinal).ToList();
        var passed = 0;
        await Parallel.ForEachAsync(models, async (model, _) =>
        {
            using var example = new CoupledExample(model, energyPlus, weather);
            var fault = await FindFaultAsync(example);
            if (fault is null)
                Interlocked.Increment(ref passed);
            Console.WriteLine($"{example.Name}: {fault ?? "holds"}");
        });
        Console.WriteLine(
            $"{passed} of {models.Count} couple, and run with no new severe error and with the flow following."
        );
    }

    private static bool HasHeater(string path)
    {
        var model = InputFile.Read(path);
        return HeaterKind.All.Any(kind => model[kind.Type].Any());
    }

    private static async Task<string?> FindFaultAsync(CoupledExample example)
    {
        var error = await example.CoupleAsync()
            ?? await example.RunAsync("simulate", "--from", "01-09", "--to", "01-11");
        if (error is not null)
            return error;
        if (await example.NewSevereErrorAsync() is { } severe)
            return severe;

        var settings = example.ZoneSettings();
        var leastShare = ZoneLog
            .Read(example.ResultFolder)
            .Min(zone => zone.Value.FlowFollowedShare(settings[zone.Key].MaxWaterFlowKgPerS));
        return leastShare < LeastFollowedShare
            ? $"in one zone the flow followed in only {leastShare:0 %} of steps"
            : null;
    }
}
