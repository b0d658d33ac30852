namespace BuildingControl.Core.Zones;

/// <summary>One point of a heating curve. The curve is straight between its points, and level beyond them.</summary>
public sealed record HeatingCurvePoint
{
    /// <summary>The outdoor temperature, °C.</summary>
    public required double OutdoorTemperatureC { get; init; }

    /// <summary>The inlet temperature in that weather, °C.</summary>
    public required double InletTemperatureC { get; init; }
}
