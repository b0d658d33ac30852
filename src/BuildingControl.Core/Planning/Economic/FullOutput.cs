namespace BuildingControl.Core.Planning.Economic;

/// <summary>What the plant gives with its valve open.</summary>
/// <param name="WPerK">The heat for each kelvin of inlet above the room.</param>
/// <param name="ExcessK">How far above the room the hottest inlet is.</param>
internal readonly record struct FullOutput(double WPerK, double ExcessK)
{
    public double HeatW => WPerK * ExcessK;
}
