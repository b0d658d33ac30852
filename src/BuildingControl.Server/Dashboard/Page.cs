using System.Text.Json.Nodes;
using BuildingControl.Api.Calls;
using BuildingControl.Charts;
using BuildingControl.Server.Json;
using BuildingControl.Server.Zones;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace BuildingControl.Server.Dashboard;

/// <summary>The live page. Its routes under <c>/page</c> are its own, and no part of the API.</summary>
internal static class Page
{
    private const string Policy =
        "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

    public static void Map(WebApplication app)
    {
        var ownFiles = new EmbeddedFiles(typeof(Page).Assembly);
        MapFile(app, "/", ownFiles, "index.html");
        foreach (var files in (EmbeddedFiles[])[EmbeddedFiles.OfCharts, ownFiles])
        {
            foreach (var name in files.Names.Where(name => Path.GetExtension(name) is ".js" or ".css"))
                MapFile(app, $"/page/{name}", files, name);
        }

        app.MapGet("/page/zones/{id}", (HttpContext http, ZoneRegistry zones, SideWork aside, string id, long? after) =>
            JsonApi.GuardAsync(http, async () =>
            {
                var history = await ZoneHistory.OfAsync(zones, id, http.RequestAborted);
                await http.Response.WriteAsJsonAsync(
                    await aside.RunAsync(() => StepsAfter(history, after, http.RequestAborted), http.RequestAborted)
                );
            })
        );
    }

    private static void MapFile(WebApplication app, string route, EmbeddedFiles files, string name)
    {
        var mediaType = Path.GetExtension(name) switch
        {
            ".js" => "text/javascript",
            ".css" => "text/css",
            _ => "text/html",
        };
        app.MapGet(route, (HttpResponse response) =>
        {
            response.Headers.ContentSecurityPolicy = Policy;
            response.Headers.XContentTypeOptions = "nosniff";
            response.Headers.CacheControl = "no-cache";
            return Results.Text(files.Text(name), $"{mediaType}; charset=utf-8");
        });
    }

    private static JsonObject StepsAfter(ZoneHistory history, long? after, CancellationToken cancellation)
    {
        var (points, before) = (new List<ChartPoint>(), default(V1.StepRecord));
        foreach (
            var (clock, record) in history.From(after ?? history.RecentClock, cancellation).Take(ZoneHistory.MaxSteps)
        )
        {
            // The step at the cursor is read again only for its command, which stands in for missing water sensors.
            if (before is not null || clock != after)
            {
                points.Add(
                    new(
                        record.Time.Seconds,
                        ZoneState.AsApplied(record, before),
                        new(record.Occupied, record.SetpointC, record.LowerLimitC),
                        record.Answer.Mode,
                        record.HasPredictedInOneHourC ? record.PredictedInOneHourC : null,
                        record.HasPricePerKwh ? record.PricePerKwh : null
                    )
                );
            }

            (before, after) = (record, clock);
        }

        return new() { ["cursor"] = after, ["series"] = ChartSeries.ToJson(points) };
    }
}
