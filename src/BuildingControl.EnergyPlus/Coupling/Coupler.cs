using System.Globalization;
using BuildingControl.Bcvtb;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>
/// Prepares a copy of a user's model for co-simulation, with a zone for each hydronic radiant system.
/// </summary>
internal sealed class Coupler
{
    public const string ModelName = "coupled.idf";

    /// <summary>EnergyPlus turns a hot-water volume into mass at 60 °C.</summary>
    private const double HotWaterKgPerM3 = 980;

    private const int FullFlowDecimals = 5;
    private const double WarmUpFlowShare = 0.2;
    private const int WarmUpFlowDecimals = 6;

    // An autosized flow is sized to give this much heat while the water cools by this much.
    private const double SizingHeatWPerM2 = 70;
    private const double SizingDropK = 10;
    private const double SizingFlowKgPerSM2 = SizingHeatWPerM2 / (SizingDropK * Physics.WaterJPerKgK);

    /// <summary>For a heated surface whose area the model does not tell.</summary>
    private const double AssumedAreaM2 = 50;

    private static readonly EmitterTraits Floor = EmitterTraits.Of(EmitterKind.Floor);

    private readonly IdfFile _model;
    private readonly ModelDraft _draft;
    private readonly BuildingSurvey _building;
    private readonly LoopSurvey _loops;
    private readonly LoopSupplies _supplies;
    private readonly Dictionary<string, RadiantSystem> _controlledByZone = new(StringComparer.OrdinalIgnoreCase);

    private Coupler(IdfFile model)
    {
        _model = model;
        _draft = new ModelDraft(model);
        _building = new BuildingSurvey(model);
        _loops = new LoopSurvey(model);
        _supplies = new LoopSupplies(_draft, _loops);
    }

    /// <exception cref="BadInputException">
    /// The model cannot be coupled; the message says how to do it by hand.
    /// </exception>
    public static CoupledModel Couple(IdfFile model) => new Coupler(model).Run();

    private CoupledModel Run()
    {
        var version = CouplingCheck.RequireVersion(_model);
        CouplingCheck.RequireUncoupled(_model);
        NoteIfNewerThanLayouts(version);

        foreach (var system in RadiantSystem.AllIn(_model, version))
            ControlIfPossible(system);
        if (_controlledByZone.Count == 0)
            throw CouplingCheck.NothingToControl(_model, _draft.Limits);
        _supplies.NoteOtherConsumers([.. _controlledByZone.Values.Select(system => system.Name)]);

        AddInterface();
        RunTimes.Set(_draft);
        return _draft.Finish();
    }

    private void NoteIfNewerThanLayouts(Version version)
    {
        if (version > RadiantLayout.Newest)
        {
            _draft.Limits.Add(
                $"Version {version} is newer than {RadiantLayout.Newest}, whose field positions were used. "
                    + "Check the radiant objects in the copy."
            );
        }
    }

    private void ControlIfPossible(RadiantSystem system)
    {
        if (_loops.LoopFeeding(system.HotInletNode) is not { } loop)
        {
            _draft.Limits.Add($"\"{system.Name}\" is on no hot-water PlantLoop, so it keeps its own control.");
            return;
        }

        if (_controlledByZone.TryGetValue(system.Zone, out var earlier))
        {
            _draft.Limits.Add(
                $"\"{system.Name}\" keeps its own control: "
                    + $"zone \"{system.Zone}\" is already heated through \"{earlier.Name}\"."
            );
            return;
        }

        _controlledByZone.Add(system.Zone, system);
        Control(system, loop, zoneNumber: _controlledByZone.Count);
    }

