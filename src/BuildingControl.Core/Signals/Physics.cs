namespace BuildingControl.Core.Signals;

internal static class Physics
{
    public const double WaterJPerKgK = 4180;
    public const double WaterKgPerM3 = 1000;
    public const double AirJPerM3K = 1206;
    public const double ZeroCelsiusK = 273.15;
    public const double WattsPerKw = 1000;

    /// <summary>EN 215: a thermostat on a radiator goes from open to shut over about this much.</summary>
    public const double ProportionalBandK = 2;
}
