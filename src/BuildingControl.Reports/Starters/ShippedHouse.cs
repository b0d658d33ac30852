using BuildingControl.Charts;
using BuildingControl.Reports.Folders;

namespace BuildingControl.Reports.Starters;

/// <summary>The EnergyPlus house that travels inside this assembly, for <c>init</c>.</summary>
internal static class ShippedHouse
{
    private const string ResourcePrefix = "house/";
    private const string ScenarioFileName = "scenario.toml";

    /// <summary>Writes its files, and returns the scenario's path.</summary>
    public static string Write(string folder, bool force)
    {
        var embedded = new EmbeddedFiles(typeof(ShippedHouse).Assembly);
        var resources = embedded.Names.Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal));
        var files = resources.ToDictionary(name => name[ResourcePrefix.Length..], embedded.Text);
        ResultFolder.WriteNew(folder, files, force);
        return Path.Combine(folder, ScenarioFileName);
    }
}
