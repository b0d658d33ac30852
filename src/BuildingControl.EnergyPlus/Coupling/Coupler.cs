using System.Globalization;
using BuildingControl.Bcvtb;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Formats.Dates;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>Prepares a copy of a user's model for co-simulation, with a zone for each hydronic radiant system.</summary>
internal sealed class Coupler
{
    public const string ModelName = "coupled.idf";

    private const string Prefix = "BuildingControl";
    private const string AlwaysHeats = Prefix + " Always Heats",
        AlwaysHeatsLow = Prefix + " Always Heats Low",
        NeverCools = Prefix + " Never Cools";
    private const double WarmUpInletC = 30,
        WarmUpFlowShare = 0.2;

    /// <summary>EnergyPlus turns a hot-water volume into mass at 60 °C.</summary>
    private const double HotWaterKgPerM3 = 980;

    /// <summary>For an autosized flow: 70 W/m² at a cooling of 10 K.</summary>
    private const double FlowKgPerSM2 = 70 / (10 * Physics.WaterJPerKgK),
        AssumedAreaM2 = 50;

    private static readonly EmitterTraits Floor = EmitterTraits.Of(EmitterKind.Floor);

    private readonly IdfFile _model;
    private readonly IdfEditor _editor;
    private readonly BuildingSurvey _survey;
    private readonly List<CoupledZone> _zones = [];
    private readonly List<InputVariable> _inputs = [];
    private readonly List<OutputVariable> _outputs = [];
    private readonly List<IdfObject> _loops = [];
    private readonly List<string> _changes = [],
        _limits = [];

    private Coupler(IdfFile model) => (_model, _editor, _survey) = (model, new(model), new(model));

    /// <exception cref="BadInputException">The model cannot be coupled; the message says how to do it by hand.</exception>
    public static CoupledModel Couple(IdfFile model) => new Coupler(model).Run();

