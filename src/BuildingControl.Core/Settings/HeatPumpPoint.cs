namespace BuildingControl.Core.Zones;

/// <summary>One point of a heat pump's data sheet, such as A2/W35. It states a COP, a capacity, or both.</summary>
public sealed record HeatPumpPoint
{
    /// <summary>The outdoor temperature, °C.</summary>
    public required double OutdoorTemperatureC { get; init; }

    /// <summary>The temperature of the water that it supplies, °C.</summary>
    public required double InletTemperatureC { get; init; }

    /// <summary>Heat for each unit of electricity, 1 to 15.</summary>
    public double? Cop { get; init; }

    /// <summary>The most heat that it gives without its backup, W.</summary>
    public double? CapacityW { get; init; }
}
