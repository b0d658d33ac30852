namespace BuildingControl.Core.Settings;

/// <summary>The coolest and the hottest water that can be had.</summary>
internal readonly record struct InletRange(double CoolestC, double HottestC)
{
    public static InletRange Any => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Clamp(double inletC) => Math.Clamp(inletC, CoolestC, HottestC);
}
