using System.Globalization;
using System.Text;
using BuildingControl.Bcvtb;
using BuildingControl.Core.Signals;
using BuildingControl.EnergyPlus.Coupling;
using static BuildingControl.Simulation.Scenarios.TomlNode;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Writes the scenario that runs a coupled model.</summary>
internal static class ScenarioWriter
{
    public const string FileName = "scenario.toml";

    public static string Write(CoupledModel model)
    {
        var text = new StringBuilder();
        text.Append(CultureInfo.InvariantCulture, $"version = {Scenario.FormatVersion}\n");
        text.Append("\n[building]\n");
        AppendText(text, "model", Coupler.ModelName);
        AppendText(text, "variables", VariablesConfig.FileName);
        foreach (var zone in model.Zones)
        {
            AppendSettings(text, zone);
            AppendSensors(text, zone);
            AppendActuators(text, zone);
        }

        return text.ToString();
    }

    private static void AppendSettings(StringBuilder text, CoupledZone zone)
    {
        text.Append("\n[[zone]]\n");
        AppendText(text, "name", zone.Name);
        AppendText(text, "emitter", "floor");
        text.Append("setpoint_c = 21\n");
        text.Append(CultureInfo.InvariantCulture, $"max_water_flow_kg_per_s = {zone.MaxFlowKgPerS:0.0#####}\n");
        text.Append(CultureInfo.InvariantCulture, $"max_inlet_temperature_c = {zone.MaxInletC}\n");
    }

    private static void AppendSensors(StringBuilder text, CoupledZone zone)
    {
        text.Append("\n[zone.sensors]\n");
        foreach (var names in zone.Sensors.GroupBy(sensor => sensor.Signal, sensor => Quote(sensor.Output.FullName)))
        {
            var value = names.Key == Signal.Neighbour ? $"[{string.Join(", ", names)}]" : names.First();
            text.Append(CultureInfo.InvariantCulture, $"{SignalInfo.Of(names.Key).Name} = {value}\n");
        }
    }

    private static void AppendActuators(StringBuilder text, CoupledZone zone)
    {
        text.Append("\n[zone.actuators]\n");
        AppendText(text, "water_flow_kg_per_s", zone.FlowInput);
        AppendText(text, "inlet_temperature_c", zone.InletInput);
    }

    private static void AppendText(StringBuilder text, string key, string value) =>
        text.Append(CultureInfo.InvariantCulture, $"{key} = {Quote(value)}\n");
}
