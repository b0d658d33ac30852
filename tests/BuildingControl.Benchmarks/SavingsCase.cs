using BuildingControl.EnergyPlus.InputFiles;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

/// <summary>One row of the savings table.</summary>
/// <param name="Name">What the row calls the house.</param>
/// <param name="Idf">The text of the EnergyPlus model, or null for the built-in house.</param>
/// <param name="Weather">The name of a weather file, or null for the generated year.</param>
/// <param name="Edit">A change to the text of the scenario.</param>
/// <param name="Flags">More arguments for <c>simulate</c>.</param>
/// <param name="EditsBaselines">Whether the baselines' runs have the edit too.</param>
internal sealed record SavingsCase(
    string Name,
    string? Idf,
    string? Weather,
    Func<string, string>? Edit = null,
    string[]? Flags = null,
    bool EditsBaselines = false
)
{
    /// <summary>The line of each scenario that an edit replaces to change the zone's settings.</summary>
    public const string SetpointLine = "setpoint_c = 21";

    // The positions of fields in a Material object.
    private const int ThicknessField = 2;
    private const int DensityField = 4;

    private const string Salzburg = "salzburg";

    private static readonly string[] Weathers = [Salzburg, "mannheim", "zurich"];
    private static readonly string[] MassiveMaterials = ["Brick", "Concrete", "Screed Below", "Screed Above"];

    /// <summary>The outlet stays, since the heat is metered by it.</summary>
    private static readonly string[] GainAndAirSensors =
    [
        "air_flow_m3_per_s",
        "air_inlet_temperature_c",
        "solar_gain_w",
        "internal_gain_w",
    ];

    public static List<SavingsCase> All()
    {
        string[] prices = ["--prices", Path.Combine(Repository.Shared, "data/prices/day-ahead-2021-22.csv")];
        var shipped = ScaledHouse(ThicknessField, factor: 1);
        var lighter = ScaledHouse(ThicknessField, factor: 0.5);
        var heavier = ScaledHouse(ThicknessField, factor: 1.5);
        var denser = ScaledHouse(DensityField, factor: 2);

        List<SavingsCase> byWeather = [];
        foreach (var weather in Weathers)
        {
            byWeather.Add(new SavingsCase("Shipped", shipped, weather));
            byWeather.Add(new SavingsCase("Lighter", lighter, weather));
            byWeather.Add(new SavingsCase("Heavier", heavier, weather));
        }

        SavingsCase[] variants =
        [
            new("Shipped, inlet up to 60 °C", shipped, Salzburg, Edit: WithoutEmitter, EditsBaselines: true),
            new("Twice as dense", denser, Salzburg),
            new("Built-in", Idf: null, Weather: null),
            new("Shipped, noisy sensor", shipped, Salzburg, Edit: WithNoise),
            new("Shipped, no gain or air sensors", shipped, Salzburg, Edit: WithoutGainAndAirSensors),
            new("Shipped, no allowance", shipped, Salzburg, Edit: WithoutAllowance),
            new("Shipped, prices", shipped, Salzburg, Flags: prices),
            new("Shipped, prices, heat pump", shipped, Salzburg, Flags: [.. prices, "--heat-pump"]),
        ];
        return [.. byWeather, .. variants];
    }

    /// <summary>The shipped house with one property of its brick, concrete and screed scaled.</summary>
    private static string ScaledHouse(int field, double factor)
    {
        var model = InputFile.Read(Repository.PathOf("energyplus-models/house/in.idf"));
        var editor = new IdfEditor(model);
        foreach (var material in MassiveMaterials.Select(name => model.Find("Material", name)!))
            editor.SetAt(material, field, InputObject.ParseNumber(material.Values.ElementAt(field))!.Value * factor);
        return editor.ToString();
    }

    private static string WithoutEmitter(string scenario) =>
        scenario.Replace("emitter = \"floor\"", "", StringComparison.Ordinal);

    private static string WithNoise(string scenario) =>
        scenario + "\n[noise]\ndeviation_k = 0.05\nresolution_k = 0.1\nlost_share = 0.01\n";

    private static string WithoutGainAndAirSensors(string scenario)
    {
        var keptLines = scenario.Split('\n').Where(line => !GainAndAirSensors.Any(line.StartsWith));
        return string.Join('\n', keptLines);
    }

    private static string WithoutAllowance(string scenario)
    {
        const string Settings = SetpointLine + "\ncold_allowance_kelvin_hours_per_day = 0";
        return scenario.Replace(SetpointLine, Settings, StringComparison.Ordinal);
    }
}
