using System.Numerics;
using BuildingControl.EnergyPlus.Idf;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>A wall, floor, ceiling or roof whose shape is given by vertices.</summary>
/// <param name="Object">Its object in the model.</param>
/// <param name="Zone">The zone that it faces.</param>
/// <param name="BoundaryField">The field of its outside boundary condition.</param>
internal sealed record BuildingSurface(IdfObject Object, string Zone, int BoundaryField)
{
    private const int FieldsFromBoundaryToVertices = 6;
    private const int FieldsPerVertex = 3;

    /// <summary>From this version on, a space's name follows the zone's.</summary>
    private static readonly Version FirstVersionWithSpaces = new(9, 6);

    private static readonly (string Type, int ZoneField)[] Kinds =
    [
        ("BuildingSurface:Detailed", 3),
        ("Floor:Detailed", 2),
        ("Wall:Detailed", 2),
        ("RoofCeiling:Detailed", 2),
    ];

    /// <summary>What kind of thing lies on its other side, such as a zone or another surface.</summary>
    public string Boundary => Object[BoundaryField];

    /// <summary>The name of that thing.</summary>
    public string Beyond => Object[BoundaryField + 1];

    public static IEnumerable<BuildingSurface> AllIn(IdfFile model)
    {
        var spaceFields = model.Version >= FirstVersionWithSpaces ? 1 : 0;
        foreach (var (type, zoneField) in Kinds)
        {
            var boundaryField = zoneField + spaceFields + 1;
            foreach (var surface in model[type])
                yield return new BuildingSurface(surface, surface[zoneField], boundaryField);
        }
    }

    /// <summary>Sums the triangles that fan out from the first vertex.</summary>
    public double AreaM2()
    {
        var vertices = Vertices();
        var twiceAreaM2 = Vector3.Zero;
        for (var i = 0; i < vertices.Count; i++)
        {
            var next = vertices[(i + 1) % vertices.Count];
            twiceAreaM2 += Vector3.Cross(vertices[i] - vertices[0], next - vertices[0]);
        }

        return twiceAreaM2.Length() / 2;
    }

    private List<Vector3> Vertices()
    {
        List<Vector3> vertices = [];
        var firstField = BoundaryField + FieldsFromBoundaryToVertices;
        for (var field = firstField; field + FieldsPerVertex <= Object.Fields.Count; field += FieldsPerVertex)
            vertices.Add(new Vector3(Coordinate(field), Coordinate(field + 1), Coordinate(field + 2)));
        return vertices;
    }

    private float Coordinate(int field) => (float)(Object.Number(field) ?? 0);
}
