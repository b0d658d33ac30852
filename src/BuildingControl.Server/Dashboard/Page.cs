using BuildingControl.Api.Charts;
using BuildingControl.Server.Json;
using BuildingControl.Server.Security;
using Microsoft.AspNetCore.Builder;

namespace BuildingControl.Server.Dashboard;

/// <summary>The live page. Its routes under <c>/page</c> are its own, and no part of the API.</summary>
internal static class Page
{
    private const string ContentSecurityPolicy =
        "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

    public static void Map(WebApplication app)
    {
        var ownFiles = new EmbeddedFiles(typeof(Page).Assembly);
        MapFile(app, "/", ownFiles, "index.html");
        MapScriptsAndStyles(app, EmbeddedFiles.OfCharts);
        MapScriptsAndStyles(app, ownFiles);

        app.MapGet("/page/access", (HttpContext http, ServerOptions options) =>
            new JsonObject
            {
                ["may_change"] = !options.PageOnlyShows && !TokenAuthentication.MayOnlyRead(http),
                ["needs_token"] = !string.IsNullOrEmpty(options.Token),
            }
        );
        app.MapGet("/page/zones/{id}", (HttpContext http, IZoneReader zones, SideWork aside, string id, long? after) =>
            JsonApi.GuardAsync(http, async () =>
            {
                var cancellation = http.RequestAborted;
                var history = await ZoneHistory.OfAsync(zones, id, cancellation);
                var steps = await aside.RunAsync(() => NewSteps.OfZone(history, after, cancellation), cancellation);
                await http.Response.WriteAsJsonAsync(steps);
            })
        );
        CircuitRoutes.Map(app);
    }

    private static void MapScriptsAndStyles(WebApplication app, EmbeddedFiles files)
    {
        foreach (var name in files.Names.Where(name => Path.GetExtension(name) is ".js" or ".css"))
            MapFile(app, $"/page/{name}", files, name);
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
            response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;
            response.Headers.XContentTypeOptions = "nosniff";
            response.Headers.CacheControl = "no-cache";
            return Results.Text(files.Text(name), $"{mediaType}; charset=utf-8");
        });
    }
}
