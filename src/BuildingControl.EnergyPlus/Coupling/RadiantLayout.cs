namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>
/// Where a hydronic radiant object keeps its fields, by the input schemas of 9.4 to 26.1. They moved once, in 9.5,
/// when the control fields of the variable-flow system went into a design object.
/// </summary>
/// <param name="Type">The object's type.</param>
/// <param name="ActuatorType">Its name to the EMS.</param>
/// <param name="FlowVariable">The output variable of the flow through its tubes.</param>
/// <param name="Availability">The availability schedule. The zone and the surface follow it.</param>
/// <param name="MaxFlow">The greatest hot-water flow, m³/s.</param>
/// <param name="HotInlet">The hot-water inlet node.</param>
/// <param name="HeatingControl">The schedules below which it heats, highest first.</param>
/// <param name="CoolingControl">The schedules above which it cools.</param>
/// <param name="WaterTemperatures">The schedules of its own mixing valve.</param>
/// <param name="Design">The field that names the design object, which then holds the control schedules.</param>
internal sealed record RadiantLayout(
    string Type,
    string ActuatorType,
    string FlowVariable,
    int Availability,
    int MaxFlow,
    int HotInlet,
    int[] HeatingControl,
    int[] CoolingControl,
    int[] WaterTemperatures,
    int? Design = null
)
{
    private const string Variable = "ZoneHVAC:LowTemperatureRadiant:VariableFlow",
        Constant = "ZoneHVAC:LowTemperatureRadiant:ConstantFlow";
    private const string VariableActuator = "Hydronic Low Temp Radiant",
        ConstantActuator = "Constant Flow Low Temp Radiant";
    private const string VariableFlow = "Zone Radiant HVAC Mass Flow Rate",
        ConstantFlow = "Zone Radiant HVAC Pump Mass Flow Rate";

    public static Version Oldest { get; } = new(9, 4);

    public static Version Newest { get; } = new(26, 1);

    public int Zone => Availability + 1;

    public int Surface => Availability + 2;

    public static RadiantLayout[] For(Version version) =>
        version < new Version(9, 5)
            ?
            [
                new(
                    Variable,
                    VariableActuator,
                    VariableFlow,
                    Availability: 1,
                    MaxFlow: 15,
                    HotInlet: 16,
                    [19],
                    [28],
                    []
                ),
                new(
                    Constant,
                    ConstantActuator,
                    ConstantFlow,
                    Availability: 1,
                    MaxFlow: 11,
                    HotInlet: 17,
                    [21, 22],
                    [27, 28],
                    [19, 20]
                ),
            ]
            :
            [
                new(
                    Variable,
                    VariableActuator,
                    VariableFlow,
                    Availability: 2,
                    MaxFlow: 7,
                    HotInlet: 8,
                    [11],
                    [16],
                    [],
                    Design: 1
                ),
                new(
                    Constant,
                    ConstantActuator,
                    ConstantFlow,
                    Availability: 2,
                    MaxFlow: 6,
                    HotInlet: 10,
                    [14, 15],
                    [20, 21],
                    [12, 13]
                ),
            ];
}
