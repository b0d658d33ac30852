using System.Globalization;
using BuildingControl.Api.Calls;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Input;
using BuildingControl.Simulation.Scenarios;
using BuildingControl.Simulation.Setups;
using BuildingControl.V1;

namespace BuildingControl.Simulation.Service;

/// <summary>A simulation's inputs and outputs, as an external controller sees them.</summary>
internal static class SimulationSignals
{
    public static IEnumerable<SignalDescription> Outputs(RunSetup setup) =>
        setup.Wiring.Variables!.Outputs.Select(
            (output, i) =>
                Describe(
                    output.FullName,
                    [
                        .. setup.Zones.SelectMany(zone =>
                            zone.Wires.Sensors.Where(w => w.Index == i).Select(wire => (zone, wire))
                        ),
                    ]
                )
        );

    public static IEnumerable<SignalDescription> Inputs(RunSetup setup) =>
        setup.Wiring.Variables!.Inputs.Select(
            (input, i) =>
            {
                var users = setup
                    .Zones.SelectMany(zone =>
                        new[] { zone.Wires.Flow, zone.Wires.Inlet }
                            .OfType<Wire>()
                            .Where(w => w.Index == i)
                            .Select(wire => (zone, wire))
                    )
                    .ToList();
                var limits = users
                    .SelectMany(u =>
                        (
                            u.wire.Signal == Signal.WaterFlow
                                ? [0, u.zone.Settings.MaxWaterFlowKgPerS]
                                : new[] { u.zone.Settings.MinInletTemperatureC, u.zone.Settings.MaxInletTemperatureC }
                        ).Select(u.wire.ToSimulator)
                    )
                    .ToList();
                var description = Describe(input.Name, users);
                if (limits.Count > 0)
                    (description.Min, description.Max) = (limits.Min(), limits.Max());
                return description;
            }
        );

    /// <summary>The overrides by position.</summary>
    public static List<(int Input, double Value)> Check(RunSetup setup, IDictionary<string, double> overrides)
    {
        var (inputs, found, located) = (
            overrides.Count == 0 ? [] : Inputs(setup).ToList(),
            new List<Violation>(),
            new List<(int, double)>()
        );
        foreach (var (name, value) in overrides.Take(inputs.Count + 1))
        {
            var (index, field) = (
                inputs.FindIndex(i => Spelling.Same(i.Name, name)),
                $"overrides[\"{Spelling.Shorten(name)}\"]"
            );
            var (min, max) =
                index >= 0 && inputs[index].HasMin ? (inputs[index].Min, inputs[index].Max) : (-1e12, 1e12);
            if (index < 0)
            {
                found.Add(new(field, $"is not an input. {Spelling.Suggest(name, inputs.Select(i => i.Name))}"));
            }
            else if (!(value >= min && value <= max))
            {
                found.Add(
                    new(
                        field,
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"is {value:G6}, but must be a number from {min} to {max}"
                        )
                    )
                );
            }

            located.Add((index, value));
        }

        Refusal.ThrowIfAny(found);
        return located;
    }

    private static SignalDescription Describe(string name, List<(ZoneSetup Zone, Wire Wire)> users) =>
        new()
        {
            Name = name,
            Zones = { users.Select(u => u.Zone.Name).Distinct() },
            Signal = users.Count == 0 ? "" : SignalInfo.Of(users.Min(u => u.Wire.Signal)).Name,
        };
}
