using System.Globalization;

namespace BuildingControl.Cli.Tests.Commands;

public class FixedCaseTests
{
    /// <summary>Processors round differently, and a closed loop magnifies that.</summary>
    private const double Share = 0.01;
    private const double KelvinHours = 1;

    [Theory]
    [InlineData("floors", "bought_kwh")]
    [InlineData("radiators", "bought_kwh")]
    [InlineData("heat-pump", "energy_cost")]
    public async Task Every_controller_has_the_figures_that_the_manual_shows(string name, string spending)
    {
        using var folder = new TempFolder();
        var manual = await File.ReadAllLinesAsync(Repository.PathOf("docs/benchmark.md"));
        var table = manual
            .SkipWhile(line => !line.StartsWith("| Controller", StringComparison.Ordinal))
            .Select(line => line.Replace("`", "").Split('|', StringSplitOptions.TrimEntries))
            .ToList();
        var column = Array.FindIndex(table[0], header => header.StartsWith(name, StringComparison.Ordinal));

        var compared = await Run.JsonAsync("compare", Repository.PathOf($"cases/{name}.toml"), "--out", folder["out"]);

        Assert.All(compared["runs"]!.AsArray(), run =>
        {
            var cell = table.First(row => row.Length > 1 && row[1] == (string)run!["controller"]!)[column];
            var shown = Array.ConvertAll(cell.Split('/'), figure => double.Parse(figure, CultureInfo.InvariantCulture));
            Assert.Equal(shown[0], (double)run![spending]!, Share * shown[0]);
            Assert.Equal(shown[1], (double)run["cold_kelvin_hours"]!, KelvinHours + (5 * Share * shown[1]));
        });
    }
}
