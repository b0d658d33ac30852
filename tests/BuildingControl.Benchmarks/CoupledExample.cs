using BuildingControl.Core.Zones;
using BuildingControl.Simulation.Loading;
using BuildingControl.Simulation.Setups;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

/// <summary>One of EnergyPlus's example models, put through the real tool in a folder of its own.</summary>
internal sealed class CoupledExample(string modelPath, string? energyPlus, string weatherPath) : IDisposable
{
    private readonly TempFolder _folder = new();

    public string Name => Path.GetFileNameWithoutExtension(modelPath);

    public string ResultFolder => _folder["results"];

    private string Scenario => _folder["scenario.toml"];

    /// <summary>Null if it went well, and else the tool's error.</summary>
    public Task<string?> CoupleAsync() =>
        RunToolAsync("couple", modelPath, "--weather", weatherPath, "--out", _folder.Root);

    /// <inheritdoc cref="CoupleAsync"/>
    public Task<string?> RunAsync(string command, params string[] flags) =>
        RunToolAsync([command, Scenario, "--out", ResultFolder, .. flags]);

    public Dictionary<string, ZoneSettings> ZoneSettings() =>
        SetupLoader
            .Load(new RunOptions { ScenarioPath = Scenario, IsExternal = true })
            .Zones.ToDictionary(zone => zone.Name, zone => zone.Settings);

    public void Dispose() => _folder.Dispose();

    private async Task<string?> RunToolAsync(params string[] arguments)
    {
        string[] program = energyPlus is null ? [] : ["--energyplus", energyPlus];
        using var tool = ToolProcess.Start([.. arguments, .. program]);
        if (await tool.ExitCodeAsync() == 0)
            return null;

        var error = tool.Text[Math.Max(0, tool.Text.IndexOf("error:", StringComparison.Ordinal))..];
        return string.Join(' ', error.Split('\n', StringSplitOptions.TrimEntries).Take(3));
    }
}
