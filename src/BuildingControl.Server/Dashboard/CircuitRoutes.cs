using BuildingControl.Server.Circuits;
using BuildingControl.Server.Json;
using BuildingControl.V1;
using Microsoft.AspNetCore.Builder;

namespace BuildingControl.Server.Dashboard;

/// <summary>What a circuit's view reads in one call, where the API would take many.</summary>
internal static class CircuitRoutes
{
    public static void Map(WebApplication app)
    {
        app.MapGet(
            "/page/circuits/{id}",
            (HttpContext http, IZoneHolder zones, SideWork aside, string id, long? after) =>
                JsonApi.GuardAsync(http, () => WriteStepsAsync(http, zones, aside, id, after))
        );
        app.MapGet("/page/circuits/{id}/rooms", (HttpContext http, IZoneHolder zones, string id) =>
            JsonApi.GuardAsync(http, () => WriteRoomsAsync(http, zones, id))
        );
    }

    private static async Task WriteStepsAsync(
        HttpContext http,
        IZoneHolder zones,
        SideWork aside,
        string id,
        long? after
    )
    {
        var cancellation = http.RequestAborted;
        var firstZone = await zones.ReadCircuitAsync(id, HistoryOfFirstZone, cancellation);
        var steps = await aside.RunAsync(() => NewSteps.OfCircuit(id, firstZone, after, cancellation), cancellation);
        await http.Response.WriteAsJsonAsync(steps);

        ZoneHistory HistoryOfFirstZone(IReadOnlyDictionary<string, long> keys, CircuitState circuit) =>
            new(zones.Store, keys[circuit.Settings.ZoneIds[0]], circuit.Zones[0]);
    }

    private static async Task WriteRoomsAsync(HttpContext http, IZoneHolder zones, string id)
    {
        var cancellation = http.RequestAborted;
        var circuit = (Circuit)await zones.CallAsync(new GetCircuitRequest { CircuitId = id }, cancellation);
        var reads = circuit.ZoneIds.Select(zoneId => zones.ReadWithoutPlanAsync(zoneId, cancellation));
        var rooms = new ListZonesResponse { Zones = { await Task.WhenAll(reads) } };
        http.Response.ContentType = JsonApi.ContentType;
        await http.Response.WriteAsync(JsonApi.Formatter.Format(rooms));
    }
}
