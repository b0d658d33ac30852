using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using BuildingControl.Server.Json;
using BuildingControl.Server.Settings;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace BuildingControl.Server.Security;

/// <summary>The one check before gRPC, JSON, metrics and the page alike: origin, rate, token.</summary>
internal sealed class Gatekeeper(RequestDelegate next, ServerOptions options) : IDisposable
{
    public const string HealthPath = "/healthz";

    private static readonly string[] ReadingVerbs =
    [
        "Get",
        "List",
        "Watch",
        "Export",
        "Predict",
        "ServerReflectionInfo",
    ];

    // Hashes have one length, so comparing them takes the same time whatever was sent.
    private readonly byte[]? _token = Hash(options.Token);
    private readonly byte[]? _readToken = Hash(options.ReadToken);
    private readonly string[] _hosts =
    [
        "localhost",
        .. (options.AllowedHosts ?? "").Split(
            [',', ';'],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        ),
    ];
    private readonly PartitionedRateLimiter<IPAddress>? _rate =
        options.MaxRequestsPerSecond == 0
            ? null
            : PartitionedRateLimiter.Create<IPAddress, IPAddress>(address =>
                RateLimitPartition.GetFixedWindowLimiter(address, _ =>
                    new() { PermitLimit = options.MaxRequestsPerSecond, Window = TimeSpan.FromSeconds(1) }
                )
            );

    public Task InvokeAsync(HttpContext http)
    {
        var path = http.Request.Path;
        if (path == HealthPath || path.StartsWithSegments("/grpc.health.v1.Health", StringComparison.Ordinal))
            return next(http);
        if (Objection(http) is not { } refusal)
            return next(http);

        if (IsGrpc(http.Request))
        {
            http.Response.ContentType = "application/grpc";
            (http.Response.Headers.GrpcStatus, http.Response.Headers.GrpcMessage) = (
                $"{(int)refusal.StatusCode}",
                refusal.Detail
            );
            return Task.CompletedTask;
        }

        // Basic makes a browser ask for the token, as the password.
        if (refusal.StatusCode == StatusCode.Unauthenticated)
        {
            http.Response.Headers.WWWAuthenticate = new([
                "Bearer",
                "Basic realm=\"BuildingControl: the token is the password\"",
            ]);
        }

        return JsonErrors.WriteAsync(http.Response, new(refusal));
    }

    public void Dispose() => _rate?.Dispose();

    private static byte[]? Hash(string? token) =>
        string.IsNullOrEmpty(token) ? null : SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static bool IsGrpc(HttpRequest request) =>
        request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Goes by the path, which also picks the handler, and not by a header that the caller could choose.</summary>
    private static bool OnlyReads(HttpRequest request) =>
        request.Path.Value!.Split('/') switch
        {
            _ when HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method) => true,
            ["", "v1", "zones", var last] => HttpMethods.IsPost(request.Method)
                && last.EndsWith(":predict", StringComparison.Ordinal),
            ["", var service, var method] => service.Contains('.', StringComparison.Ordinal)
                && ReadingVerbs.Any(verb => method.StartsWith(verb, StringComparison.Ordinal)),
            _ => false,
        };

    private static string? PresentedToken(string? header)
    {
        if (header?.Split(' ', 2, StringSplitOptions.TrimEntries) is not [var scheme, var value])
            return null;
        if (scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
            return value;
        var decoded = new byte[value.Length];
        return
            scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(value, decoded, out var length)
            ? Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2)[^1]
            : null;
    }

    private Status? Objection(HttpContext http)
    {
        var request = http.Request;
        if (IsForeign(request))
            return new(StatusCode.PermissionDenied, "A web page from another origin may not call this service.");

        // Without a token, a hostile name that resolves to this machine would make its pages count as ours.
        if (
            _token is null
            && !IPAddress.TryParse(request.Host.Host, out _)
            && !_hosts.Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase)
        )
        {
            return new(
                StatusCode.PermissionDenied,
                "Without a token, the service answers only under localhost, an address, or a name in its AllowedHosts setting."
            );
        }

        using var lease = _rate?.AttemptAcquire(http.Connection.RemoteIpAddress ?? IPAddress.None);
        if (lease?.IsAcquired == false)
        {
            return new(
                StatusCode.ResourceExhausted,
                $"This client is over the limit of {options.MaxRequestsPerSecond} requests a second. Slow down and try again."
            );
        }

        if (_token is null)
            return null;

        var presented = Hash(PresentedToken(request.Headers.Authorization));
        var (writes, reads) = (
            CryptographicOperations.FixedTimeEquals(presented, _token),
            _readToken is not null & CryptographicOperations.FixedTimeEquals(presented, _readToken)
        );
        return writes || (reads && OnlyReads(request)) ? null
            : reads ? new(StatusCode.PermissionDenied, "This token may only read.")
            : new(StatusCode.Unauthenticated, "Send the API token in the header Authorization: Bearer TOKEN.");
    }

    private static bool IsForeign(HttpRequest request)
    {
        if (request.Headers.Origin is [{ } origin, ..])
        {
            return !Uri.TryCreate(origin, UriKind.Absolute, out var url)
                || !url.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
        }
        // A link to the page may come from anywhere.
        return request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"]
            && !(request.Path == "/" && request.Headers["Sec-Fetch-Dest"] == "document");
    }
}
