using BuildingControl.EnergyPlus.Idf;
using static BuildingControl.Input.Spelling;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>What a model says about its zones and surfaces.</summary>
internal sealed class BuildingSurvey(IdfFile model)
{
    /// <summary>Where an object such as <c>People</c> names its zone, its space or a list of them.</summary>
    private const int PlaceField = 1;

    private const int SpaceZoneField = 1;

    private static readonly Version FirstVersionWithEnclosureOutputs = new(24, 2);

    private readonly ILookup<string, BuildingSurface> _surfacesByName = BuildingSurface
        .AllIn(model)
        .ToLookup(surface => surface.Object.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The output variable of a zone's solar gain, or null where spaces or air walls give it another key.
    /// </summary>
    public string? SolarVariable
    {
        get
        {
            if (model["Space"].Any() || model["Construction:AirBoundary"].Any())
                return null;

            var owner = model.Version >= FirstVersionWithEnclosureOutputs ? "Enclosure" : "Zone";
            return owner + " Windows Total Transmitted Solar Radiation Rate";
        }
    }

    /// <summary>
    /// Whether an object of one of these types applies to the zone, by its name or through a list or space.
    /// </summary>
    public bool Applies(string zone, params string[] types) =>
        types.SelectMany(type => model[type]).SelectMany(PlacesOf).Any(place => IsZoneOrItsSpace(place, zone));

    /// <summary>The zones that share a surface with this one, the largest contact first.</summary>
    public IEnumerable<string> NeighboursOf(string zone)
    {
        List<(string Neighbour, double AreaM2)> contacts = [];
        foreach (var surface in _surfacesByName.SelectMany(namesakes => namesakes))
        {
            if (NeighbourAcross(surface, zone) is { } neighbour)
                contacts.Add((neighbour, surface.AreaM2()));
        }

        return contacts
            .GroupBy(contact => contact.Neighbour, contact => contact.AreaM2, StringComparer.OrdinalIgnoreCase)
            .OrderByDescending(areasM2 => areasM2.Sum())
            .Select(areasM2 => areasM2.Key);
    }

    /// <summary>The area of a surface or a radiant surface group; zero if its shape is not given by vertices.</summary>
    public double AreaM2(string surfaceOrGroup)
    {
        var group = model.Find("ZoneHVAC:LowTemperatureRadiant:SurfaceGroup", surfaceOrGroup);
        var names = group?.ValuesAfterName ?? [surfaceOrGroup];
        return names.SelectMany(name => _surfacesByName[name]).Sum(surface => surface.AreaM2());
    }

    /// <summary>The names of the zones or spaces that an object applies to.</summary>
    private IEnumerable<string> PlacesOf(IdfObject applied)
    {
        var placeOrList = applied[PlaceField];
        var list = model.Find("ZoneList", placeOrList) ?? model.Find("SpaceList", placeOrList);
        return list?.ValuesAfterName ?? [placeOrList];
    }

    private bool IsZoneOrItsSpace(string place, string zone) =>
        Same(place, zone) || Same(model.Find("Space", place)?[SpaceZoneField], zone);

    /// <summary>The other zone, if the surface lies between this zone and another.</summary>
    private string? NeighbourAcross(BuildingSurface surface, string zone)
    {
        if (ZoneBeyond(surface) is not { } zoneBeyond)
            return null;

        var facesZone = Same(surface.Zone, zone);
        var backsOntoZone = Same(zoneBeyond, zone);
        if (facesZone == backsOntoZone)
            return null;
        return facesZone ? zoneBeyond : surface.Zone;
    }

    private string? ZoneBeyond(BuildingSurface surface)
    {
        if (Same(surface.Boundary, "Zone"))
            return surface.Beyond;
        if (Same(surface.Boundary, "Surface"))
            return _surfacesByName[surface.Beyond].FirstOrDefault()?.Zone;
        return null;
    }
}
