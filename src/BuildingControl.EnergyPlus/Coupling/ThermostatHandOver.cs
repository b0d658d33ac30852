using BuildingControl.EnergyPlus.Surveys;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>
/// Gives the controller the flow of baseboards, fan coils and unit heaters, which have no actuator for it. While the
/// valve is open, the zone asks for all the heat that it can get, only these heaters hear that, and the command caps
/// their water. While it is shut, the zone's other equipment works to the model's own setpoints.
/// </summary>
internal sealed class ThermostatHandOver(ModelDraft draft)
{
    private const double AlwaysHeatsC = 50;
    private const double NeverCoolsC = 60;
    private const string CoolingField = "cooling_setpoint_temperature_schedule_name";

    private readonly ThermostatEdits _edits = new(draft);

    public static void CapFlow(Overrides overrides, Heater heater, string flow)
    {
        const string Control = "Mass Flow Rate Maximum Available Setpoint";
        overrides.Actuate("Flow", heater.InletNode, "System Node Setpoint", Control, new Setting(flow, WhileShut: "0"));
    }

    /// <summary>A mode in which the thermostat heats at some time of the year, if there is one.</summary>
    public int? HeatingModeOf(ZoneThermostat thermostat) =>
        thermostat
            .HeatingSetpoints.Select(setpoint => setpoint.Mode)
            .Where(mode => !draft.Schedules.IsAlways(thermostat.ModeSchedule, value => value != mode))
            .Select(mode => (int?)mode)
            .FirstOrDefault();

    public void RaiseDemand(Overrides overrides, string zone, IReadOnlyList<Heater> heaters)
    {
        const string Type = "Zone Temperature Control";
        overrides.Actuate("Heating", zone, Type, "Heating Setpoint", Setting.Of(AlwaysHeatsC));
        overrides.Actuate("Cooling", zone, Type, "Cooling Setpoint", Setting.Of(NeverCoolsC));

        var thermostat = ZoneThermostat.Of(draft.Original, zone)!;
        var heatingModes = thermostat.HeatingSetpoints.Select(setpoint => setpoint.Mode).ToHashSet();
        if (!draft.Schedules.IsAlways(thermostat.ModeSchedule, mode => heatingModes.Contains((int)mode)))
            OverruleMode(overrides, zone, thermostat);
        if (thermostat.HasCutout)
            OverruleSchedules(overrides, zone, thermostat);

        var equipment = heaters.First(heater => !heater.Kind.IsRadiant).Equipment!;
        if (equipment.IsSequential)
            SteerDemand(overrides, equipment, heaters);
    }

    /// <summary>Comes last, since the zones of a list share one thermostat.</summary>
    public void WriteThermostats() => _edits.Write();

    private void OverruleMode(Overrides overrides, string zone, ZoneThermostat thermostat)
    {
        var mode = HeatingModeOf(thermostat)!.Value;
        var schedule = overrides.StandIn("Mode", thermostat.ModeSchedule, ifBlank: mode, Setting.Of(mode));
        _edits.Set(thermostat, zone, ZoneThermostat.ModeField, schedule);
    }

    /// <summary>A thermostat with a cutout reads its schedules, and does not hear the setpoints' actuators.</summary>
    private void OverruleSchedules(Overrides overrides, string zone, ZoneThermostat thermostat)
    {
        string StandIn(string purpose, string schedule, double setpointC) =>
            overrides.StandIn(purpose, schedule, ifBlank: setpointC, Setting.Of(setpointC));

        foreach (var setpoint in thermostat.HeatingSetpoints)
        {
            Dictionary<string, object> changes = [];
            changes[setpoint.ScheduleField] = StandIn("Heating", setpoint.Schedule, AlwaysHeatsC);
            if (setpoint.Object[CoolingField] is { Length: > 0 } cooling)
                changes[CoolingField] = StandIn("Cooling", cooling, NeverCoolsC);

            var copyName = draft.NewName("Setpoints");
            draft.Editor.AddCopy(setpoint.Object, copyName, changes);
            _edits.Set(thermostat, zone, setpoint.NameField, copyName);
        }
    }

    /// <summary>A shut heater is offered no load either, or its fan would run for it.</summary>
    private void SteerDemand(Overrides overrides, ZoneEquipment equipment, IReadOnlyList<Heater> heaters)
    {
        foreach (var (row, unit) in equipment.Members)
        {
            var isControlled = heaters.Any(heater => heater.Unit == unit);
            var share = isControlled ? Setting.Of(whileOpen: 1, whileShut: 0) : Setting.Of(whileOpen: 0);
            var original = equipment.List.Rows[row][ZoneEquipment.HeatingShareField];
            var schedule = overrides.StandIn("Share", original, ifBlank: 1, share);
            draft.Editor.Set(equipment.List, row, ZoneEquipment.HeatingShareField, schedule);
        }
    }
}
