namespace BuildingControl.Core.Signals;

/// <summary>
/// What a zone can measure. Saved state numbers them by their order, so a new one goes just before the neighbours.
/// </summary>
internal enum Signal
{
    ZoneTemperature,
    OutdoorTemperature,
    WaterFlow,
    InletTemperature,
    OutletTemperature,
    AirFlow,
    AirInletTemperature,
    SolarGain,
    InternalGain,
    Heat,
    Occupancy,
    Electricity,

    /// <summary>The first neighbour's temperature; neighbour j is this plus j.</summary>
    Neighbour,
}
