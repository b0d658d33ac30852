using BuildingControl.Simulation.Sweeps;

namespace BuildingControl.Reports.Sweeps;

/// <summary>One way to control a building, with its mean over the seeds. Energy that is not measured is null.</summary>
internal sealed record FrontPoint(string Label, double ColdKelvinHours, double? EnergyKwh, double? Cost)
{
    /// <summary>Whether no other is as good in both and better in one.</summary>
    public bool IsOnFront { get; init; }

    public double FallbackShare { get; init; }

    /// <summary>Those that any of its runs raised.</summary>
    public IReadOnlyList<string> Alarms { get; init; } = [];
}

/// <summary>Energy against cold, for one building under one set of conditions.</summary>
/// <param name="Label">Those conditions. It is empty if the study has no others.</param>
/// <param name="Seeds">How many runs each point is the mean of.</param>
/// <param name="Points">The least cold first.</param>
internal sealed record Front(string Label, int Seeds, IReadOnlyList<FrontPoint> Points)
{
    public bool HasEnergy => Points.Any(point => point.EnergyKwh is not null);

    public static IEnumerable<Front> AllOf(IEnumerable<StudyResult> results) =>
        results
            .Where(result => result.Failure is null)
            .GroupBy(result => LabelOf(result, AxisRole.Case))
            .Select(ofCase => Of(ofCase.Key, [.. ofCase]))
            .Where(front => front.Seeds > 0);

    /// <summary>The same points, the least cold first, each marked.</summary>
    public static List<FrontPoint> Mark(IEnumerable<FrontPoint> points)
    {
        List<FrontPoint> marked = [];
        FrontPoint? best = null;
        foreach (var point in points.OrderBy(point => point.ColdKelvinHours).ThenBy(point => point.EnergyKwh))
        {
            var ties = (point.EnergyKwh, point.ColdKelvinHours) == (best?.EnergyKwh, best?.ColdKelvinHours);
            var isUnbeaten = best is null || point.EnergyKwh < best.EnergyKwh || ties;
            var isOnFront = isUnbeaten && point.EnergyKwh is not null;
            marked.Add(point with { IsOnFront = isOnFront });
            best = isOnFront ? point : best;
        }

        return marked;
    }

    /// <summary>Means over different years would not compare, so a seed counts only if every strategy has it.</summary>
    private static Front Of(string label, List<StudyResult> results)
    {
        var strategies = results.DistinctBy(StrategyOf).Count();
        var seeds = results
            .GroupBy(result => LabelOf(result, AxisRole.Seed))
            .Where(seed => seed.Count() == strategies)
            .ToList();
        var points = seeds.SelectMany(seed => seed).GroupBy(StrategyOf).Select(MeanOf);
        return new Front(label, seeds.Count, Mark(points));
    }

    private static FrontPoint MeanOf(IGrouping<string, StudyResult> runs) =>
        new(
            runs.Key,
            runs.Average(run => run.ColdKelvinHours),
            runs.Average(run => run.EnergyKwh),
            runs.Average(run => run.Cost)
        )
        {
            FallbackShare = runs.Average(run => run.FallbackShare),
            Alarms = [.. runs.SelectMany(run => run.Alarms).Distinct()],
        };

    private static string StrategyOf(StudyResult result)
    {
        var settings = Varied(result, AxisRole.Strategy).Where(setting => setting.Axis.Name != "controller");
        return string.Join(", ", settings.Select(setting => $"{setting}").Prepend($"{result.Summary["controller"]}"));
    }

    private static string LabelOf(StudyResult result, AxisRole role) => string.Join(", ", Varied(result, role));

    private static IEnumerable<Setting> Varied(StudyResult result, AxisRole role) =>
        result.Run.Settings.Where(setting => setting.Axis.Role == role && setting.Axis.Choices.Count > 1);
}
