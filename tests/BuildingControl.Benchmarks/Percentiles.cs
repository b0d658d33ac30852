namespace BuildingControl.Benchmarks;

/// <summary>A table of figures over many houses.</summary>
internal static class Percentiles
{
    private static readonly double[] Quantiles = [0, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 1];

    public static void PrintHead()
    {
        Console.WriteLine($"| Percentile | {string.Join(" | ", Quantiles.Select(quantile => 100 * quantile))} |");
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", Quantiles.Length))}");
    }

    public static void PrintRow(string name, IEnumerable<double> figures)
    {
        var sorted = figures.Order().ToList();
        var cells = Quantiles.Select(quantile => $"{sorted[(int)Math.Round(quantile * (sorted.Count - 1))]:0.0}");
        Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
    }
}
