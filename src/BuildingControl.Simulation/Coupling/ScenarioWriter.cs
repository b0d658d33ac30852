using System.Globalization;
using System.Text;
using BuildingControl.Bcvtb;
using BuildingControl.Core.Signals;
using BuildingControl.Simulation.Scenarios;
using static BuildingControl.Simulation.Scenarios.TomlNode;

namespace BuildingControl.Simulation.Coupling;

/// <summary>The text of a coupled model's scenario.</summary>
internal sealed class ScenarioWriter
{
    private readonly StringBuilder _text = new($"version = {Scenario.FormatVersion}\n\n[building]\nmodel = \"{Coupler.ModelName}\"\nvariables = \"{VariablesConfig.FileName}\"\n");

    public void AddZone(string name, double flowKgPerS, double maxInletC, List<(Signal Signal, OutputVariable Output)> sensors, string flowInput, string inletInput)
    {
        _text.Append(CultureInfo.InvariantCulture, $"\n[[zone]]\nname = {Quote(name)}\n");
        _text.Append("emitter = \"floor\"\nsetpoint_c = 21\n");
        _text.Append(CultureInfo.InvariantCulture, $"max_water_flow_kg_per_s = {flowKgPerS:0.0#####}\n");
        _text.Append(CultureInfo.InvariantCulture, $"max_inlet_temperature_c = {maxInletC}\n\n[zone.sensors]\n");
        foreach (var group in sensors.GroupBy(s => s.Signal, s => Quote(Wiring.NameOf(s.Output))))
            _text.Append(SignalInfo.Of(group.Key).Name).Append(" = ").Append(group.Key == Signal.Neighbour ? $"[{string.Join(", ", group)}]" : group.First()).Append('\n');
        _text.Append(CultureInfo.InvariantCulture, $"\n[zone.actuators]\nwater_flow_kg_per_s = {Quote(flowInput)}\ninlet_temperature_c = {Quote(inletInput)}\n");
    }

    public override string ToString() => _text.ToString();
}
