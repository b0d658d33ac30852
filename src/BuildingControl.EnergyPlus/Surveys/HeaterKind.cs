using BuildingControl.Core.Zones;

namespace BuildingControl.EnergyPlus.Surveys;

/// <summary>A type of zone equipment that can heat with water.</summary>
/// <param name="Type">Its object's type.</param>
/// <param name="Emitter">What the controller takes it for.</param>
/// <param name="FlowField">Its greatest flow of hot water, in m³/s.</param>
internal sealed record HeaterKind(string Type, EmitterKind Emitter, string FlowField)
{
    public static HeaterKind VariableFlowRadiant { get; } =
        new("ZoneHVAC:LowTemperatureRadiant:VariableFlow", EmitterKind.Floor, "maximum_hot_water_flow");

    /// <summary>It has a pump and a mixing valve of its own.</summary>
    public static HeaterKind ConstantFlowRadiant { get; } =
        new("ZoneHVAC:LowTemperatureRadiant:ConstantFlow", EmitterKind.Floor, "rated_flow_rate");

    public static IReadOnlyList<HeaterKind> All { get; } =
    [
        VariableFlowRadiant,
        ConstantFlowRadiant,
        new("ZoneHVAC:Baseboard:Convective:Water", EmitterKind.Radiator, "maximum_water_flow_rate"),
        new("ZoneHVAC:Baseboard:RadiantConvective:Water", EmitterKind.Radiator, "maximum_water_flow_rate"),
        new("ZoneHVAC:FourPipeFanCoil", EmitterKind.FanCoil, "maximum_hot_water_flow_rate"),
        new("ZoneHVAC:UnitHeater", EmitterKind.FanCoil, "maximum_hot_water_or_steam_flow_rate"),
    ];

    /// <summary>A radiant system has setpoints of its own. The others obey the zone's thermostat.</summary>
    public bool IsRadiant => Emitter == EmitterKind.Floor;

    public bool HasCoil => Emitter == EmitterKind.FanCoil;
}
