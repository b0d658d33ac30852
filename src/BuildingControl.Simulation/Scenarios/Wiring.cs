using BuildingControl.Bcvtb;
using BuildingControl.Core.Signals;
using BuildingControl.Input;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>A signal's place in the messages. A sensor at index −1 always reads its offset.</summary>
internal readonly record struct Wire(Signal Signal, int Index, double Scale, double Offset)
{
    public double Read(ReadOnlySpan<double> values) => Index < 0 ? Offset : (Scale * values[Index]) + Offset;

    public double ToSimulator(double value) => (value - Offset) / Scale;
}

/// <summary>One zone's places in the messages.</summary>
internal sealed record ZoneWires(Wire[] Sensors, Wire Flow, Wire? Inlet);

/// <summary>Which value of a BCVTB message is which signal of which zone.</summary>
/// <param name="Variables">The names of the values, or null for a client known only by position.</param>
/// <param name="Zones">In the scenario's order.</param>
/// <param name="IdleInputs">A reply before any zone has written to it: the constants, and NaN where a zone drives.</param>
internal sealed record Wiring(VariablesConfig? Variables, IReadOnlyList<ZoneWires> Zones, double[] IdleInputs)
{
    public int LeastOutputs => Zones.SelectMany(z => z.Sensors).Max(w => w.Index) + 1;

    /// <summary>Finds each connection among the variables. The result is usable only if no problem was added.</summary>
    /// <param name="scenario">The connections.</param>
    /// <param name="variables">The names, if the simulator has any.</param>
    /// <param name="undriven">What an input gets that neither a zone nor a constant drives; null makes that a mistake.</param>
    /// <param name="problems">Gets the mistakes.</param>
    public static Wiring Resolve(Scenario scenario, VariablesConfig? variables, double? undriven, Problems problems)
    {
        var (outputs, inputs) = (
            variables?.Outputs.Select(output => output.FullName).ToList(),
            variables?.Inputs.Select(i => i.Name).ToList()
        );
        var (source, before) = (scenario.VariablesPath ?? "the built-in house", problems.Count);
        int Locate(Connection c, List<string>? names, string kind)
        {
            var index = c.Position - 1 ?? names?.FindIndex(n => Spelling.Same(Tidy(n), Tidy(c.Name ?? ""))) ?? -1;
            if (index >= 0 && index < (names?.Count ?? BcvtbMessage.MaxValues))
                return index;
            var swapped = names?.Find(n =>
                c.Name?.Split(':', 2) is [var a, var b] && Spelling.Same(Tidy(n), Tidy($"{b}:{a}"))
            );
            if (c.Position is not null)
            {
                problems.Add(
                    scenario.Path,
                    c.Line,
                    $"there is no {kind} {c.Position}. Positions count from 1 to {names?.Count ?? BcvtbMessage.MaxValues}; write a fixed value as {{ constant = {c.Position} }}."
                );
            }
            else if (c.Name is not null && names is null)
            {
                problems.Add(
                    scenario.Path,
                    c.Line,
                    $"\"{c.Name}\" is a name, but [building] has no variables file. Add one, or give the position, from 1."
                );
            }
            else if (c.Name is not null)
            {
                problems.Add(
                    scenario.Path,
                    c.Line,
                    $"\"{Spelling.Shorten(c.Name)}\" is not an {kind} of {source}. {(swapped is null ? Spelling.Suggest(c.Name, names!) : $"Key and variable are swapped. Did you mean \"{swapped}\"?")}"
                );
            }

            return -1;
        }

        Wire Sensor(Signal signal, Connection c)
        {
            if (c.Constant is { } constant && SignalInfo.Of(signal) is var info && !info.Allows(constant))
                problems.Add(scenario.Path, c.Line, $"{info.Name} {info.Complaint(constant)}.");
            return c.Constant is { } value
                ? new(signal, -1, 0, value)
                : new(signal, Locate(c, outputs, "output"), c.Scale, c.Offset);
        }

        var drivers = new Dictionary<int, (Signal? Signal, int Line)>();
        Wire Actuator(Signal? signal, Connection c)
        {
            if (c.Constant is not null)
            {
                problems.Add(
                    scenario.Path,
                    c.Line,
                    "an actuator cannot be a constant. Name an input, or leave the line out."
                );
            }

            var index = Locate(c, inputs, "input");
            // Zones on one water loop share its inlet temperature. Nothing else can be shared.
            if (
                index >= 0
                && !drivers.TryAdd(index, (signal, c.Line))
                && !(signal == Signal.InletTemperature && drivers[index].Signal == signal)
            )
            {
                problems.Add(
                    scenario.Path,
                    c.Line,
                    $"line {drivers[index].Line} already drives this input. Only an inlet temperature can be shared: use another input."
                );
            }

            return new(signal ?? default, index, c.Scale, c.Offset);
        }

        var zones = scenario
            .Zones.Select(zone =>
            {
                if (!zone.Sensors.ContainsKey(Signal.ZoneTemperature))
                {
                    problems.Add(
                        scenario.Path,
                        zone.Line,
                        "this zone has no temperature sensor. Add zone_temperature_c under [zone.sensors]."
                    );
                }

                if (!zone.Actuators.ContainsKey(Signal.WaterFlow))
                {
                    problems.Add(
                        scenario.Path,
                        zone.Line,
                        "this zone has no valve. Add water_flow_kg_per_s under [zone.actuators]."
                    );
                }

                return new ZoneWires(
                    [.. zone.Sensors.OrderBy(s => s.Key).Select(s => Sensor(s.Key, s.Value))],
                    zone.Actuators.TryGetValue(Signal.WaterFlow, out var flow)
                        ? Actuator(Signal.WaterFlow, flow)
                        : default,
                    zone.Actuators.TryGetValue(Signal.InletTemperature, out var inlet)
                        ? Actuator(Signal.InletTemperature, inlet)
                        : null
                );
            })
            .ToList();

        var constants = scenario.ConstantInputs.Select(c => (Actuator(null, c.Input).Index, c.Value)).ToList();
        var idle = Enumerable
            .Range(0, inputs?.Count ?? drivers.Keys.DefaultIfEmpty(-1).Max() + 1)
            .Select(i => drivers.ContainsKey(i) ? double.NaN : undriven ?? double.NaN)
            .ToArray();
        foreach (var (index, value) in constants.Where(c => c.Index >= 0))
            idle[index] = value;

        // A misspelled actuator leaves its input undriven too, which is not a second mistake.
        foreach (
            var i in Enumerable
                .Range(0, idle.Length)
                .Where(i => undriven is null && problems.Count == before && !drivers.ContainsKey(i))
                .ToList()
        )
        {
            var key = inputs is null ? $"{i + 1}" : TomlNode.Quote(inputs[i]);
            problems.Add(
                scenario.Path,
                scenario.BuildingLine,
                $"no zone drives the input {key}. Give it a value under [building.inputs], as in {key} = 20."
            );
        }

        return new(variables, zones, idle);
    }

    private static string Tidy(string name) => string.Join(':', name.Split(':', StringSplitOptions.TrimEntries));
}
