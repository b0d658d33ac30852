using BuildingControl.Bcvtb;
using BuildingControl.EnergyPlus.Models;
using BuildingControl.EnergyPlus.Surveys;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>
/// Gives the controller a loop's supply temperature. The plant reads that straight after the setpoint managers have
/// run, so an actuator on a managed node comes too late: the managers themselves must pass the command on.
/// </summary>
internal static class LoopHandOver
{
    /// <summary>Stands in for a setpoint that the model's manager has not worked out yet.</summary>
    private const double CoolestSetpointC = 1;

    /// <summary>A loop with two setpoints heats to the lower, so its upper one can stay.</summary>
    private static readonly string[] ScheduleFields = ["schedule_name", "low_setpoint_schedule_name"];

    public static void Apply(ModelDraft draft, WaterLoop loop, string input)
    {
        var overrides = new Overrides(draft);
        var command = Setting.Always(input);
        var managers = loop.Managers.ToList();
        foreach (var manager in managers)
        {
            if (Array.Find(ScheduleFields, field => manager[field].Length > 0) is { } field)
            {
                draft.Editor.Set(
                    manager,
                    field,
                    overrides.StandIn("Setpoint", manager[field], CoolestSetpointC, command)
                );
            }
            else
            {
                Relay(draft, overrides, loop, manager, command);
            }
        }

        if (managers.Count == 0)
            overrides.Actuate("Setpoint", loop.SetpointNode, "System Node Setpoint", "Temperature Setpoint", command);
        overrides.Write("Loop", flowInput: null);
    }

    /// <summary>
    /// A manager with no schedule, such as a heating curve, is pointed at the return, where a setpoint does nothing.
    /// A scheduled one takes its place, and repeats what it says there whenever the controller is off.
    /// </summary>
    private static void Relay(
        ModelDraft draft,
        Overrides overrides,
        WaterLoop loop,
        InputObject manager,
        Setting command
    )
    {
        var setsMinimum = manager["control_variable"].StartsWith("Minimum", StringComparison.OrdinalIgnoreCase);
        var variable = setsMinimum ? "System Node Setpoint Low Temperature" : "System Node Setpoint Temperature";
        var own = draft.AddSensor("Original", new OutputVariable(loop.ReturnNode, variable));
        var schedule = overrides.NewSchedule(
            "Setpoint",
            CoolestSetpointC,
            command,
            asModel: $"@Max {own} {Erl.Number(CoolestSetpointC)}"
        );
        draft.Editor.Set(manager, WaterLoop.TargetField, loop.ReturnNode);
        draft.Editor.Add(
            new NewObject("SetpointManager:Scheduled", draft.NewName("Manager"))
            {
                ["control_variable"] = setsMinimum ? "MinimumTemperature" : "Temperature",
                ["schedule_name"] = schedule,
                [WaterLoop.TargetField] = manager[WaterLoop.TargetField],
            }
        );
    }
}