    private void Control(RadiantSystem system, IdfObject loop, int zoneNumber)
    {
        var fullFlowKgPerS = StatedFlowKgPerS(system);
        if (fullFlowKgPerS <= 0)
            fullFlowKgPerS = SizeFlowKgPerS(system);

        var supply = _supplies.Control(loop);
        var flowInput = AddFlowActuator(system, fullFlowKgPerS, zoneNumber);
        RadiantHandOver.Apply(_draft, system, supply.Schedule);
        NoteControlOf(system);

        var sensors = ZoneSensors.Choose(system, _building, _draft.Limits);
        _draft.AddOutputs(sensors.Select(sensor => sensor.Output));

        var maxFlowKgPerS = Math.Max(ZoneLimits.MinFullFlowKgPerS, fullFlowKgPerS);
        var maxInletC = Math.Clamp(LoopSurvey.MaxTemperatureC(loop), Floor.MinInletC, Floor.MaxInletC);
        _draft.Zones.Add(new CoupledZone(system.Zone, maxFlowKgPerS, maxInletC, sensors, flowInput, supply.Input));
    }

    private static double StatedFlowKgPerS(RadiantSystem system)
    {
        var flowM3PerS = system.MaxFlowM3PerS ?? 0;
        return Math.Round(flowM3PerS * HotWaterKgPerM3, FullFlowDecimals);
    }

    /// <summary>
    /// Writes a full flow into the model, and returns it. The controller must know its valve before the run, and an
    /// autosized one is known only after.
    /// </summary>
    private double SizeFlowKgPerS(RadiantSystem system)
    {
        var surveyedAreaM2 = _building.AreaM2(system.SurfaceOrGroup);
        var areaM2 = surveyedAreaM2 > 0 ? surveyedAreaM2 : AssumedAreaM2;
        var flowKgPerS = Math.Round(areaM2 * SizingFlowKgPerSM2, FullFlowDecimals);

        var flowM3PerS = flowKgPerS / HotWaterKgPerM3;
        var flowText = flowM3PerS.ToString("0.#########", CultureInfo.InvariantCulture);
        _draft.Editor.Set(system.Object, system.Layout.MaxFlow, flowText);
        _draft.Changes.Add(
            FormattableString.Invariant($"\"{system.Name}\": the autosized flow is now {flowKgPerS} kg/s, ")
                + FormattableString.Invariant($"for {areaM2:0.#} m² at {SizingHeatWPerM2} W/m² and {SizingDropK} K.")
        );
        return flowKgPerS;
    }

    /// <summary>Returns the name of the input that sets the flow.</summary>
    private string AddFlowActuator(RadiantSystem system, double fullFlowKgPerS, int zoneNumber)
    {
        var input = $"{ModelDraft.Prefix}_Flow_{zoneNumber}";
        var warmUpFlowKgPerS = Math.Round(WarmUpFlowShare * fullFlowKgPerS, WarmUpFlowDecimals);
        _draft.AddActuator(input, system.Name, system.Layout.ActuatorType, "Water Mass Flow Rate", warmUpFlowKgPerS);
        return input;
    }

    private void NoteControlOf(RadiantSystem system)
    {
        _draft.Changes.Add(
            $"\"{system.Name}\" in zone \"{system.Zone}\": "
                + "its flow comes from the controller, and its own heating setpoint is out of reach."
        );

        var schedule = system.AvailabilitySchedule;
        if (schedule.Length > 0)
            _draft.Limits.Add($"\"{system.Name}\" heats only while its schedule \"{schedule}\" allows.");
    }

    private void AddInterface()
    {
        var inputCount = _draft.Inputs.Count;
        var outputCount = _draft.Outputs.Count;
        var signalCount = outputCount + inputCount;
        if (signalCount > BcvtbMessage.MaxValues)
        {
            throw new BadInputException(
                _model.Path,
                $"its zones need {signalCount} signals, and EnergyPlus exchanges at most {BcvtbMessage.MaxValues}. "
                    + "Couple a part of the building."
            );
        }

        _draft.Editor.AnchorFilePaths();
        _draft.Editor.Add("ExternalInterface", "PtolemyServer");
        _draft.Editor.Add("ScheduleTypeLimits", ModelDraft.ScheduleType);
        RadiantHandOver.AddSchedules(_draft);
        foreach (var output in _draft.Outputs)
            _draft.Editor.Add("Output:Variable", output.Key, output.Variable, "Timestep");
        _draft.Changes.Add($"The external interface was added, with {inputCount} inputs and {outputCount} outputs.");
    }
}
