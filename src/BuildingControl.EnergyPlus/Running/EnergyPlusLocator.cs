using System.Text.RegularExpressions;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Running;

internal static partial class EnergyPlusLocator
{
    private static string FileName => OperatingSystem.IsWindows() ? "energyplus.exe" : "energyplus";

    /// <summary>The executable named, or else the one on the PATH, or else an installed one: of the model's version if possible, else the newest.</summary>
    /// <exception cref="BadInputException">There is none.</exception>
    public static string Find(string? named, Version? modelVersion)
    {
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );
        if (named is not null)
        {
            string[] meant =
            [
                named,
                Path.Combine(named, FileName),
                .. named == Path.GetFileName(named) ? onPath.Select(folder => Path.Combine(folder, named)) : [],
            ];
            var file = Array.Find(meant, File.Exists)
                ?? throw new BadInputException(
                    "--energyplus",
                    $"there is no file \"{named}\". Name the energyplus executable, or its folder."
                );
            return
                OperatingSystem.IsWindows()
                || (
                    File.GetUnixFileMode(file)
                    & (UnixFileMode.UserExecute | UnixFileMode.OtherExecute | UnixFileMode.GroupExecute)
                ) != 0
                ? Path.GetFullPath(file)
                : throw new BadInputException(
                    "--energyplus",
                    $"\"{file}\" is not executable. Name the energyplus program, or allow it with chmod +x."
                );
        }

        string[] roots = OperatingSystem.IsWindows()
            ? [@"C:\", Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles)]
            :
            [
                "/usr/local",
                "/opt",
                "/Applications",
                "/",
                Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
            ];
        return onPath
            .Concat(Installed(roots, modelVersion))
            .Select(folder => Path.Combine(folder, FileName))
            .Where(File.Exists)
            .Select(Path.GetFullPath)
            .FirstOrDefault()
            ?? throw new BadInputException(
                "--energyplus",
                "EnergyPlus is neither on the PATH nor where its installers put it. Install it, or name its executable with this flag."
            );
    }

    internal static IEnumerable<string> Installed(IEnumerable<string> roots, Version? wanted) =>
        roots
            .Where(Directory.Exists)
            .SelectMany(root =>
                Directory.EnumerateDirectories(
                    root,
                    "EnergyPlus*",
                    new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
                )
            )
            .Select(folder =>
                (
                    Folder: folder,
                    Version: Version.TryParse(
                        VersionInName().Match(Path.GetFileName(folder)).Value.Replace('-', '.'),
                        out var version
                    )
                        ? version
                        : null
                )
            )
            .OrderByDescending(found => found.Version == wanted)
            .ThenByDescending(found => found.Version)
            .Select(found => found.Folder);

    [GeneratedRegex("[0-9]+[-.][0-9]+")]
    private static partial Regex VersionInName();
}
