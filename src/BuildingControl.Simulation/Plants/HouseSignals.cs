using BuildingControl.Bcvtb;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Input;
using BuildingControl.Simulation.House;
using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.Simulation.Plants;

/// <summary>The built-in house's <c>variables.cfg</c>. The living storey has the names of the shipped EnergyPlus house, so one scenario serves both.</summary>
internal static class HouseSignals
{
    /// <summary>Each output with its storey and signal, in the order of the messages.</summary>
    public static IReadOnlyList<(int Storey, Signal Signal, OutputVariable Output)> Outputs { get; } =
    [
        (0, Signal.OutdoorTemperature, new("Environment", "Site Outdoor Air Drybulb Temperature")),
        .. BuiltInHouse.Storeys.SelectMany(
            (name, z) =>
                new (int, Signal, OutputVariable)[]
                {
                    (z, Signal.ZoneTemperature, new(name, "Zone Mean Air Temperature")),
                    (z, Signal.WaterFlow, new(Prefix(z) + "Floor Inlet", "System Node Mass Flow Rate")),
                    (z, Signal.InletTemperature, new(Prefix(z) + "Floor Inlet", "System Node Temperature")),
                    (z, Signal.OutletTemperature, new(Prefix(z) + "Floor Outlet", "System Node Temperature")),
                    (z, Signal.AirFlow, new(name, "Zone Ventilation Current Density Volume Flow Rate")),
                    (z, Signal.SolarGain, new(name, "Zone Windows Total Transmitted Solar Radiation Rate")),
                    (z, Signal.InternalGain, new(name, "Zone Total Internal Total Heating Rate")),
                    (z, Signal.Occupancy, new(name, "Zone People Occupant Count")),
                }
        ),
    ];

    public static VariablesConfig Variables { get; } =
        new(
            [.. Outputs.Select(o => o.Output)],
            [
                .. BuiltInHouse.Storeys.SelectMany(
                    (_, z) =>
                        new InputVariable[]
                        {
                            new(InputKind.Actuator, Prefix(z) + "FloorFlow"),
                            new(InputKind.Actuator, Prefix(z) + "SupplyTemp"),
                        }
                ),
            ]
        );

    /// <summary>Gives a zone without sensors or actuators those of the storey of its name. A single zone of any name is the living storey.</summary>
    public static Scenario ConnectUnwiredZones(Scenario scenario, Problems problems) =>
        scenario with
        {
            Zones =
            [
                .. scenario.Zones.Select(zone =>
                {
                    var name = zone.Message.DisplayName;
                    var storey = StoreyOf(zone);
                    if (
                        storey < 0
                        && scenario.Zones.Count > 1
                        && (zone.Sensors.Count == 0 || zone.Actuators.Count == 0)
                    )
                    {
                        problems.Add(
                            scenario.Path,
                            zone.Line,
                            $"the built-in house has no storey \"{name}\". {Spelling.Suggest(name, BuiltInHouse.Storeys)}"
                        );
                    }
                    storey = Math.Max(0, storey);

                    var sensors = Outputs
                        .Where(o => o.Storey == storey || o.Signal == Signal.OutdoorTemperature)
                        .ToDictionary(o => o.Signal, o => new Connection(zone.Line, o.Output.FullName));
                    sensors[Signal.AirInletTemperature] = sensors[Signal.OutdoorTemperature];
                    Dictionary<Signal, Connection> actuators = new()
                    {
                        [Signal.WaterFlow] = new(zone.Line, Position: (2 * storey) + 1),
                        [Signal.InletTemperature] = new(zone.Line, Position: (2 * storey) + 2),
                    };
                    return zone with
                    {
                        Sensors = zone.Sensors.Count > 0 ? zone.Sensors : sensors,
                        Actuators = zone.Actuators.Count > 0 ? zone.Actuators : actuators,
                    };
                }),
            ],
        };

    /// <summary>Gives each storey whose emitter the house leaves open the one that its zone names.</summary>
    public static Scenario FitEmitters(Scenario scenario, Problems problems)
    {
        var emitters = scenario.House.Emitters.ToArray();
        foreach (var zone in scenario.Zones)
        {
            var storey = Math.Max(0, StoreyOf(zone));
            if (emitters[storey] == EmitterKind.Unspecified)
                emitters[storey] = (EmitterKind)zone.Message.Emitter;
            if (emitters[storey] == (EmitterKind)zone.Message.Emitter)
                continue;
            problems.Notes.Add(
                $"Zone \"{zone.Message.DisplayName}\" does not name the emitter that [house] has, so its inlet "
                    + "limits may not suit it. Give the zone the same emitter, unless you are studying that mistake."
            );
        }

        return scenario with
        {
            House = scenario.House with { Emitters = emitters },
        };
    }

    private static int StoreyOf(ScenarioZone zone) =>
        BuiltInHouse.Storeys.ToList().FindIndex(storey => Spelling.Same(storey, zone.Message.DisplayName));

    private static string Prefix(int storey) => storey == 0 ? "" : BuiltInHouse.Storeys[storey] + " ";
}
