namespace BuildingControl.Simulation.Loading;

/// <summary>Makes a scenario's circuits ready to run, and gives their zones what they share.</summary>
internal sealed class CircuitReader(Scenario scenario, RunInputs inputs)
{
    private readonly Problems _problems = inputs.Problems;

    public static bool IsInCircuit(Scenario scenario, ScenarioZone zone) =>
        scenario.Circuits.Any(circuit =>
            circuit.Zones?.Any(name => Spelling.Same(name, zone.Message.DisplayName)) != false
        );

    /// <summary>Replaces the settings of the zones that are in a circuit.</summary>
    public List<CircuitSetup> Read(List<ZoneSetup> zones)
    {
        List<CircuitSetup> circuits = [];
        foreach (var circuit in scenario.Circuits)
        {
            var message = circuit.Message.Clone();
            if (inputs.Options.HeatPump)
                message.HeatPump ??= new V1.HeatPump();

            List<Violation> violations = [];
            var settings = message.ToSettings(violations);
            var members = FindZones(circuit, zones, taken: [.. circuits.SelectMany(earlier => earlier.Zones)]);
            var isSound = violations.Count == 0 && members.Count > 0;
            if (
                isSound
                && Registry.FindTooHotCurve(settings, members.Select(zone => zones[zone].Settings)) is { } tooHot
            )
            {
                violations.Add(tooHot);
            }

            SettingProblems.Report(violations, circuit.SettingLines, circuit.Line, scenario.Path, _problems);
            if (members.Count > 0)
                Join(settings, members, zones);

            circuits.Add(new CircuitSetup(message, members));
        }

        return circuits;
    }

    private List<int> FindZones(ScenarioCircuit circuit, List<ZoneSetup> zones, HashSet<int> taken)
    {
        var line = circuit.SettingLines[ScenarioCircuit.ZonesKey];
        var names = zones.ConvertAll(zone => zone.Name);
        List<int> members = [];
        foreach (var name in circuit.Zones ?? names)
        {
            var zone = names.FindIndex(known => Spelling.Same(known, name));
            var quoted = $"\"{Spelling.Shorten(name)}\"";
            if (zone < 0)
                _problems.Add(scenario.Path, line, $"there is no zone {quoted}. {Spelling.Suggest(name, names)}");
            else if (!taken.Add(zone))
                _problems.Add(scenario.Path, line, $"zone {quoted} is in a circuit already. Name each zone once.");
            else
                members.Add(zone);
        }

        return members;
    }

    private void Join(CircuitSettings settings, List<int> members, List<ZoneSetup> zones)
    {
        var own = members.ConvertAll(zone => zones[zone].Settings);
        foreach (var (zone, joined) in members.Zip(settings.Join(own)))
        {
            var name = zones[zone].Name;
            if (CircuitSettings.FindObstacle(zones[zone].Settings, own[0]) is { } obstacle)
            {
                _problems.Add(
                    scenario.Path,
                    scenario.Zones[zone].Line,
                    $"zone \"{name}\" is in a circuit, but {obstacle}."
                );
            }

            if (joined.MaxInletTemperatureC < zones[zone].Settings.MaxInletTemperatureC)
            {
                _problems.Notes.Add(
                    FormattableString.Invariant(
                        $"Zone \"{name}\" gets water of at most {joined.MaxInletTemperatureC} °C, "
                    ) + "which is the limit of another zone in its circuit."
                );
            }

            zones[zone] = zones[zone] with { Settings = joined };
        }
    }
}