    private CoupledModel Run()
    {
        var version = CheckModel();
        Dictionary<string, IdfObject> controlled = new(StringComparer.OrdinalIgnoreCase);
        foreach (
            var (layout, system) in RadiantLayout
                .For(version)
                .SelectMany(layout => _model[layout.Type].Select(system => (layout, system)))
                .OrderBy(s => s.system.Line)
        )
        {
            var (zone, loop) = (
                system[layout.Zone],
                system[layout.HotInlet].Length > 0 ? _survey.LoopFeeding(system[layout.HotInlet]) : null
            );
            if (loop is null)
            {
                _limits.Add($"\"{system.Name}\" is on no hot-water PlantLoop, so it keeps its own control.");
            }
            else if (!controlled.TryAdd(zone, system))
            {
                _limits.Add(
                    $"\"{system.Name}\" keeps its own control: zone \"{zone}\" is already heated through \"{controlled[zone].Name}\"."
                );
            }
            else
            {
                Control(layout, system, loop, controlled.Count);
            }
        }

        if (controlled.Count == 0)
            throw NothingToControl();
        foreach (var loop in _loops)
        {
            if (
                _survey
                    .Consumers(loop)
                    .Except(controlled.Values.Select(s => s.Name), StringComparer.OrdinalIgnoreCase)
                    .ToList() is
                { Count: > 0 } others
            )
            {
                _limits.Add(
                    $"Loop \"{loop.Name}\" also feeds {string.Join(", ", others.Select(o => $"\"{o}\""))}, which now get the floors' inlet temperature."
                );
            }
        }

        AddInterface();
        SetTimes();
        return new(_editor.ToString(), new VariablesConfig(_outputs, _inputs).ToXml(), _zones, _changes, _limits);
    }

    private Version CheckModel()
    {
        var line = _model["Version"].FirstOrDefault()?.Line ?? 0;
        if (_model.Version is not { } version)
        {
            throw new BadInputException(
                _model.Path,
                "the model states no version, and its fields cannot be told without one. Add \"Version, 9.4;\", or the like.",
                line
            );
        }

        if (version < RadiantLayout.Oldest)
        {
            throw new BadInputException(
                _model.Path,
                $"the model has version {version}. Bring it to {RadiantLayout.Oldest} or later with EnergyPlus's IDFVersionUpdater.",
                line
            );
        }

        if (_model["ExternalInterface"].FirstOrDefault() is { } existing)
        {
            throw new BadInputException(
                _model.Path,
                "the model has an external interface already, so it needs no coupling. Name it and its variables.cfg in a scenario: see docs/energyplus.md.",
                existing.Line
            );
        }

        if (version > RadiantLayout.Newest)
        {
            _limits.Add(
                $"Version {version} is newer than {RadiantLayout.Newest}, whose field positions were used. Check the radiant objects in the copy."
            );
        }

        return version;
    }

    private BadInputException NothingToControl()
    {
        var equipment = _model
            .Objects.Where(o =>
                o.Type.StartsWith("ZoneHVAC:", StringComparison.OrdinalIgnoreCase)
                || o.Type.StartsWith("AirTerminal:", StringComparison.OrdinalIgnoreCase)
                || o.Type.StartsWith("HVACTemplate:Zone", StringComparison.OrdinalIgnoreCase)
            )
            .Where(o => !o.Type.StartsWith("ZoneHVAC:Equipment", StringComparison.OrdinalIgnoreCase))
            .CountBy(o => o.Type, StringComparer.OrdinalIgnoreCase)
            .Select(e => $"{e.Value} {e.Key}")
            .DefaultIfEmpty("no zone equipment");
        return new(
            _model.Path,
            $"""
            no zone has hydronic radiant heating that can be controlled. The model has {_model[
                "Zone"
            ].Count()} zones and {string.Join(", ", equipment)}. {string.Join(" ", _limits)}
            To map signals by hand, see "Mapping signals by hand" in docs/energyplus.md. In short:
              1. Add "ExternalInterface, PtolemyServer;", an ExternalInterface:Actuator for the heater's flow, and an Output:Variable for each sensor.
              2. List these in variables.cfg.
              3. Name them under [zone.sensors] and [zone.actuators] in scenario.toml. `buildingcontrol init DIR` writes an example of all three files.
            """
        );
    }

    private void Control(RadiantLayout layout, IdfObject system, IdfObject loop, int number)
    {
        var zone = system[layout.Zone];
        var flowKgPerS = Math.Round(system.Number(layout.MaxFlow) * HotWaterKgPerM3 ?? 0, 5);
        if (flowKgPerS <= 0)
        {
            // The controller must know its valve before the run, and an autosized one is known only after.
            var areaM2 = _survey.AreaM2(system[layout.Surface]) is > 0 and var area ? area : AssumedAreaM2;
            flowKgPerS = Math.Round(areaM2 * FlowKgPerSM2, 5);
            _editor.Set(
                system,
                layout.MaxFlow,
                (flowKgPerS / HotWaterKgPerM3).ToString("0.#########", CultureInfo.InvariantCulture)
            );
            _changes.Add(
                FormattableString.Invariant(
                    $"\"{system.Name}\": the autosized flow is now {flowKgPerS} kg/s, for {areaM2:0.#} m² at 70 W/m² and 10 K."
                )
            );
        }

        var (flowInput, supply) = ($"{Prefix}_Flow_{number}", SupplyOf(loop));
        AddActuator(
            flowInput,
            system.Name,
            layout.ActuatorType,
            "Water Mass Flow Rate",
            Math.Round(WarmUpFlowShare * flowKgPerS, 6)
        );
        HandOver(layout, system, supply.Schedule);
        _changes.Add(
            $"\"{system.Name}\" in zone \"{zone}\": its flow comes from the controller, and its own heating setpoint is out of reach."
        );
        if (system[layout.Availability].Length > 0)
            _limits.Add($"\"{system.Name}\" heats only while its schedule \"{system[layout.Availability]}\" allows.");
        var maxInletC = Math.Clamp(BuildingSurvey.MaxTemperatureC(loop), Floor.MinInletC, Floor.MaxInletC);
        var sensors = SensorsOf(layout, system, zone);
        _zones.Add(new(zone, Math.Max(1e-4, flowKgPerS), maxInletC, sensors, flowInput, supply.Input));
    }

    /// <summary>The flow actuator acts only in heating mode, so the system is told always to heat and never to cool.</summary>
    private void HandOver(RadiantLayout layout, IdfObject system, string supplySchedule)
    {
        var holder = layout.Design is not { } field
            ? system
            : _model.Find(layout.Type + ":Design", system[field])
                ?? throw new BadInputException(
                    _model.Path,
                    $"there is no {layout.Type}:Design named \"{system[field]}\". Add it, or correct the name.",
                    system.Line
                );
        var cooling = layout.CoolingControl.Where(f => holder[f].Length > 0).ToList();
        var changed = layout
            .HeatingControl.Zip([AlwaysHeats, AlwaysHeatsLow])
            .Concat(cooling.Select(f => (f, NeverCools)))
            .Concat(layout.WaterTemperatures.Select(f => (f, supplySchedule)))
            .ToDictionary();
        if (cooling.Count > 0)
        {
            _limits.Add(
                $"\"{system.Name}\" no longer cools: EnergyPlus cannot let it cool while its heating flow is set from outside."
            );
        }

        if (layout.Design is not { } design)
        {
            foreach (var (index, value) in changed)
                _editor.Set(system, index, value);
            return;
        }

        // Other systems may share the design object, so this one gets a copy.
        changed[0] = $"{Prefix} Design of {system.Name}";
        _editor.Add(
            holder.Type,
            [
                .. Enumerable
                    .Range(0, Math.Max(holder.Fields.Count, changed.Keys.Max() + 1))
                    .Select(i => changed.GetValueOrDefault(i, holder[i])),
            ]
        );
        _editor.Set(system, design, changed[0]);
    }

    private (string Input, string Schedule) SupplyOf(IdfObject loop)
    {
        var isNew = !_loops.Contains(loop);
        if (isNew)
            _loops.Add(loop);
        var number = _loops.IndexOf(loop) + 1;
        var (input, schedule) = ($"{Prefix}_Supply_{number}", $"{Prefix} Supply {number}");
        if (!isNew)
            return (input, schedule);

        // ExternalInterface:Schedule is not reliable from 25.1 on; an actuated constant schedule is.
        _editor.Add("Schedule:Constant", schedule, Prefix, WarmUpInletC);
        AddActuator(input, schedule, "Schedule:Constant", "Schedule Value", WarmUpInletC);
        foreach (var (i, (manager, target)) in _survey.SetpointsOf(loop).Index())
        {
            if (manager is not null)
                _editor.Remove(manager);
            _editor.Add("SetpointManager:Scheduled", $"{schedule} Setpoint {i + 1}", "Temperature", schedule, target);
            _changes.Add(
                $"Loop \"{loop.Name}\": the setpoint of \"{target}\" comes from the controller{(manager is null ? "" : $", in place of \"{manager.Name}\"")}."
            );
        }

        return (input, schedule);
    }

    private List<(Signal, OutputVariable)> SensorsOf(RadiantLayout layout, IdfObject system, string zone)
    {
        List<(Signal, OutputVariable)> sensors =
        [
            (Signal.ZoneTemperature, new(zone, "Zone Mean Air Temperature")),
            (Signal.OutdoorTemperature, new("Environment", "Site Outdoor Air Drybulb Temperature")),
            (Signal.WaterFlow, new(system.Name, layout.FlowVariable)),
            (Signal.InletTemperature, new(system.Name, "Zone Radiant HVAC Inlet Temperature")),
            (Signal.OutletTemperature, new(system.Name, "Zone Radiant HVAC Outlet Temperature")),
            (Signal.InternalGain, new(zone, "Zone Total Internal Total Heating Rate")),
        ];
        if (_survey.SolarVariable is { } solar)
        {
            sensors.Add((Signal.SolarGain, new(zone, solar)));
        }
        else
        {
            _limits.Add(
                $"Zone \"{zone}\" gets no solar gain, since spaces or air walls rename that output. Its model learns the usual sun by the time of day."
            );
        }

        var neighbours = _survey.NeighboursOf(zone).ToList();
        if (neighbours.Count > Measurement.MaxNeighbours)
        {
            _limits.Add(
                $"Zone \"{zone}\" gets the temperatures of only the {Measurement.MaxNeighbours} neighbours that it touches most."
            );
        }

        if (_survey.Applies(zone, "ZoneVentilation:DesignFlowRate", "ZoneVentilation:WindandStackOpenArea"))
            sensors.Add((Signal.AirFlow, new(zone, "Zone Ventilation Current Density Volume Flow Rate")));
        if (_survey.Applies(zone, "People"))
        {
            sensors.Add((Signal.Occupancy, new(zone, "Zone People Occupant Count")));
        }
        else
        {
            _limits.Add(
                $"Zone \"{zone}\" has no People, so it counts as always occupied. Give it a schedule in the scenario."
            );
        }

        sensors.AddRange(
            neighbours
                .Take(Measurement.MaxNeighbours)
                .Select(n => (Signal.Neighbour, new OutputVariable(n, "Zone Mean Air Temperature")))
        );
        _outputs.AddRange(
            sensors
                .Select(s => s.Item2)
                .Where(o => !_outputs.Exists(known => Spelling.Same(known.FullName, o.FullName)))
                .ToList()
        );
        return sensors;
    }

    private void AddActuator(string name, string component, string type, string control, double warmUpValue)
    {
        _editor.Add("ExternalInterface:Actuator", name, component, type, control, warmUpValue);
        _inputs.Add(new(InputKind.Actuator, name));
    }

    private void AddInterface()
    {
        if (_outputs.Count + _inputs.Count > BcvtbMessage.MaxValues)
        {
            throw new BadInputException(
                _model.Path,
                $"its zones need {_outputs.Count + _inputs.Count} signals, and EnergyPlus exchanges at most {BcvtbMessage.MaxValues}. Couple a part of the building."
            );
        }

        _editor.AnchorFilePaths();
        _editor.Add("ExternalInterface", "PtolemyServer");
        _editor.Add("ScheduleTypeLimits", Prefix);
        foreach (var (name, valueC) in new[] { (AlwaysHeats, 61), (AlwaysHeatsLow, 60), (NeverCools, 100) })
            _editor.Add("Schedule:Constant", name, Prefix, valueC);
        foreach (var output in _outputs)
            _editor.Add("Output:Variable", output.Key, output.Variable, "Timestep");
        _changes.Add($"The external interface was added, with {_inputs.Count} inputs and {_outputs.Count} outputs.");
    }

    private void SetTimes()
    {
        var timestep = _model["Timestep"].FirstOrDefault();
        if (timestep is null)
            _editor.Add("Timestep", 12);
        else
            _editor.Set(timestep, 0, 12);
        if (timestep?.Number(0) != 12)
            _changes.Add("The time step is now 5 minutes.");

        if (
            _model["SimulationControl"].FirstOrDefault() is { } control
            && !(Spelling.Same(control[3], "No") && Spelling.Same(control[4], "Yes"))
        )
        {
            _editor.Set(control, 3, "No");
            _editor.Set(control, 4, "Yes");
            _changes.Add("The model now runs its weather periods, and uses its design days only for sizing.");
        }

        if (_model["RunPeriod"].Any())
            return;
        IdfPeriods.Write(_model, _editor, [RunPeriod.HeatingSeason]);
        _changes.Add("A run period from 1 October to 30 April was added.");
    }
}
