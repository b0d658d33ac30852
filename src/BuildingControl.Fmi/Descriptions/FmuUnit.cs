namespace BuildingControl.Fmi.Descriptions;

/// <summary>The exponents of the base units. Amperes, moles and candelas only ever make a unit unfit for us.</summary>
internal readonly record struct Dimension(int Kg = 0, int M = 0, int S = 0, int K = 0, bool HasOthers = false)
{
    public static Dimension None => default;

    public static Dimension Temperature => new(K: 1);

    public static Dimension Power => new(Kg: 1, M: 2, S: -3);

    public static Dimension Irradiance => new(Kg: 1, S: -3);

    public static Dimension MassFlow => new(Kg: 1, S: -1);

    public static Dimension VolumeFlow => new(M: 3, S: -1);

    public static Dimension Unknown => new(HasOthers: true);
}

/// <summary>A unit as FMI defines it: the value in SI units is factor × value + offset.</summary>
internal sealed record FmuUnit(string Name, Dimension Dimension, double Factor = 1, double Offset = 0)
{
    public const double ZeroCelsiusK = 273.15;

    private const double KelvinPerFahrenheit = 5.0 / 9;
    private const double ZeroFahrenheitK = 459.67 * KelvinPerFahrenheit;
    private const double CubicMetresPerLitre = 1e-3;

    /// <summary>The standard lets an FMU name a unit without defining it, and some tools always do.</summary>
    private static readonly FmuUnit[] Usual =
    [
        new("1", Dimension.None),
        new("-", Dimension.None),
        new("%", Dimension.None, Factor: 0.01),
        new("K", Dimension.Temperature),
        new("degC", Dimension.Temperature, Offset: ZeroCelsiusK),
        new("°C", Dimension.Temperature, Offset: ZeroCelsiusK),
        new("degF", Dimension.Temperature, KelvinPerFahrenheit, ZeroFahrenheitK),
        new("°F", Dimension.Temperature, KelvinPerFahrenheit, ZeroFahrenheitK),
        new("W", Dimension.Power),
        new("kW", Dimension.Power, Factor: 1e3),
        new("W/m2", Dimension.Irradiance),
        new("kg/s", Dimension.MassFlow),
        new("kg/h", Dimension.MassFlow, 1.0 / TimeSpan.SecondsPerHour),
        new("m3/s", Dimension.VolumeFlow),
        new("m3/h", Dimension.VolumeFlow, 1.0 / TimeSpan.SecondsPerHour),
        new("l/s", Dimension.VolumeFlow, CubicMetresPerLitre),
        new("l/min", Dimension.VolumeFlow, CubicMetresPerLitre / TimeSpan.SecondsPerMinute),
        new("l/h", Dimension.VolumeFlow, CubicMetresPerLitre / TimeSpan.SecondsPerHour),
    ];

    public static IEnumerable<string> UsualNames => Usual.Select(unit => unit.Name);

    public static FmuUnit? FindUsual(string name) => Array.Find(Usual, unit => unit.Name == name);
}
