using System.Xml.Linq;

namespace BuildingControl.Layout.Tests;

public class LayeringTests
{
    /// <summary>The projects that each may refer to.</summary>
    private static readonly Dictionary<string, string[]> References = new()
    {
        ["Core"] = [],
        ["Client"] = [],
        ["Bcvtb"] = [],
        ["Formats"] = ["Core"],
        ["Api"] = ["Client", "Core", "Formats"],
        ["EnergyPlus"] = ["Bcvtb", "Formats"],
        ["Fmi"] = ["Formats"],
        ["Server"] = ["Api"],
        ["Simulation"] = ["Api", "EnergyPlus", "Fmi"],
        ["Reports"] = ["Simulation"],
        ["Cluster"] = ["Server"],
        ["Cli"] = ["Cluster", "Reports"],
    };

    /// <summary>Each of the core's folders may use only those before it.</summary>
    private static readonly string[] CoreOrder =
    [
        "Core/Storage",
        "Core/Numerics",
        "Core/Signals",
        "Core/Settings",
        "Core/Decisions",
        "Core/Forecasting",
        "Core/Identification",
        "Core/Planning",
        "Core/Control",
        "Core/Catalogue",
        "Core/Fitting",
        "Core/Kpis",
        "Core/Import",
        "Core/Zones",
        "Core/Circuits",
        "Core/Savings",
    ];

    private static readonly Lazy<List<Use>> Uses = new(() => SourceUses.Find(SourceUses.ReadProduct()));

    [Fact]
    public void Each_project_refers_to_those_of_the_table_and_no_others()
    {
        var projects = Directory.GetFiles(Repository.PathOf("src"), "*.csproj", SearchOption.AllDirectories);
        Assert.Equal(References.Keys.Order(), projects.Select(ShortName).Order());
        foreach (var project in projects)
        {
            var elements = XDocument.Load(project).Descendants("ProjectReference");
            var referred = elements.Select(element => ShortName(element.Attribute("Include")!.Value));
            Assert.Equal(References[ShortName(project)], referred.Order());
        }
    }

    [Fact]
    public void The_manuals_picture_shows_the_table()
    {
        var manual = File.ReadLines(Repository.PathOf("docs/architecture.md"));
        var picture = manual.SkipWhile(line => line != "flowchart TD").Skip(1).TakeWhile(line => line != "```");
        var referring = References.Where(project => project.Value.Length > 0);
        var expected = referring.Select(project => $"  {project.Key} --> {string.Join(" & ", project.Value)}");
        Assert.Equal(expected.Order(), picture.Order());
    }

    [Fact]
    public void No_folders_use_each_other() =>
        AssertNone(
            FolderCycles.FindShortest(Uses.Value),
            "These folders form a cycle. Drop one use, or move what they share into a folder of its own."
        );

    [Fact]
    public void The_cores_folders_use_only_those_before_them()
    {
        List<Use> wrongWay = [];
        foreach (var use in Uses.Value)
        {
            if (FolderCycles.Parting(use) is not var (from, to) || from.Split('/') is not ["Core", _])
                continue;

            Assert.Contains(from, CoreOrder);
            if (Array.IndexOf(CoreOrder, to) > Array.IndexOf(CoreOrder, from))
                wrongWay.Add(use);
        }

        AssertNone(wrongWay, "A folder of Core uses a later one. Move the type that it needs to an earlier folder.");
    }

    [Fact]
    public void The_supervisor_uses_nothing_that_is_learned_or_planned()
    {
        string[] clever = ["Core/Identification/", "Core/Control/Learning/", "Core/Control/Actuation/"];
        string[] plans = ["Core/Planning/Plan.cs", "Core/Planning/Economic/", "Core/Planning/Paper/"];
        string[] forbidden = [.. clever, .. plans];
        var uses = Uses.Value.FindAll(use => use.FromFile == "Core/Control/Safety/Supervisor.cs");
        Assert.NotEmpty(uses);
        var cleverUses = uses.FindAll(use =>
            forbidden.Any(path => use.ToFile.StartsWith(path, StringComparison.Ordinal))
        );
        AssertNone(cleverUses, "The supervisor must judge by the room and the commands alone.");
    }

    [Fact]
    public void Each_folder_of_tests_mirrors_one_of_the_source()
    {
        foreach (var project in References.Keys)
        {
            var tests = Repository.PathOf(
                project == "Cluster"
                    ? "tests/BuildingControl.Cluster.Tests"
                    : $"tests/BuildingControl.Tests/{project}.Tests"
            );
            if (!Directory.Exists(tests))
                continue;

            foreach (var file in Directory.GetFiles(tests, "*Tests.cs", SearchOption.AllDirectories))
            {
                var folder = Path.GetDirectoryName(Path.GetRelativePath(tests, file));
                var mirrored = Repository.PathOf($"src/BuildingControl.{project}/{folder}");
                Assert.True(Directory.Exists(mirrored), $"{file} has no folder {mirrored} to test.");
            }
        }
    }

    [Theory]
    [InlineData("P/A", "P/B", "P/C", 3)]
    [InlineData("P/A/X", "P/B", "P/A/Y", 2)]
    [InlineData("P", "P/B", "P", 2)]
    [InlineData("P/A", "P/A", "P/A", 0)]
    public void A_cycle_is_found_whatever_the_namespaces_say(string first, string second, string third, int pairs)
    {
        Dictionary<string, string> ring = new()
        {
            [$"{first}/One.cs"] = "class One { Two next; }",
            [$"{second}/Two.cs"] = "class Two { object next = new Three(); }",
            [$"{third}/Three.cs"] = "class Three : One;",
        };
        Assert.Equal(pairs, FolderCycles.FindShortest(SourceUses.Find(ring)).Count);
    }

    private static void AssertNone(List<Use> uses, string advice) =>
        Assert.True(uses.Count == 0, $"{advice}\n{string.Join('\n', uses)}");

    private static string ShortName(string projectPath) => Path.GetFileName(projectPath).Split('.')[1];
}
