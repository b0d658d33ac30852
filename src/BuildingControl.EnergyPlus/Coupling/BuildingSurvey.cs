using System.Numerics;
using BuildingControl.EnergyPlus.Idf;
using static BuildingControl.Input.Spelling;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>What a model says about its zones, surfaces and water loops.</summary>
internal sealed class BuildingSurvey
{
    private const int LoopSetpointNode = 4,
        LoopMaxTemperature = 5,
        LoopSupplyBranches = 12,
        LoopDemandBranches = 16;

    private readonly IdfFile _model;
    private readonly ILookup<string, Surface> _surfaces;

    public BuildingSurvey(IdfFile model)
    {
        // From 9.6 on, a space's name follows the zone's.
        var space = model.Version >= new Version(9, 6) ? 1 : 0;
        (string Type, int Zone)[] kinds =
        [
            ("BuildingSurface:Detailed", 3),
            ("Floor:Detailed", 2),
            ("Wall:Detailed", 2),
            ("RoofCeiling:Detailed", 2),
        ];
        _model = model;
        _surfaces = kinds
            .SelectMany(kind => model[kind.Type].Select(o => new Surface(o, o[kind.Zone], kind.Zone + space + 1)))
            .ToLookup(s => s.Object.Name, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The output variable of a zone's solar gain, or null where spaces or air walls give it another key.</summary>
    public string? SolarVariable =>
        _model["Space"].Any() || _model["Construction:AirBoundary"].Any()
            ? null
            : (_model.Version >= new Version(24, 2) ? "Enclosure" : "Zone")
                + " Windows Total Transmitted Solar Radiation Rate";

    public static double MaxTemperatureC(IdfObject loop) => loop.Number(LoopMaxTemperature) ?? 100;

    /// <summary>Whether an object of one of these types applies to the zone, by its name or through a list or space.</summary>
    public bool Applies(string zone, params string[] types) =>
        types
            .SelectMany(type => _model[type])
            .SelectMany(o =>
                (_model.Find("ZoneList", o[1]) ?? _model.Find("SpaceList", o[1]))?.Values.Skip(1) ?? [o[1]]
            )
            .Any(place => Same(place, zone) || Same(_model.Find("Space", place)?[1], zone));

    /// <summary>The zones that share a surface with this one, the largest contact first.</summary>
    public IEnumerable<string> NeighboursOf(string zone) =>
        _surfaces
            .SelectMany(s => s)
            .Select(s =>
                (
                    Inside: s.Zone,
                    Outside: Same(s.Boundary, "Zone") ? s.Beyond
                    : Same(s.Boundary, "Surface") ? _surfaces[s.Beyond].FirstOrDefault()?.Zone
                    : null,
                    s.AreaM2
                )
            )
            .Where(s => s.Outside is not null && Same(s.Inside, zone) != Same(s.Outside, zone))
            .GroupBy(s => Same(s.Inside, zone) ? s.Outside! : s.Inside, StringComparer.OrdinalIgnoreCase)
            .OrderByDescending(g => g.Sum(s => s.AreaM2))
            .Select(g => g.Key);

    /// <summary>The area of a surface or a radiant surface group; zero if its shape is not given by vertices.</summary>
    public double AreaM2(string surfaceOrGroup) =>
        (_model.Find("ZoneHVAC:LowTemperatureRadiant:SurfaceGroup", surfaceOrGroup)?.Values.Skip(1) ?? [surfaceOrGroup])
            .SelectMany(name => _surfaces[name])
            .Sum(s => s.AreaM2);

    public IdfObject? LoopFeeding(string node) =>
        _model["PlantLoop"]
            .FirstOrDefault(loop =>
                Branches(loop, LoopDemandBranches).Any(b => b.Values.Skip(2).Any(v => Same(v, node)))
            );

    /// <summary>The names of what draws water from the loop.</summary>
    public IEnumerable<string> Consumers(IdfObject loop) =>
        Branches(loop, LoopDemandBranches)
            .SelectMany(b => b.Values.Skip(2).Chunk(4))
            .Where(c =>
                c.Length > 1 && c[0].Length > 0 && !c[0].StartsWith("Pipe:", StringComparison.OrdinalIgnoreCase)
            )
            .Select(c => c[1]);

    /// <summary>The setpoint managers on the loop's supply side, each with the node or node list that it sets.</summary>
    public IEnumerable<(IdfObject? Manager, string Target)> SetpointsOf(IdfObject loop)
    {
        var nodes = Branches(loop, LoopSupplyBranches)
            .SelectMany(b => b.Values.Skip(2).Chunk(4))
            .SelectMany(c => c.Skip(2))
            .Append(loop[LoopSetpointNode])
            .Where(n => n.Length > 0)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        bool IsTarget(string name) =>
            nodes.Contains(name) || _model.Find("NodeList", name)?.Values.Skip(1).Any(nodes.Contains) == true;
        // A manager that follows a node names that one too, but sets only the other.
        const int FollowerSetpointNode = 7;
        static IEnumerable<string> Set(IdfObject manager) =>
            manager.Type.Contains("SystemNode", StringComparison.OrdinalIgnoreCase)
                ? [manager[FollowerSetpointNode]]
                : manager.Values.Skip(1);
        return _model
            .StartingWith("SetpointManager:")
            .Select(manager => (Manager: (IdfObject?)manager, Target: Set(manager).LastOrDefault(IsTarget) ?? ""))
            .Where(found => found.Target.Length > 0)
            .DefaultIfEmpty((null, loop[LoopSetpointNode]));
    }

    private IEnumerable<IdfObject> Branches(IdfObject loop, int field) =>
        (_model.Find("BranchList", loop[field])?.Values.Skip(1) ?? [])
            .Select(name => _model.Find("Branch", name))
            .OfType<IdfObject>();

    private sealed record Surface(IdfObject Object, string Zone, int BoundaryField)
    {
        public string Boundary => Object[BoundaryField];

        public string Beyond => Object[BoundaryField + 1];

        public double AreaM2
        {
            get
            {
                var corners = Enumerable
                    .Range(0, Object.Fields.Count)
                    .Skip(BoundaryField + 6)
                    .Select(i => (float)(Object.Number(i) ?? 0))
                    .Chunk(3)
                    .Where(c => c.Length == 3)
                    .Select(c => new Vector3(c))
                    .ToList();
                return corners
                        .Select(
                            (corner, i) =>
                                Vector3.Cross(corner - corners[0], corners[(i + 1) % corners.Count] - corners[0])
                        )
                        .Aggregate(Vector3.Zero, Vector3.Add)
                        .Length() / 2;
            }
        }
    }
}
