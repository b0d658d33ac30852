using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.InputFiles;

/// <summary>A file that a model reads, and its path relative to a copy of that model.</summary>
internal sealed record SideFile(string SourcePath, string CopyPath)
{
    public void CopyInto(string folder)
    {
        var path = Path.GetFullPath(Path.Combine(folder, CopyPath));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        if (path != SourcePath)
            File.WriteAllBytes(path, File.ReadAllBytes(SourcePath));
    }
}

/// <summary>Finds the files that a model reads, since a copy of it does not lie beside them.</summary>
internal static class SideFiles
{
    private const string CopyFolder = "files";
    private const string SearchPaths = "PythonPlugin:SearchPaths";
    private const string SearchPathField = "search_path";

    private static readonly (string Type, string Field)[] FieldsWithFiles =
    [
        ("Schedule:File", "file_name"),
        ("Schedule:File:Shading", "file_name"),
        ("Construction:WindowDataFile", "file_name"),
        ("Table:Lookup", "external_file_name"),
        ("Table:IndependentVariable", "external_file_name"),
        ("Chiller:Electric:ASHRAE205", "representation_file_name"),
        ("Coil:DX:ASHRAE205:Performance", "representation_file_name"),
    ];

    /// <summary>Points the copy at copies of the data files, which are returned, and at the Python plugins.</summary>
    public static List<SideFile> Gather(InputFile model, InputEditor editor, List<string> notes)
    {
        OrderedDictionary<string, SideFile> filesBySource = [];
        foreach (var (type, field) in FieldsWithFiles)
        {
            foreach (var reader in model[type].Where(o => o[field].Length > 0))
            {
                if (Locate(model, reader[field]) is not { } source)
                {
                    notes.Add(NotFound(model, reader, reader[field]));
                    continue;
                }

                filesBySource.TryAdd(source, new SideFile(source, UnusedCopyPath(source, filesBySource.Values)));
                editor.Set(reader, field, filesBySource[source].CopyPath);
            }
        }

        AnchorPlugins(model, editor);
        return [.. filesBySource.Values];
    }

    /// <summary>
    /// The full path of a file that a model names, or null. Models travel between machines, so either slash and any
    /// letter case will do, and so will a file of that name beside the model.
    /// </summary>
    public static string? Locate(InputFile model, string written)
    {
        var path = written.Replace('\\', '/');
        string[] candidates = [path, Path.GetFileName(path)];
        return candidates.Select(candidate => InAnyCase(model.Folder, candidate)).FirstOrDefault(File.Exists);
    }

    private static string InAnyCase(string folder, string path)
    {
        var exact = Path.GetFullPath(path, folder);
        if (Path.Exists(exact) || Path.GetDirectoryName(exact) is not { } parent)
            return exact;

        var foundParent = InAnyCase(folder, parent);
        var anyReadable = new EnumerationOptions { IgnoreInaccessible = true };
        var siblings = Directory.Exists(foundParent)
            ? Directory.GetFileSystemEntries(foundParent, "*", anyReadable)
            : [];
        return siblings.FirstOrDefault(entry => Spelling.Same(Path.GetFileName(entry), Path.GetFileName(exact)))
            ?? exact;
    }

    private static string UnusedCopyPath(string source, IEnumerable<SideFile> earlier)
    {
        var name = string.Concat(Path.GetFileName(source).Select(c => c is ',' or ';' or '!' ? '_' : c));
        var path = $"{CopyFolder}/{name}";
        for (var number = 2; earlier.Any(file => Spelling.Same(file.CopyPath, path)); number++)
            path = $"{CopyFolder}/{number}-{name}";
        return path;
    }

    private static string NotFound(InputFile model, InputObject reader, string written)
    {
        var message =
            $"{reader.Type} reads \"{Spelling.Shorten(written)}\", which was not found. "
            + "Put it beside the model, unless it lies in EnergyPlus's own folder.";
        return new Problem(model.Path, reader.Line, message).ToString();
    }

    /// <summary>Plugins may import and read whatever lies beside them, so they stay where they are.</summary>
    private static void AnchorPlugins(InputFile model, InputEditor editor)
    {
        if (!model["PythonPlugin:Instance"].Any())
            return;

        if (model[SearchPaths].FirstOrDefault() is not { } first)
        {
            editor.Add(new NewObject(SearchPaths, "BuildingControl Plugins") { Items = [model.Folder] });
            return;
        }

        foreach (var paths in model[SearchPaths])
        {
            foreach (var (row, written) in paths.Items.Index().Where(item => item.Item.Length > 0))
                editor.Set(paths, row, SearchPathField, InAnyCase(model.Folder, written.Replace('\\', '/')));
        }

        editor.Set(first, first.Rows.Count, SearchPathField, model.Folder);
    }
}
