using BuildingControl.Input;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Reports.Folders;

/// <summary>Where commands write, and the care that they take of what is there.</summary>
internal static class ResultFolder
{
    /// <summary>The folder named, or else a new one under <c>runs</c>.</summary>
    /// <exception cref="BadInputException">It cannot be made or written to.</exception>
    public static string Create(string? named, string label)
    {
        var folder = named ?? RunFolders.Fresh(Path.Combine("runs", $"{DateTime.Now:yyyyMMdd-HHmmss}-{label}"));
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
            return folder;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                "--out",
                $"\"{folder}\" cannot be written to. {e.Message} Name another folder."
            );
        }
    }

    /// <summary>Writes files that the user may go on to edit, and so does not replace other content unless told to.</summary>
    public static void WriteNew(string folder, Dictionary<string, string> files, bool force)
    {
        var problems = new Problems();
        foreach (var (path, text) in files.Select(f => (Path.Combine(folder, f.Key), f.Value)))
        {
            if (Directory.Exists(path) || (!force && File.Exists(path) && File.ReadAllText(path) != text))
            {
                problems.Add(
                    path,
                    0,
                    "this exists already, with other content. Name another place, or pass --force to replace it."
                );
            }
        }

        problems.ThrowIfAny();
        Create(folder, "");
        foreach (var (name, text) in files)
            File.WriteAllText(Path.Combine(folder, name), text);
    }

    public static void RefuseToReplaceInputs(
        string folder,
        IEnumerable<string> names,
        IEnumerable<string> inputs,
        string flag
    )
    {
        if (
            names
                .Select(name => Path.GetFullPath(Path.Combine(folder, name)))
                .Intersect(inputs.Select(Path.GetFullPath), StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault() is
            { } input
        )
        {
            throw new BadInputException(flag, $"this would replace your own {input}. Name another folder.");
        }
    }
}
