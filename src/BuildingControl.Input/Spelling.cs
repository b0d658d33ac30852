using Fastenshtein;

namespace BuildingControl.Input;

internal static class Spelling
{
    /// <summary>The candidate that the text most likely meant, or null if none is near.</summary>
    public static string? Nearest(string text, IEnumerable<string> candidates)
    {
        var wanted = Shorten(text).ToUpperInvariant();
        var best = candidates
            .Where(c => c.Length is > 0 and < 300)
            .Select(c => (Name: c, Upper: c.ToUpperInvariant()))
            .Select(c =>
                (
                    c.Name,
                    Distance: Levenshtein.Distance(wanted, c.Upper),
                    Extends: wanted.Length > 2 && c.Upper.StartsWith(wanted, StringComparison.Ordinal)
                )
            )
            .Where(c => c.Distance <= Math.Max(2, wanted.Length / 3) || c.Extends)
            .OrderBy(c => c.Distance)
            .FirstOrDefault();
        return best.Name;
    }

    /// <summary>A sentence that offers the nearest candidate, or else lists some.</summary>
    public static string Suggest(string text, IEnumerable<string> candidates)
    {
        var all = candidates.Where(c => c.Length > 0).Distinct().ToList();
        return Nearest(text, all) is { } nearest ? $"Did you mean \"{nearest}\"?"
            : all.Count == 0 ? "There are none."
            : $"Use one of: {string.Join(", ", all.Take(24).Select(Shorten))}{(all.Count > 24 ? ", …" : ".")}";
    }

    /// <summary>Users' text for a message: short, and on one line.</summary>
    public static string Shorten(string text) =>
        string.Concat(text.Take(100).Select(c => char.IsControl(c) ? '?' : c)) + (text.Length > 100 ? "…" : "");

    public static bool Same(string? a, string? b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);
}
