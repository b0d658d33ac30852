using System.Text.RegularExpressions;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>A controller of the user's own, which is either a program or an address.</summary>
/// <param name="Name">It is also that of its result folder.</param>
/// <param name="Command">The program and its arguments, or nothing.</param>
/// <param name="Address">Where each step is posted, or null.</param>
/// <param name="Folder">The scenario's, in which the program runs.</param>
/// <param name="Timeout">How long it may take for a step.</param>
internal sealed partial record OutsideController(
    string Name,
    IReadOnlyList<string> Command,
    Uri? Address,
    string Folder,
    TimeSpan Timeout
)
{
    private const double UsualTimeoutSeconds = 60;
    private const double MinTimeoutSeconds = 0.1;

    /// <summary>Names that a run gives a meaning or a folder of its own.</summary>
    private static readonly string[] Reserved = [.. Registry.Controllers, "model", "training"];

    /// <summary>Those of its command's words that are files beside the scenario. A result depends on them.</summary>
    public IEnumerable<string> Files =>
        Command.Where(word => !Path.IsPathRooted(word)).Select(word => Path.Combine(Folder, word)).Where(File.Exists);

    public static List<OutsideController> ReadAll(List<TomlSection> tables, string scenarioPath)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(scenarioPath))!;
        List<OutsideController> controllers = [];
        foreach (var table in tables)
        {
            var controller = Read(table, folder);
            if (Reserved.Contains(controller.Name) || controllers.Exists(other => other.Name == controller.Name))
            {
                table.Report(
                    table.LineOf("name"),
                    $"there is a controller \"{controller.Name}\" already. Rename this."
                );
            }
            controllers.Add(controller);
        }

        return controllers;
    }

    private static OutsideController Read(TomlSection table, string folder)
    {
        var name = table.Text("name")?.ToLowerInvariant() ?? "";
        if (!Names().IsMatch(name))
            table.Refuse("name", "1 to 40 letters, digits, hyphens or underscores");

        var command = table.Texts("command");
        if (table.Get("command")?.Value is string line && line.Contains(' ', StringComparison.Ordinal))
            table.Refuse("command", "a list of words, such as [\"python3\", \"mine.py\"], since no shell reads it");

        var addressText = table.Text("address");
        var isWeb =
            Uri.TryCreate(addressText, UriKind.Absolute, out var address) && address.Scheme is "http" or "https";
        if (addressText is not null && !isWeb)
            table.Refuse("address", "an HTTP address, such as \"http://localhost:5000/step\"");
        if (command is [{ Length: > 0 }, ..] == addressText is not null)
            table.Report(table.Line, "a controller needs either a command or an address.");

        var seconds = table.Number("timeout_seconds", MinTimeoutSeconds, TimeSpan.SecondsPerDay) ?? UsualTimeoutSeconds;
        table.RefuseUnknownKeys();
        return new OutsideController(name, command, address, folder, TimeSpan.FromSeconds(seconds));
    }

    [GeneratedRegex(@"^[a-z0-9][a-z0-9_-]{0,39}\z")]
    private static partial Regex Names();
}
