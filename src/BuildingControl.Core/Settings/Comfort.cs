namespace BuildingControl.Core.Settings;

/// <summary>What is wanted at one time.</summary>
/// <param name="Occupied">Whether comfort counts.</param>
/// <param name="SetpointC">The wanted temperature.</param>
/// <param name="LowerC">The band's lower edge while occupied, else the frost limit.</param>
internal readonly record struct Comfort(bool Occupied, double SetpointC, double LowerC);
