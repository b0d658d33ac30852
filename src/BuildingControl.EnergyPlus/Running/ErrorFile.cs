namespace BuildingControl.EnergyPlus.Running;

/// <summary>The <c>eplusout.err</c> of a run folder, which alone holds the cause of a failure.</summary>
internal static class ErrorFile
{
    public const string Name = "eplusout.err";

    private const int MaxSevereLines = 30;

    /// <summary>Where there are more severe lines than are shown, this many of those shown are the last.</summary>
    private const int ClosingSevereLines = 5;

    /// <summary>Its severe and fatal messages with their continuation lines, abridged if they are many.</summary>
    public static List<string> SevereLines(string folder)
    {
        var lines = KeepSevere(Read(folder)).ToList();
        if (lines.Count <= MaxSevereLines)
            return lines;
        return [.. lines.Take(MaxSevereLines - ClosingSevereLines), "…", .. lines.TakeLast(ClosingSevereLines)];
    }

    /// <summary>The version of the EnergyPlus that wrote it, which its first line tells.</summary>
    public static Version? ProgramVersion(string folder) => EnergyPlusProgram.VersionIn(Read(folder)[0]);

    /// <summary>Lines as a failure's message quotes them, after a mismatch of versions that may explain them.</summary>
    public static string Quote(IEnumerable<string> lines, VersionMismatch? mismatch)
    {
        var cause = mismatch is null ? "" : $"\n{mismatch.LikelyCause}";
        return cause + string.Concat(lines.Select(line => $"\n  {line}"));
    }

    private static string[] Read(string folder)
    {
        var path = Path.Combine(folder, Name);
        if (!File.Exists(path))
            return [""];

        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd().Split('\n');
    }

    private static IEnumerable<string> KeepSevere(IEnumerable<string> lines)
    {
        var inSevere = false;
        foreach (var line in lines)
        {
            var bare = line.Replace(" ", "", StringComparison.Ordinal);
            var isSevere = bare.StartsWith("**Severe**", StringComparison.Ordinal);
            var isFatal = bare.StartsWith("**Fatal**", StringComparison.Ordinal);
            var isContinuation = bare.StartsWith("**~~~**", StringComparison.Ordinal);
            inSevere = isSevere || isFatal || (inSevere && isContinuation);
            if (inSevere)
                yield return line.Trim();
        }
    }
}
