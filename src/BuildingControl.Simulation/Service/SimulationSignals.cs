using BuildingControl.V1;

namespace BuildingControl.Simulation.Service;

/// <summary>A value that an external controller gives to the input at an index.</summary>
internal readonly record struct InputOverride(int Input, double Value);

/// <summary>A simulation's inputs and outputs, as an external controller sees them.</summary>
internal static class SimulationSignals
{
    /// <summary>The limit for an input that no zone drives, and that therefore has no range.</summary>
    private const double MaxMagnitude = 1e12;

    public static IEnumerable<SignalDescription> Outputs(RunSetup setup) =>
        setup.Wiring.Names!.Outputs.Select((output, i) => Describe(output, SensorsOn(i, setup)));

    public static IEnumerable<SignalDescription> Inputs(RunSetup setup) =>
        setup.Wiring.Names!.Inputs.Select((input, i) => DescribeInput(input, ActuatorsOn(i, setup)));

    public static bool IsDriven(int input, RunSetup setup) => ActuatorsOn(input, setup).Count > 0;

    /// <summary>Why an input may not be overridden, worded to follow its name, or null.</summary>
    public static string? FindObstacle(int input, RunSetup setup)
    {
        if (input == setup.Wiring.ControlSwitch)
            return "hands the building back to its own control, which no controller may do";

        return setup.Scenario.IsBuiltIn && !IsDriven(input, setup)
            ? "belongs to a storey whose heat is not counted. Give that storey a zone in a scenario"
            : null;
    }

    /// <summary>The overrides by position.</summary>
    public static List<InputOverride> Check(
        RunSetup setup,
        List<SignalDescription> inputs,
        IDictionary<string, double> overrides
    )
    {
        if (overrides.Count == 0)
            return [];

        List<Violation> violations = [];
        List<InputOverride> located = [];
        foreach (var (name, value) in overrides.Take(inputs.Count + 1))
        {
            // An FMU may have names that differ only in case.
            var index = inputs.FindIndex(input => input.Name == name);
            if (index < 0)
                index = inputs.FindIndex(input => Spelling.Same(input.Name, name));
            var complaint =
                index < 0
                    ? ComplainOfName(name, inputs)
                    : FindObstacle(index, setup) ?? ComplainOfValue(value, inputs[index]);
            if (complaint is null)
                located.Add(new InputOverride(index, value));
            else
                violations.Add(new Violation($"overrides[\"{Spelling.Shorten(name)}\"]", complaint));
        }

        Refusal.ThrowIfAny(violations);
        return located;
    }

    private static string ComplainOfName(string name, List<SignalDescription> inputs)
    {
        var suggestion = Spelling.Suggest(name, inputs.Select(input => input.Name));
        return $"is not an input. {suggestion}";
    }

    /// <summary>Null if the input may take the value.</summary>
    private static string? ComplainOfValue(double value, SignalDescription input)
    {
        var min = input.HasMin ? input.Min : -MaxMagnitude;
        var max = input.HasMin ? input.Max : MaxMagnitude;
        if (value >= min && value <= max)
            return null;
        return string.Create(CultureInfo.InvariantCulture, $"is {value:G6}, but must be a number from {min} to {max}");
    }

    private static List<ZoneWire> SensorsOn(int output, RunSetup setup)
    {
        List<ZoneWire> sensors = [];
        foreach (var zone in setup.Zones)
        {
            foreach (var wire in zone.Wires.Sensors)
            {
                if (wire.Index == output)
                    sensors.Add(new ZoneWire(zone, wire));
            }
        }

        return sensors;
    }

    private static List<ZoneWire> ActuatorsOn(int input, RunSetup setup)
    {
        List<ZoneWire> actuators = [];
        foreach (var zone in setup.Zones)
        {
            if (zone.Wires.Flow.Index == input)
                actuators.Add(new ZoneWire(zone, zone.Wires.Flow));
            if (zone.Wires.Inlet is { } inlet && inlet.Index == input)
                actuators.Add(new ZoneWire(zone, inlet));
        }

        return actuators;
    }

    private static SignalDescription DescribeInput(string name, List<ZoneWire> actuators)
    {
        var description = Describe(name, actuators);
        var limits = actuators.SelectMany(LimitsOf).Select(WithoutRoundingError).ToList();
        if (limits.Count > 0)
        {
            description.Min = limits.Min();
            description.Max = limits.Max();
        }

        return description;
    }

    /// <summary>A limit of 140 °F must not come out a hair below that.</summary>
    private static double WithoutRoundingError(double limit) =>
        double.Parse(limit.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Both ends of an actuator's range, in the simulator's units. A negative scale swaps them.</summary>
    private static double[] LimitsOf(ZoneWire actuator)
    {
        var settings = actuator.Zone.Settings;
        var wire = actuator.Wire;
        if (wire.Signal == Signal.WaterFlow)
            return [wire.ToSimulator(0), wire.ToSimulator(settings.MaxWaterFlowKgPerS)];
        return [wire.ToSimulator(settings.MinInletTemperatureC), wire.ToSimulator(settings.MaxInletTemperatureC)];
    }

    private static SignalDescription Describe(string name, List<ZoneWire> users)
    {
        var zoneNames = users.Select(user => user.Zone.Name).Distinct();
        var description = new SignalDescription { Name = name, Zones = { zoneNames } };
        if (users.Count > 0)
        {
            var firstSignal = users.Min(user => user.Wire.Signal);
            description.Signal = SignalInfo.Of(firstSignal).Name;
        }

        return description;
    }

    private readonly record struct ZoneWire(ZoneSetup Zone, Wire Wire);
}
