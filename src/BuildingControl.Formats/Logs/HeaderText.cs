using System.Text.RegularExpressions;
using BuildingControl.Input;

namespace BuildingControl.Formats.Logs;

/// <summary>Takes a column's header apart, and finds headers by name.</summary>
internal static partial class HeaderText
{
    /// <summary>The header without its unit, and without a comment mark before it.</summary>
    public static string Bare(string header) => Suffix().Replace(header, "").TrimStart('#', ' ');

    /// <summary>The unit in brackets at the header's end; empty if there is none.</summary>
    public static string StatedUnit(string header) => Suffix().Match(header).Groups["unit"].Value;

    /// <summary>The positions of the headers that match exactly, or else in any case, or else without units.</summary>
    public static List<int> Matches(string[] headers, string wanted)
    {
        var exact = PositionsWhere(headers, header => header == wanted);
        if (exact.Count > 0)
            return exact;

        var inAnyCase = PositionsWhere(headers, header => Spelling.Same(header, wanted));
        if (inAnyCase.Count > 0)
            return inAnyCase;

        return PositionsWhere(headers, header => Spelling.Same(Bare(header), Bare(wanted)));
    }

    private static List<int> PositionsWhere(string[] headers, Func<string, bool> test) =>
        [.. Enumerable.Range(0, headers.Length).Where(i => test(headers[i]))];

    /// <summary>A unit in brackets at the end of a header, with EnergyPlus's reporting frequency after it.</summary>
    [GeneratedRegex(@" ?(\[(?<unit>[^\[\]]{0,20})\](\(\w{1,12}\))?|\((?<unit>[^()]{0,20})\))\z")]
    private static partial Regex Suffix();
}
