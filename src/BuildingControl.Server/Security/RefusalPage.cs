using System.Net;
using BuildingControl.Server.Json;
using Grpc.Core;

namespace BuildingControl.Server.Security;

/// <summary>A refusal for a person who opens the page. It loads no files, which would be refused too.</summary>
internal static class RefusalPage
{
    private const string ContentSecurityPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

    private const string TokenAdvice =
        "The token is missing or wrong. Reload the page, and give the token as the password, with any user name.";

    /// <summary>It goes by Accept, since a browser sends no Sec-Fetch-Dest to another machine without TLS.</summary>
    public static bool IsWanted(HttpRequest request) =>
        request.Path == "/" && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    public static Task WriteAsync(HttpResponse response, Status refusal)
    {
        var reason = refusal.StatusCode == StatusCode.Unauthenticated ? TokenAdvice : refusal.Detail;
        response.StatusCode = JsonErrors.HttpStatusOf(refusal.StatusCode);
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;
        return response.WriteAsync(
            $$"""
            <!doctype html>
            <html lang="en">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>BuildingControl</title>
            <style>
            body { margin: 16px; font: 15px/1.45 system-ui, sans-serif; background: #f5f6f8; color: #1b2330; }
            h1 { font-size: 1.3rem; }
            @media (prefers-color-scheme: dark) { body { background: #11151c; color: #e6eaf1; } }
            </style>
            <h1>BuildingControl</h1>
            <p>{{WebUtility.HtmlEncode(reason)}}</p>
            </html>

            """
        );
    }
}
