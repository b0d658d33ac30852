using BuildingControl.EnergyPlus.InputFiles;
using static BuildingControl.Input.Spelling;

namespace BuildingControl.EnergyPlus.Surveys;

/// <summary>A <c>ZoneControl:Thermostat</c>. A schedule of numbers chooses among its kinds of setpoint.</summary>
internal sealed record ZoneThermostat(InputFile Model, InputObject Object)
{
    public const string PlaceField = "zone_or_zonelist_name";
    public const string ModeField = "control_type_schedule_name";

    private const int MaxControls = 4;

    /// <summary>The kinds of setpoint that heat, each with its number in that schedule.</summary>
    private static readonly (int Mode, string Type, string ScheduleField)[] HeatingKinds =
    [
        (4, "ThermostatSetpoint:DualSetpoint", "heating_setpoint_temperature_schedule_name"),
        (1, "ThermostatSetpoint:SingleHeating", "setpoint_temperature_schedule_name"),
        (3, "ThermostatSetpoint:SingleHeatingOrCooling", "setpoint_temperature_schedule_name"),
    ];

    public string ModeSchedule => Object[ModeField];

    /// <summary>The schedule of the heating setpoint in each mode that has one.</summary>
    public OrderedDictionary<int, string> HeatingSchedules
    {
        get
        {
            OrderedDictionary<int, string> schedules = [];
            foreach (var (mode, type, scheduleField) in HeatingKinds)
            {
                if (SetpointOf(type) is { } setpoint)
                    schedules.Add(mode, setpoint[scheduleField]);
            }

            return schedules;
        }
    }

    public static ZoneThermostat? Of(InputFile model, string zone) =>
        model["ZoneControl:Thermostat"]
            .Where(thermostat => model.Expand("ZoneList", thermostat[PlaceField]).Any(place => Same(place, zone)))
            .Select(thermostat => new ZoneThermostat(model, thermostat))
            .FirstOrDefault();

    private InputObject? SetpointOf(string type) =>
        Enumerable
            .Range(1, MaxControls)
            .Where(number => Same(Object[$"control_{number}_object_type"], type))
            .Select(number => Model.Find(type, Object[$"control_{number}_name"]))
            .FirstOrDefault();
}
