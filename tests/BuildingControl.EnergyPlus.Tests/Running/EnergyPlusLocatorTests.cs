using BuildingControl.EnergyPlus.Running;

namespace BuildingControl.EnergyPlus.Tests.Running;

public class EnergyPlusLocatorTests
{
    [Fact]
    public void An_installed_EnergyPlus_of_the_models_version_comes_first_and_then_the_newest()
    {
        using var folder = new TempFolder();
        string[] installed = ["EnergyPlus-9-4-0", "EnergyPlusV24-2-0", "EnergyPlus-9-6-0"];
        foreach (var name in installed)
            Directory.CreateDirectory(folder[name]);

        var found = EnergyPlusLocator.Installed([folder.Root], new Version(9, 4));

        Assert.Equal(installed, found.Select(Path.GetFileName));
    }

    [Fact]
    public void Without_a_wanted_version_the_newest_comes_first()
    {
        using var folder = new TempFolder();
        string[] installed = ["EnergyPlusV24-2-0", "EnergyPlus-9-4-0", "EnergyPlus-old"];
        foreach (var name in installed)
            Directory.CreateDirectory(folder[name]);

        var found = EnergyPlusLocator.Installed([folder.Root], wanted: null);

        Assert.Equal(installed, found.Select(Path.GetFileName));
    }
}
