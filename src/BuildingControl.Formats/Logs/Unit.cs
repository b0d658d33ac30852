using BuildingControl.Core.Signals;

namespace BuildingControl.Formats.Logs;

/// <summary>A unit that a log may use, and how to get from it to the signal's own.</summary>
internal sealed record Unit(string Name, string Target, double Factor, double Offset = 0)
{
    /// <summary>The table of conversions. A litre of water counts as a kilogram.</summary>
    private static readonly Unit[] All =
    [
        new("C", "°C", 1),
        new("K", "°C", 1, Offset: -Physics.ZeroCelsiusK),
        new("F", "°C", 5 / 9.0, Offset: -160 / 9.0),
        new("kg/s", "kg/s", 1),
        new("kg/h", "kg/s", 1 / 3600.0),
        new("l/s", "kg/s", 1),
        new("l/min", "kg/s", 1 / 60.0),
        new("l/h", "kg/s", 1 / 3600.0),
        new("m3/h", "kg/s", 1 / 3.6),
        new("m3/s", "kg/s", 1000),
        new("m3/s", "m³/s", 1),
        new("m3/h", "m³/s", 1 / 3600.0),
        new("l/s", "m³/s", 1e-3),
        new("l/min", "m³/s", 1e-3 / 60),
        new("l/h", "m³/s", 1e-3 / 3600),
        new("W", "W", 1),
        new("kW", "W", 1000),
        new("W/m2", "W", 1),
    ];

    public static bool IsKnown(string text) => Array.Exists(All, u => u.Matches(text));

    public static Unit? Find(string text, SignalInfo signal) =>
        Array.Find(All, u => u.Target == signal.Unit && u.Matches(text));

    public static IEnumerable<Unit> For(SignalInfo signal) => All.Where(u => u.Target == signal.Unit);

    public double Convert(double value) => (value * Factor) + Offset;

    private bool Matches(string text) => Name.Equals(Normalise(text), StringComparison.OrdinalIgnoreCase);

    /// <summary>Turns spellings such as °C, degC, Celsius and m³/hr into the table's, but in capitals.</summary>
    private static string Normalise(string text)
    {
        var plain = text.ToUpperInvariant()
            .Replace("°", "")
            .Replace("DEG", "")
            .Replace("^", "")
            .Replace('³', '3')
            .Replace('²', '2')
            .Replace("/HR", "/H")
            .Trim();
        return plain switch
        {
            "CELSIUS" => "C",
            "KELVIN" => "K",
            "FAHRENHEIT" => "F",
            _ => plain,
        };
    }
}
