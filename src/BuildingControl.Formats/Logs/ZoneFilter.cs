using BuildingControl.Formats.Tables;
using BuildingControl.Input;

namespace BuildingControl.Formats.Logs;

/// <summary>Picks one zone's rows from a log with a column named zone.</summary>
internal static class ZoneFilter
{
    private const int MaxZones = 1000;

    /// <summary>No zone's name is near this, so the suggestion is a list of them.</summary>
    private const string UnlikeAnyName = "?????????";

    /// <summary>A test for the rows to keep, or null to keep all.</summary>
    /// <exception cref="BadInputException">The zone is not there, or there are several and none is named.</exception>
    public static Table.RowVisitor? For(Table table, LogLayout layout, string? wanted)
    {
        if (layout.ZoneColumn is not { } column)
        {
            if (wanted is not null)
                throw new BadInputException("--zone", $"{table.Path} has no column named zone. Leave the flag out.");

            return null;
        }

        var zones = FindZones(table, layout, column);
        if (wanted is null)
        {
            if (zones.Count <= 1)
                return null;

            var choices = Spelling.Suggest(UnlikeAnyName, zones);
            throw new BadInputException(table.Path, $"the file holds several zones. Pass --zone NAME. {choices}");
        }

        if (!zones.Contains(wanted))
        {
            var suggestion = Spelling.Suggest(wanted, zones);
            throw new BadInputException(table.Path, $"no zone is named \"{wanted}\". Pass --zone NAME. {suggestion}");
        }

        return row => ZoneName(row[column]).Equals(wanted, StringComparison.OrdinalIgnoreCase);
    }

    private static HashSet<string> FindZones(Table table, LogLayout layout, int column)
    {
        var zones = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var zonesBySpan = zones.GetAlternateLookup<ReadOnlySpan<char>>();
        table.Visit(row =>
        {
            if (row.Line < layout.FirstDataLine)
                return true;

            var name = ZoneName(row[column]);
            if (!zonesBySpan.Contains(name) && layout.Time.Read(row) is not null)
                zones.Add(name.ToString());
            return zones.Count < MaxZones;
        });
        return zones;
    }

    /// <summary>steps.csv puts an apostrophe before a name that a spreadsheet would run.</summary>
    private static ReadOnlySpan<char> ZoneName(ReadOnlySpan<char> cell) =>
        cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
}
