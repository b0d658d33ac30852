using BuildingControl.Core.Identification;
using BuildingControl.Core.Zones;
using BuildingControl.Simulation.Logs;
using BuildingControl.Simulation.Weather;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>A zone that is ready to run.</summary>
/// <param name="Message">Its settings, as the service gets them.</param>
/// <param name="Settings">The same, checked.</param>
/// <param name="Wires">Its places in the messages.</param>
/// <param name="StartModel">A saved model to start from.</param>
/// <param name="TrainsFirst">Whether its model is fitted to a <c>presence</c> run first.</param>
/// <param name="KnowsFuture">Whether that run is its perfect forecast.</param>
internal sealed record ZoneSetup(V1.Zone Message, ZoneSettings Settings, ZoneWires Wires, FittedModel? StartModel, bool TrainsFirst, bool KnowsFuture)
{
    public string Name => Message.DisplayName;
}

/// <summary>An EnergyPlus model that is ready to run.</summary>
/// <param name="IdfText">The run's own copy.</param>
/// <param name="HasTemplates">Whether ExpandObjects must run first.</param>
/// <param name="Executable">Null where somebody else starts it.</param>
internal sealed record EnergyPlusModel(string IdfText, bool HasTemplates, string? Executable);

/// <summary>Everything that one run needs, read and checked. Immutable, so runs can share it.</summary>
internal sealed record RunSetup(
    RunOptions Options, Scenario Scenario, EnergyPlusModel? EnergyPlus, WeatherYear Weather, Tariff? Tariff, RunCalendar Calendar, Wiring Wiring,
    IReadOnlyList<ZoneSetup> Zones, IReadOnlyList<string> InputFiles, IReadOnlyList<string> Notes)
{
    public string Controller => string.Join('+', Zones.Select(z => z.Settings.Controller).Distinct());

    public bool NeedsRehearsal => Zones.Any(z => z.TrainsFirst || z.KnowsFuture);

    /// <summary>The same building under <c>presence</c>.</summary>
    public RunSetup AsRehearsal() => this with
    {
        Zones = [.. Zones.Select(zone =>
        {
            var message = zone.Message.Clone();
            (message.Controller, message.Model) = (ControllerNames.Presence, "");
            return new ZoneSetup(message, zone.Settings with { Controller = ControllerNames.Presence, Model = null }, zone.Wires, null, false, false);
        })],
    };
}
