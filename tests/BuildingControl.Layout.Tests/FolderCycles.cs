namespace BuildingControl.Layout.Tests;

/// <summary>Finds the uses that lie on a cycle between folders.</summary>
internal static class FolderCycles
{
    /// <summary>Stands for the files that lie directly in a folder, beside its subfolders.</summary>
    private const string OwnFiles = ".";

    /// <summary>One use for each pair of folders that lies on a cycle.</summary>
    public static List<Use> Find(IEnumerable<Use> uses)
    {
        Dictionary<(string From, string To), Use> examples = [];
        foreach (var use in uses)
        {
            if (Parting(use) is { } folders)
                examples.TryAdd(folders, use);
        }

        var targets = examples.Keys.ToLookup(edge => edge.From, edge => edge.To);
        return [.. examples.Where(edge => Reaches(targets, edge.Key.To, edge.Key.From)).Select(edge => edge.Value)];
    }

    /// <summary>The sibling folders at which the two paths part, so that a folder counts with all below it.</summary>
    public static (string From, string To)? Parting(Use use)
    {
        string[] from = [.. use.FromFile.Split('/')[..^1], OwnFiles];
        string[] to = [.. use.ToFile.Split('/')[..^1], OwnFiles];
        var shared = from.AsSpan().CommonPrefixLength(to);
        if (shared == from.Length)
            return null;
        return (string.Join('/', from[..(shared + 1)]), string.Join('/', to[..(shared + 1)]));
    }

    private static bool Reaches(ILookup<string, string> targets, string start, string goal)
    {
        HashSet<string> seen = [start];
        var open = new Stack<string>(seen);
        while (open.TryPop(out var folder))
        {
            foreach (var next in targets[folder].Where(seen.Add))
                open.Push(next);
        }

        return seen.Contains(goal);
    }
}
