namespace BuildingControl.Core.Signals;

/// <summary>
/// What a zone can measure. Stored state depends on the order, so new members need a new state version.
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
