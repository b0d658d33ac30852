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
    private const string VariableFlowType = "ZoneHVAC:LowTemperatureRadiant:VariableFlow";
    private const string VariableFlowActuator = "Hydronic Low Temp Radiant";
    private const string VariableFlowOutput = "Zone Radiant HVAC Mass Flow Rate";

    private const string ConstantFlowType = "ZoneHVAC:LowTemperatureRadiant:ConstantFlow";
    private const string ConstantFlowActuator = "Constant Flow Low Temp Radiant";
    private const string ConstantFlowOutput = "Zone Radiant HVAC Pump Mass Flow Rate";

    private static readonly Version FirstVersionWithDesign = new(9, 5);

    private static readonly RadiantLayout EarlyVariableFlow = new(
        VariableFlowType,
        VariableFlowActuator,
        VariableFlowOutput,
        Availability: 1,
        MaxFlow: 15,
        HotInlet: 16,
        HeatingControl: [19],
        CoolingControl: [28],
        WaterTemperatures: []
    );

    private static readonly RadiantLayout EarlyConstantFlow = new(
        ConstantFlowType,
        ConstantFlowActuator,
        ConstantFlowOutput,
        Availability: 1,
        MaxFlow: 11,
        HotInlet: 17,
        HeatingControl: [21, 22],
        CoolingControl: [27, 28],
        WaterTemperatures: [19, 20]
    );

    private static readonly RadiantLayout VariableFlow = new(
        VariableFlowType,
        VariableFlowActuator,
        VariableFlowOutput,
        Availability: 2,
        MaxFlow: 7,
        HotInlet: 8,
        HeatingControl: [11],
        CoolingControl: [16],
        WaterTemperatures: [],
        Design: 1
    );

    private static readonly RadiantLayout ConstantFlow = new(
        ConstantFlowType,
        ConstantFlowActuator,
        ConstantFlowOutput,
        Availability: 2,
        MaxFlow: 6,
        HotInlet: 10,
        HeatingControl: [14, 15],
        CoolingControl: [20, 21],
        WaterTemperatures: [12, 13]
    );

    public static Version Oldest { get; } = new(9, 4);

    public static Version Newest { get; } = new(26, 1);

    public int Zone => Availability + 1;

    public int Surface => Availability + 2;

    public static RadiantLayout[] For(Version version) =>
        version < FirstVersionWithDesign ? [EarlyVariableFlow, EarlyConstantFlow] : [VariableFlow, ConstantFlow];
}
