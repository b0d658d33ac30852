using System.Collections.ObjectModel;

namespace BuildingControl.Simulation.Setups;

/// <summary>A zone that is ready to run.</summary>
/// <param name="Message">Its settings, as the service gets them.</param>
/// <param name="Settings">The same, checked.</param>
/// <param name="Wires">Its places in the messages.</param>
/// <param name="StartModel">A saved model to start from.</param>
/// <param name="TrainsFirst">Whether its model is fitted to a <c>presence</c> run first.</param>
/// <param name="Knowledge">What its controller may know of the future.</param>
internal sealed record ZoneSetup(
    V1.Zone Message,
    ZoneSettings Settings,
    ZoneWires Wires,
    FittedModel? StartModel,
    bool TrainsFirst,
    Knowledge Knowledge
)
{
    /// <summary>What its heat source takes, if that is known.</summary>
    public Fuel? Fuel { get; init; }

    /// <summary>Where it follows a model's setpoints: each change, by the exchange from which it holds.</summary>
    public IReadOnlyDictionary<int, ComfortWeek> LaterWeeks { get; init; } = ReadOnlyDictionary<int, ComfortWeek>.Empty;

    /// <summary>What its heat is bought as, where no meters tell.</summary>
    public Fuel BoughtFuel => Settings.HeatPump is null ? Fuel ?? Fuel.NaturalGas : Fuel.Electricity;

    public string Name => Message.DisplayName;

    public bool MeasuresFlow =>
        Wires.Sensors.Any(wire => wire is { Signal: Signal.WaterFlow, Index: not Wire.NoIndex });

    public bool MeasuresHeat => Senses(Signal.Heat) || (KnowsInlet && Senses(Signal.OutletTemperature));

    public bool MeasuresEnergyBought => MeasuresHeat || (Settings.HeatPump is not null && Senses(Signal.Electricity));

    private bool KnowsInlet => Senses(Signal.InletTemperature) || Wires.Inlet is not null;

    public bool Senses(Signal signal) => Wires.Sensors.Any(wire => wire.Signal == signal);
}
