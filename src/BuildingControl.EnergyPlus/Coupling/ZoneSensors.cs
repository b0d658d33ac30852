using BuildingControl.Bcvtb;
using BuildingControl.Core.Signals;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>Chooses the output variables that serve as a zone's sensors.</summary>
internal static class ZoneSensors
{
    private const string AirTemperature = "Zone Mean Air Temperature";

    /// <summary>The sensors of the system's zone. What it must do without is added to the limits.</summary>
    public static List<(Signal Signal, OutputVariable Output)> Choose(
        RadiantSystem system,
        BuildingSurvey survey,
        List<string> limits
    )
    {
        List<(Signal Signal, OutputVariable Output)> sensors = [];
        void Add(Signal signal, string key, string variable) =>
            sensors.Add((signal, new OutputVariable(key, variable)));

        var zone = system.Zone;
        Add(Signal.ZoneTemperature, zone, AirTemperature);
        Add(Signal.OutdoorTemperature, "Environment", "Site Outdoor Air Drybulb Temperature");
        Add(Signal.WaterFlow, system.Name, system.Layout.FlowVariable);
        Add(Signal.InletTemperature, system.Name, "Zone Radiant HVAC Inlet Temperature");
        Add(Signal.OutletTemperature, system.Name, "Zone Radiant HVAC Outlet Temperature");
        Add(Signal.InternalGain, zone, "Zone Total Internal Total Heating Rate");

        if (survey.SolarVariable is { } solarVariable)
            Add(Signal.SolarGain, zone, solarVariable);
        else
            limits.Add(NoSolarGain(zone));

        var neighbours = survey.NeighboursOf(zone).ToList();
        if (neighbours.Count > Measurement.MaxNeighbours)
            limits.Add(TooManyNeighbours(zone));

        if (survey.Applies(zone, "ZoneVentilation:DesignFlowRate", "ZoneVentilation:WindandStackOpenArea"))
            Add(Signal.AirFlow, zone, "Zone Ventilation Current Density Volume Flow Rate");

        if (survey.Applies(zone, "People"))
            Add(Signal.Occupancy, zone, "Zone People Occupant Count");
        else
            limits.Add(NoPeople(zone));

        foreach (var neighbour in neighbours.Take(Measurement.MaxNeighbours))
            Add(Signal.Neighbour, neighbour, AirTemperature);
        return sensors;
    }

    private static string NoSolarGain(string zone) =>
        $"Zone \"{zone}\" gets no solar gain, since spaces or air walls rename that output. "
        + "Its model learns the usual sun by the time of day.";

    private static string TooManyNeighbours(string zone) =>
        $"Zone \"{zone}\" gets the temperatures of only the {Measurement.MaxNeighbours} neighbours "
        + "that it touches most.";

    private static string NoPeople(string zone) =>
        $"Zone \"{zone}\" has no People, so it counts as always occupied. Give it a schedule in the scenario.";
}
