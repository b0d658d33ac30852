using BuildingControl.Core.Storage;
using Google.Protobuf;

namespace BuildingControl.Cluster.Tests.Hosting;

/// <summary>
/// The tool as a later release might be: its state has one more field, the mark. That is the time at which such a
/// build first saved it, so a mark that is lost comes back as another. It lies in the correction of the COP, which is
/// deep in both a zone's state and a circuit's.
/// </summary>
internal static class NewerBuild
{
    private const int MarkField = 9000;
    private const string Core = "src/BuildingControl.Core";
    private const string CoreAssembly = "BuildingControl.Core.dll";

    private static readonly string[] BuildFiles =
    [
        "global.json",
        "Directory.Build.props",
        "Directory.Packages.props",
        "src/Directory.Build.props",
    ];

    /// <summary>Compiles a patched copy of Core into a copy of the tool's folder, and returns that tool.</summary>
    public static async Task<string> BuildAsync(TempFolder folder)
    {
        CopyFolder(Repository.PathOf(Core), folder[Core]);
        foreach (var file in BuildFiles)
            File.Copy(Repository.PathOf(file), folder[file]);
        AddMark(folder[Core]);

        string[] quickly = ["-p:RunAnalyzers=false", "-p:NuGetAudit=false", "--disable-build-servers"];
        using var build = new ToolProcess("dotnet", ["build", Core, "--output", "built", .. quickly], folder.Root);
        Assert.True(await build.ExitCodeAsync() == 0, build.Text);

        CopyFolder(Path.GetDirectoryName(ToolProcess.Tool)!, folder["tool"]);
        File.Copy(folder[$"built/{CoreAssembly}"], folder[$"tool/{CoreAssembly}"], overwrite: true);
        return folder[$"tool/{Path.GetFileName(ToolProcess.Tool)}"];
    }

    /// <summary>Every value that it has for the mark, which this build has no name for.</summary>
    public static List<long> MarksIn(SavedCopCorrection saved)
    {
        List<long> marks = [];
        using var input = new CodedInputStream(saved.ToByteArray());
        while (!input.IsAtEnd)
        {
            if (WireFormat.GetTagFieldNumber(input.ReadTag()) == MarkField)
                marks.Add(input.ReadInt64());
            else
                input.SkipLastField();
        }

        return marks;
    }

    private static void AddMark(string core)
    {
        const string Message = "message SavedCopCorrection {";
        Replace(Path.Combine(core, "Storage/state.proto"), Message, $"{Message} int64 mark = {MarkField};");

        var source = Path.Combine(core, "Identification/Sources/CopCorrection.cs");
        Replace(
            source,
            "public SavedCopCorrection Save()",
            """
            private long _mark;

            public SavedCopCorrection Save()
            {
                if (_mark == 0)
                    _mark = DateTime.UtcNow.Ticks;
                var saved = SaveTheRest();
                saved.Mark = _mark;
                return saved;
            }

            private SavedCopCorrection SaveTheRest()
            """
        );
        Replace(
            source,
            "public void Load(SavedCopCorrection saved)",
            """
            public void Load(SavedCopCorrection saved)
            {
                _mark = saved.Mark;
                LoadTheRest(saved);
            }

            private void LoadTheRest(SavedCopCorrection saved)
            """
        );
    }

    private static void Replace(string path, string old, string replacement)
    {
        var text = File.ReadAllText(path);
        Assert.Contains(old, text, StringComparison.Ordinal);
        File.WriteAllText(path, text.Replace(old, replacement, StringComparison.Ordinal));
    }

    private static void CopyFolder(string from, string to)
    {
        foreach (var file in Directory.EnumerateFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }
}
