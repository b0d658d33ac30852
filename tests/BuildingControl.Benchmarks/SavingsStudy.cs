using System.Text.Json.Nodes;
using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

/// <summary>The table of docs/results.md: whole seasons of <c>mpc</c> from a cold start, against the thermostat, through the real tool.</summary>
internal sealed class SavingsStudy(TempFolder folder, string? energyPlus)
{
    private const int Thickness = 2,
        Density = 4;
    private const string Noise = "\n[noise]\ndeviation_k = 0.05\nresolution_k = 0.1\nlost_share = 0.01\n";

    private static readonly string[] Massive = ["Brick", "Concrete", "Screed Below", "Screed Above"];

    /// <summary>The outlet stays, since the heat is metered by it.</summary>
    private static readonly string[] FewSensorsLack =
    [
        "air_flow_m3_per_s",
        "air_inlet_temperature_c",
        "solar_gain_w",
        "internal_gain_w",
    ];

    private int _runs;

    public static async Task RunAsync(string? energyPlus)
    {
        using var folder = new TempFolder();
        var study = new SavingsStudy(folder, energyPlus);
        string[] prices = ["--prices", Path.Combine(Repository.Shared, "data/prices/day-ahead-2021-22.csv")];
        var (shipped, lighter, heavier) = (House(Thickness, 1), House(Thickness, 0.5), House(Thickness, 1.5));
        Case[] cases =
        [
            .. ((string[])["salzburg", "mannheim", "zurich"]).SelectMany(weather =>
                new Case[]
                {
                    new("Shipped", shipped, weather, TurnDown: weather == "salzburg"),
                    new("Lighter", lighter, weather),
                    new("Heavier", heavier, weather),
                }
            ),
            new("Shipped, inlet up to 60 °C", shipped, "salzburg", Edit: WithoutEmitter, EditsThermostat: true),
            new("Twice as dense", House(Density, 2), "salzburg"),
            new("Built-in", null, null, TurnDown: true),
            new("Shipped, noisy sensor", shipped, "salzburg", Edit: text => text + Noise),
            new("Shipped, no gain or air sensors", shipped, "salzburg", Edit: text =>
                string.Join('\n', text.Split('\n').Where(line => !FewSensorsLack.Any(line.StartsWith)))
            ),
            new("Shipped, no allowance", shipped, "salzburg", Edit: text =>
                text.Replace(
                    "setpoint_c = 21",
                    "setpoint_c = 21\ncold_allowance_kelvin_hours_per_day = 0",
                    StringComparison.Ordinal
                )
            ),
            new("Shipped, prices", shipped, "salzburg", Flags: prices),
            new("Shipped, prices, heat pump", shipped, "salzburg", Flags: [.. prices, "--heat-pump"]),
        ];
        Console.WriteLine(
            "| House | Weather | Thermostat, kWh | `mpc`, kWh | Saving | Cold, K·h | Pump starts | Turned down |\n|---|---|--:|--:|--:|--:|--:|--:|"
        );
        var rows = new string[cases.Length];
        await Parallel.ForAsync(0, cases.Length, async (i, _) => rows[i] = await study.RowAsync(cases[i]));
        Console.WriteLine(string.Join('\n', rows));
    }

    private static string WithoutEmitter(string scenario) =>
        scenario.Replace("emitter = \"floor\"", "", StringComparison.Ordinal);

    /// <summary>The shipped house with one property of its brick, concrete and screed scaled.</summary>
    private static string House(int field, double factor)
    {
        var model = IdfFile.Read(Repository.PathOf("energyplus-models/house/in.idf"));
        var editor = new IdfEditor(model);
        foreach (var material in Massive.Select(name => model.Find("Material", name)!))
            editor.Set(material, field, material.Number(field)!.Value * factor);
        return editor.ToString();
    }

    private async Task<string> RowAsync(Case c)
    {
        var plain = c.EditsThermostat ? c : c with { Edit = null };
        var (thermostat, mpc) = (await RunAsync(plain, "thermostat"), await RunAsync(c, "mpc"));
        var cost = mpc.Cost is null ? "" : $"; cost {1 - (mpc.Cost / thermostat.Cost):0.0 %}";
        var turnedDown = c.TurnDown
            ? $"{1 - (await HeatAtColdAsync(c, thermostat, mpc.ColdKelvinHours) / thermostat.HeatKwh):0.0 %}"
            : "";
        return $"| {c.Name} | {c.Weather ?? "generated"} | {thermostat.HeatKwh:N0} | {mpc.HeatKwh:N0} | {1 - (mpc.HeatKwh / thermostat.HeatKwh):0.0 %}{cost} "
            + $"| {mpc.ColdKelvinHours:0.0} ({thermostat.ColdKelvinHours:0.0}) | {mpc.Starts} ({thermostat.Starts}) | {turnedDown} |";
    }

    /// <summary>Lowers the thermostat in steps of 0.1 K, with the band's edge where it was, and interpolates its heat at the given cold.</summary>
    private async Task<double> HeatAtColdAsync(Case c, Outcome warmer, double coldKelvinHours)
    {
        for (var tenths = 1; ; tenths++)
        {
            var setting = $"setpoint_c = {21 - (tenths / 10.0)}\ncomfort_band_k = {(5 - tenths) / 10.0}";
            var cooler = await RunAsync(
                c with
                {
                    Edit = text => text.Replace("setpoint_c = 21", setting, StringComparison.Ordinal),
                },
                "thermostat"
            );
            if (cooler.ColdKelvinHours >= coldKelvinHours || tenths == 5)
            {
                return double.Lerp(
                    warmer.HeatKwh,
                    cooler.HeatKwh,
                    (coldKelvinHours - warmer.ColdKelvinHours) / (cooler.ColdKelvinHours - warmer.ColdKelvinHours)
                );
            }

            warmer = cooler;
        }
    }

    private async Task<Outcome> RunAsync(Case c, string controller)
    {
        var name = $"{Interlocked.Increment(ref _runs)}";
        var text = c.Idf is null
            ? "version = 1\n[[zone]]\nname = \"Living\"\nsetpoint_c = 21\n"
            : await File.ReadAllTextAsync(Repository.HouseScenario);
        List<string> arguments =
        [
            "simulate",
            folder.Write($"{name}/scenario.toml", c.Edit?.Invoke(text) ?? text),
            "--controller",
            controller,
            "--forecast",
            "learned",
            "--json",
            "--out",
            folder[$"{name}/out"],
            .. c.Flags ?? [],
        ];
        if (c.Idf is not null)
        {
            folder.Write($"{name}/in.idf", c.Idf);
            File.Copy(Repository.PathOf("energyplus-models/house/variables.cfg"), folder[$"{name}/variables.cfg"]);
            arguments.AddRange([
                "--weather",
                Path.Combine(Repository.Shared, $"data/weather/{c.Weather}.epw"),
                .. energyPlus is null ? Array.Empty<string>() : ["--energyplus", energyPlus],
            ]);
        }

        var summary = JsonNode.Parse((await Measure.ToolAsync([.. arguments])).Output)!;
        Directory.Delete(folder[name], recursive: true);
        return new(
            (double)summary["heat_kwh"]!,
            (double)summary["cold_kelvin_hours"]!,
            (int)summary["pump_starts"]!,
            (double?)summary["energy_cost"]
        );
    }

    private sealed record Case(
        string Name,
        string? Idf,
        string? Weather,
        bool TurnDown = false,
        Func<string, string>? Edit = null,
        string[]? Flags = null,
        bool EditsThermostat = false
    );

    private sealed record Outcome(double HeatKwh, double ColdKelvinHours, int Starts, double? Cost);
}
