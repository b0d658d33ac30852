using System.Text.Json.Nodes;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

/// <summary>
/// The table of docs/results.md: whole seasons of <c>mpc</c> from a cold start, against the thermostat, through the
/// real tool.
/// </summary>
internal sealed class SavingsStudy(TempFolder folder, string? energyPlus)
{
    private const string BuiltInScenario = "version = 1\n[[zone]]\nname = \"Living\"\nsetpoint_c = 21\n";
    private const double SetpointC = 21;
    private const int ComfortBandTenthsK = 5;

    private int _runs;

    public static async Task RunAsync(string? energyPlus)
    {
        using var folder = new TempFolder();
        var study = new SavingsStudy(folder, energyPlus);
        var cases = SavingsCase.All();
        Console.WriteLine(
            "| House | Weather | Thermostat, kWh | `mpc`, kWh | Saving | Cold, K·h | Pump starts | Turned down |\n"
                + "|---|---|--:|--:|--:|--:|--:|--:|"
        );
        var rows = new string[cases.Count];
        await Parallel.ForAsync(0, cases.Count, async (i, _) => rows[i] = await study.RowAsync(cases[i]));
        Console.WriteLine(string.Join('\n', rows));
    }

    /// <summary>The house with its setpoint lowered, and the band's edge where it was.</summary>
    private static SavingsCase TurnedDown(SavingsCase house, int tenthsK)
    {
        var setpointC = SetpointC - (tenthsK / 10.0);
        var bandK = (ComfortBandTenthsK - tenthsK) / 10.0;
        var settings = $"setpoint_c = {setpointC}\ncomfort_band_k = {bandK}";
        return house with { Edit = text => text.Replace(SavingsCase.SetpointLine, settings, StringComparison.Ordinal) };
    }

    private async Task<string> RowAsync(SavingsCase house)
    {
        var thermostatsHouse = house.EditsThermostat ? house : house with { Edit = null };
        var thermostat = await SimulateAsync(thermostatsHouse, "thermostat");
        var mpc = await SimulateAsync(house, "mpc");

        var saving = $"{1 - (mpc.HeatKwh / thermostat.HeatKwh):0.0 %}";
        if (mpc.Cost is not null)
            saving += $"; cost {1 - (mpc.Cost / thermostat.Cost):0.0 %}";

        var turnedDownSaving = "";
        if (house.TurnDown)
        {
            var turnedDownKwh = await HeatAtColdAsync(house, thermostat, mpc.ColdKelvinHours);
            turnedDownSaving = $"{1 - (turnedDownKwh / thermostat.HeatKwh):0.0 %}";
        }

        string[] cells =
        [
            house.Name,
            house.Weather ?? "generated",
            $"{thermostat.HeatKwh:N0}",
            $"{mpc.HeatKwh:N0}",
            saving,
            $"{mpc.ColdKelvinHours:0.0} ({thermostat.ColdKelvinHours:0.0})",
            $"{mpc.Starts} ({thermostat.Starts})",
            turnedDownSaving,
        ];
        return $"| {string.Join(" | ", cells)} |";
    }

    /// <summary>Lowers the thermostat in steps of 0.1 K, and interpolates its heat at the given cold.</summary>
    private async Task<double> HeatAtColdAsync(SavingsCase house, Outcome warmer, double coldKelvinHours)
    {
        for (var tenthsK = 1; ; tenthsK++)
        {
            var cooler = await SimulateAsync(TurnedDown(house, tenthsK), "thermostat");
            if (cooler.ColdKelvinHours >= coldKelvinHours || tenthsK == ComfortBandTenthsK)
            {
                var spanKelvinHours = cooler.ColdKelvinHours - warmer.ColdKelvinHours;
                var share = (coldKelvinHours - warmer.ColdKelvinHours) / spanKelvinHours;
                return double.Lerp(warmer.HeatKwh, cooler.HeatKwh, share);
            }

            warmer = cooler;
        }
    }

    private async Task<Outcome> SimulateAsync(SavingsCase house, string controller)
    {
        var run = Interlocked.Increment(ref _runs);
        var runFolder = $"{run}";
        var arguments = await PrepareRunAsync(house, controller, runFolder);
        var (_, output) = await Measure.ToolAsync([.. arguments]);
        var summary = JsonNode.Parse(output)!;
        Directory.Delete(folder[runFolder], recursive: true);
        return new Outcome(
            (double)summary["heat_kwh"]!,
            (double)summary["cold_kelvin_hours"]!,
            (int)summary["pump_starts"]!,
            (double?)summary["energy_cost"]
        );
    }

    /// <summary>Writes a run's files, and returns the arguments that start it.</summary>
    private async Task<List<string>> PrepareRunAsync(SavingsCase house, string controller, string runFolder)
    {
        var text = house.Idf is null ? BuiltInScenario : await File.ReadAllTextAsync(Repository.HouseScenario);
        var scenario = folder.Write($"{runFolder}/scenario.toml", house.Edit?.Invoke(text) ?? text);
        List<string> arguments = ["simulate", scenario, "--controller", controller, "--forecast", "learned"];
        arguments.AddRange("--json", "--out", folder[$"{runFolder}/out"]);
        arguments.AddRange(house.Flags ?? []);
        if (house.Idf is null)
            return arguments;

        folder.Write($"{runFolder}/in.idf", house.Idf);
        File.Copy(Repository.PathOf("energyplus-models/house/variables.cfg"), folder[$"{runFolder}/variables.cfg"]);
        arguments.AddRange("--weather", Path.Combine(Repository.Shared, $"data/weather/{house.Weather}.epw"));
        if (energyPlus is not null)
            arguments.AddRange("--energyplus", energyPlus);
        return arguments;
    }

    private sealed record Outcome(double HeatKwh, double ColdKelvinHours, int Starts, double? Cost);
}
