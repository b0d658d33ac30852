namespace BuildingControl.Testing;

/// <summary>Where things are, seen from a test or a benchmark.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>Outside data, which is not part of the project.</summary>
    public static string Shared { get; } =
        Environment.GetEnvironmentVariable("BUILDINGCONTROL_SHARED")
        ?? Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    public static string HouseScenario => PathOf("energyplus-models/house/scenario.toml");

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "BuildingControl.sln"))
            ? folder
            : FindRoot(Directory.GetParent(folder)!.FullName);
}

/// <summary>A temporary folder that goes away with its owner.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("buildingcontrol-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
