namespace BuildingControl.Cluster.Grains;

/// <summary>The keys of grains. A zone and a circuit may have the same id.</summary>
internal static class UnitKey
{
    private const string ZonePrefix = "zone/";
    private const string CircuitPrefix = "circuit/";

    public static string OfZone(string id) => ZonePrefix + id;

    public static string OfCircuit(string id) => CircuitPrefix + id;

    public static (bool IsCircuit, string Id) Read(string key) =>
        key.StartsWith(CircuitPrefix, StringComparison.Ordinal)
            ? (true, key[CircuitPrefix.Length..])
            : (false, key[ZonePrefix.Length..]);
}
