using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Idf;

/// <summary>An EnergyPlus model as written. Immutable; <see cref="IdfEditor"/> makes changed copies.</summary>
internal sealed class IdfFile
{
    private const int MaxMegabytes = 100;

    private readonly ILookup<string, IdfObject> _byType;

    private IdfFile(string path, string text, List<IdfObject> objects)
    {
        Path = path;
        Text = text;
        Objects = objects;
        _byType = objects.ToLookup(o => o.Type, StringComparer.OrdinalIgnoreCase);
        Version = ParseVersion(this["Version"].FirstOrDefault()?.Name ?? "");
    }

    public string Path { get; }

    public string Text { get; }

    public IReadOnlyList<IdfObject> Objects { get; }

    /// <summary>The major and minor version, or null if the model states none that can be read.</summary>
    public Version? Version { get; }

    public IEnumerable<IdfObject> this[string type] => _byType[type];

    /// <exception cref="BadInputException">It is not an IDF file.</exception>
    public static IdfFile Read(string path) => Parse(path, TextFile.Read(path, MaxMegabytes));

    public static IdfFile Parse(string path, string text) => new(path, text, IdfParser.Parse(path, text));

    public IdfObject? Find(string type, string name) => this[type].FirstOrDefault(o => Spelling.Same(o.Name, name));

    public IEnumerable<IdfObject> StartingWith(string prefix) => Objects.Where(o => o.TypeStartsWith(prefix));

    private static Version? ParseVersion(string stated)
    {
        var withMinor = stated.Contains('.', StringComparison.Ordinal) ? stated : stated + ".0";
        return Version.TryParse(withMinor, out var version) ? new Version(version.Major, version.Minor) : null;
    }
}
