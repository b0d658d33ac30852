using BuildingControl.EnergyPlus.InputFiles;
using BuildingControl.EnergyPlus.Schedules;
using static BuildingControl.Input.Spelling;

namespace BuildingControl.EnergyPlus.Surveys;

/// <summary>What a model says about one of its plant loops.</summary>
internal sealed record WaterLoop(InputFile Model, InputObject Object)
{
    public const string TargetField = "setpoint_node_or_nodelist_name";

    private const string SupplySide = "plant_side_branch_list_name";
    private const string DemandSide = "demand_side_branch_list_name";

    public string Name => Object.Name;

    public double? MinTemperatureC => Object.Number("minimum_loop_temperature");

    public double? MaxTemperatureC => Object.Number("maximum_loop_temperature");

    public string SetpointNode => Object["loop_temperature_setpoint_node_name"];

    public string ReturnNode => Object["demand_side_outlet_node_name"];

    /// <summary>The names of what draws water from it.</summary>
    public IEnumerable<string> Consumers =>
        Components(DemandSide)
            .Where(row => !IsPipeOrPump(row["component_object_type"]))
            .Select(row => row["component_name"]);

    /// <summary>The setpoint managers that say how hot the loop, or a heat source in it, is to make its water.</summary>
    public IEnumerable<InputObject> Managers =>
        Model
            .StartingWith("SetpointManager:")
            .Where(SetsHeating)
            .Where(manager => TargetsOf(manager).Intersect(SupplyNodes(), StringComparer.OrdinalIgnoreCase).Any());

    /// <summary>The loop that has the node on its demand side, if any.</summary>
    public static WaterLoop? Feeding(InputFile model, string node) =>
        model["PlantLoop"]
            .Select(loop => new WaterLoop(model, loop))
            .FirstOrDefault(loop => node.Length > 0 && loop.HasDemandAt(node));

    /// <summary>The hottest water that the model asks of it in winter, or null if it does not say.</summary>
    public double? HottestSupplyC(ScheduleBook schedules)
    {
        var ownManagers = Managers.Where(manager => TargetsOf(manager).Any(node => Same(node, SetpointNode)));
        var sizing = Model["Sizing:Plant"].FirstOrDefault(o => Same(o["plant_or_condenser_loop_name"], Name));
        return ownManagers.Max(manager => HottestSetpointC(manager, schedules))
            ?? sizing?.Number("design_loop_exit_temperature");
    }

    private static double? HottestSetpointC(InputObject manager, ScheduleBook schedules) =>
        manager.Number("setpoint_at_outdoor_low_temperature")
        ?? schedules.WinterPeak(manager["low_setpoint_schedule_name"])
        ?? schedules.WinterPeak(manager["schedule_name"]);

    private static bool IsPipeOrPump(string type) =>
        type.Length == 0
        || type.StartsWith("Pipe:", StringComparison.OrdinalIgnoreCase)
        || type.StartsWith("Pump:", StringComparison.OrdinalIgnoreCase)
        || type.StartsWith("HeaderedPumps:", StringComparison.OrdinalIgnoreCase);

    private bool HasDemandAt(string node) =>
        Components(DemandSide).Any(row => Same(row["component_inlet_node_name"], node));

    private static bool SetsHeating(InputObject manager) =>
        manager["control_variable"].ToUpperInvariant() is "" or "TEMPERATURE" or "MINIMUMTEMPERATURE";

    private IEnumerable<string> TargetsOf(InputObject manager) => Model.Expand("NodeList", manager[TargetField]);

    private IEnumerable<string> SupplyNodes() =>
        Components(SupplySide)
            .Select(row => row["component_outlet_node_name"])
            .Append(SetpointNode)
            .Where(node => node.Length > 0);

    private IEnumerable<IReadOnlyDictionary<string, string>> Components(string side)
    {
        var branches = Model.Find("BranchList", Object[side])?.Items ?? [];
        return branches.SelectMany(name => Model.Find("Branch", name)?.Rows ?? []);
    }
}
