namespace BuildingControl.Server.Conditions;

/// <summary>A zone's place in a list. It goes by the major value, the minor one, the name and the id.</summary>
internal readonly record struct ListPlace(string Id)
{
    /// <summary>No id holds it, and a name may, so that comes last.</summary>
    private const char Separator = ' ';

    private const int Parts = 4;

    /// <summary>Without it, the zone comes after those that have one.</summary>
    public double? Major { get; init; } = 0;

    public double Minor { get; init; }

    /// <summary>Empty in the plain list by id, which programs read in ordinal order.</summary>
    public string Name { get; init; } = "";

    private bool IsNamed => Name.Length > 0;

    public static int Compare(in ListPlace a, in ListPlace b, bool reverse)
    {
        if (a.Major.HasValue != b.Major.HasValue)
            return a.Major.HasValue ? -1 : 1;

        var order = Nullable.Compare(a.Major, b.Major);
        if (order == 0)
            order = a.Minor.CompareTo(b.Minor);
        if (order == 0)
            order = NaturalOrder.Compare(a.Name, b.Name);
        if (order == 0 && a.IsNamed)
            order = NaturalOrder.Compare(a.Id, b.Id);
        if (order == 0)
            order = string.CompareOrdinal(a.Id, b.Id);
        return reverse ? -order : order;
    }

    /// <summary>Reads what <see cref="ToText"/> wrote, or returns null.</summary>
    public static ListPlace? FromText(string text)
    {
        if (text.Split(Separator, Parts) is not [var id, var major, var minor, var name])
            return null;

        return new ListPlace(id)
        {
            Major = NumberOf(major),
            Minor = NumberOf(minor) ?? 0,
            Name = name,
        };
    }

    public string ToText() =>
        string.Create(CultureInfo.InvariantCulture, $"{Id}{Separator}{Major}{Separator}{Minor}{Separator}{Name}");

    private static double? NumberOf(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}
