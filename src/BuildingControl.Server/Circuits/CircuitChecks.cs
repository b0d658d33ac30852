using BuildingControl.Core.Catalogue;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Server.Circuits;

/// <summary>Finds every field of a circuit that is wrong, before anything is changed.</summary>
internal static class CircuitChecks
{
    private const string ZonesField = "circuit.zone_ids";

    /// <summary>The circuit with its defaults and without its status, and the same as checked settings.</summary>
    public static (V1.Circuit Message, CircuitSettings Settings) OfCircuit(string id, V1.Circuit? given)
    {
        var circuit = given?.Clone() ?? new V1.Circuit();
        circuit.CircuitId = id;
        circuit.Status = null;
        circuit.HeatPump = circuit.HeatPump?.WithDefaults();

        List<Violation> inSettings = [];
        var settings = circuit.ToSettings(inSettings);
        List<Violation> found = [];
        RequestChecks.CheckId("circuit_id", id, found);
        if (circuit.ZoneIds.Count is 0 or > CircuitSettings.MaxZones)
        {
            found.Add(
                new Violation(
                    ZonesField,
                    $"has {circuit.ZoneIds.Count} zones, but must have 1 to {CircuitSettings.MaxZones}"
                )
            );
        }
        else if (circuit.ZoneIds.Distinct().Count() < circuit.ZoneIds.Count)
        {
            found.Add(new Violation(ZonesField, "names a zone twice"));
        }

        found.AddRange(inSettings.Select(violation => violation with { Field = "circuit." + violation.Field }));
        Refusal.ThrowIfAny(found);
        return (circuit, settings);
    }

    public static (V1.Circuit Message, CircuitSettings Settings) OfUpdate(
        V1.Circuit current,
        V1.UpdateCircuitRequest request
    )
    {
        if (RequestChecks.KnownFieldsOf(request.Circuit, V1.Circuit.Parser) is not { } given)
            throw Refusal.Field("circuit", "is missing. Send all its settings");
        if (given.ZoneIds.Count > 0 && !given.ZoneIds.ToHashSet().SetEquals(current.ZoneIds))
        {
            throw Refusal.Field(
                ZonesField,
                "is fixed at creation. Delete the circuit and create it again: its zones stay"
            );
        }

        var updated = current.Clone();
        var replaced = ReplacedSettings(request.UpdateMask, given);
        foreach (var name in replaced)
            V1.Circuit.Descriptor.FindFieldByName(name).Accessor.Clear(updated);
        updated.MergeFrom(Only(replaced, given));
        return OfCircuit(current.CircuitId, updated);
    }

    public static void OfZones(IReadOnlyList<ZoneState> zones)
    {
        List<Violation> found = [];
        foreach (var (i, zone) in zones.Index())
        {
            if (CircuitSettings.FindObstacle(zone.OwnSettings, zones[0].OwnSettings) is { } obstacle)
                found.Add(OfZone(i, zone.Settings.ZoneId, obstacle));
        }

        if (found.Count > 0)
            throw Refusal.Fields(found, StatusCode.FailedPrecondition);
    }

    /// <summary>Refuses a source whose own curve is too hot for one of the zones.</summary>
    public static void OfSource(CircuitSettings source, IEnumerable<ZoneSettings> zones)
    {
        if (Registry.FindTooHotCurve(source, zones) is { } violation)
        {
            throw Refusal.Fields(
                [violation with { Field = "circuit." + violation.Field }],
                StatusCode.FailedPrecondition
            );
        }
    }

    public static Violation OfZone(int index, string zoneId, string obstacle) =>
        new($"{ZonesField}[{index}]", $"is \"{Spelling.Shorten(zoneId)}\", which {obstacle}");

    private static V1.Circuit Only(List<string> names, V1.Circuit given)
    {
        var kept = given.Clone();
        foreach (var field in V1.Circuit.Descriptor.Fields.InDeclarationOrder().ExceptBy(names, field => field.Name))
            field.Accessor.Clear(kept);
        return kept;
    }

    /// <summary>No plant is to be taken over by an update that merely forgets its shadow mode.</summary>
    private static List<string> ReplacedSettings(FieldMask? mask, V1.Circuit given)
    {
        var fields = V1.Circuit.Descriptor.Fields.InDeclarationOrder();
        var settings = fields.Select(field => field.Name).Except(["circuit_id", "zone_ids", "status"]).ToList();
        if (mask is not { Paths.Count: > 0 })
            return settings.FindAll(name => name != "shadow" || given.HasShadow);
        if (mask.Paths.Except(settings).FirstOrDefault() is not { } unknown)
            return [.. mask.Paths.Distinct()];

        var advice = Spelling.Suggest(unknown, settings);
        throw Refusal.Field("update_mask", $"names \"{Spelling.Shorten(unknown)}\", which is not a setting. {advice}");
    }
}
