using System.Net;
using System.Security.Cryptography;
using System.Threading.RateLimiting;
using BuildingControl.Server.Json;
using Grpc.Core;
using Microsoft.Extensions.Primitives;

namespace BuildingControl.Server.Security;

/// <summary>The one check before gRPC, JSON, metrics and the page alike: origin, rate, token.</summary>
internal sealed class TokenAuthentication(RequestDelegate next, ServerOptions options) : IDisposable
{
    public const string HealthPath = "/healthz";

    private static readonly object ReadOnlyMark = new();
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
    private readonly byte[]? _tokenHash = Hash(options.Token);
    private readonly byte[]? _readTokenHash = Hash(options.ReadToken);
    private readonly string[] _allowedHosts = ["localhost", .. SplitHosts(options.AllowedHosts ?? "")];
    private readonly PartitionedRateLimiter<IPAddress>? _rateLimiter = CreateRateLimiter(options);

    public Task InvokeAsync(HttpContext http)
    {
        if (IsHealthCheck(http.Request.Path))
            return next(http);
        if (Objection(http) is not { } refusal)
            return next(http);

        return IsGrpc(http.Request)
            ? RefuseAsGrpcAsync(http.Response, refusal)
            : RefuseAsHttpAsync(http.Response, refusal);
    }

    /// <summary>Whether a request that has passed came with the read-only token.</summary>
    public static bool MayOnlyRead(HttpContext http) => http.Items.ContainsKey(ReadOnlyMark);

    public void Dispose() => _rateLimiter?.Dispose();

    private static string[] SplitHosts(string hosts) =>
        hosts.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static PartitionedRateLimiter<IPAddress>? CreateRateLimiter(ServerOptions options)
    {
        if (options.MaxRequestsPerSecond == 0)
            return null;

        return PartitionedRateLimiter.Create<IPAddress, IPAddress>(address =>
            RateLimitPartition.GetFixedWindowLimiter(address, _ => new FixedWindowRateLimiterOptions
            {
                PermitLimit = options.MaxRequestsPerSecond,
                Window = TimeSpan.FromSeconds(1),
            })
        );
    }

    private static Task RefuseAsGrpcAsync(HttpResponse response, Status refusal)
    {
        response.ContentType = "application/grpc";
        response.Headers.GrpcStatus = $"{(int)refusal.StatusCode}";
        response.Headers.GrpcMessage = refusal.Detail;
        return Task.CompletedTask;
    }

    private static Task RefuseAsHttpAsync(HttpResponse response, Status refusal)
    {
        // Basic makes a browser ask for the token, as the password.
        if (refusal.StatusCode == StatusCode.Unauthenticated)
        {
            string[] challenges = ["Bearer", "Basic realm=\"BuildingControl: the token is the password\""];
            response.Headers.WWWAuthenticate = new StringValues(challenges);
        }

        return RefusalPage.IsWanted(response.HttpContext.Request)
            ? RefusalPage.WriteAsync(response, refusal)
            : JsonErrors.WriteAsync(response, new RpcException(refusal));
    }

    private static byte[]? Hash(string? token) =>
        string.IsNullOrEmpty(token) ? null : SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static bool IsHealthCheck(PathString path) =>
        path == HealthPath || path.StartsWithSegments("/grpc.health.v1.Health", StringComparison.Ordinal);

    private static bool IsGrpc(HttpRequest request) =>
        request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>
    /// Goes by the path, which also picks the handler, and not by a header that the caller could choose.
    /// </summary>
    private static bool OnlyReads(HttpRequest request)
    {
        if (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
            return true;

        var segments = request.Path.Value!.Split('/');
        if (segments is ["", "v1", "zones", var zoneAndVerb])
            return HttpMethods.IsPost(request.Method) && zoneAndVerb.EndsWith(":predict", StringComparison.Ordinal);

        return segments is ["", var service, var method] && IsReadingRpc(service, method);
    }

    private static bool IsReadingRpc(string service, string method) =>
        service.Contains('.', StringComparison.Ordinal)
        && ReadingVerbs.Any(verb => method.StartsWith(verb, StringComparison.Ordinal));

    private static string? PresentedToken(string? header)
    {
        if (header?.Split(' ', count: 2, StringSplitOptions.TrimEntries) is not [var scheme, var credentials])
            return null;
        if (scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
            return credentials;
        if (scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase))
            return BasicPassword(credentials);
        return null;
    }

    private static string? BasicPassword(string base64)
    {
        var decoded = new byte[base64.Length];
        if (!Convert.TryFromBase64String(base64, decoded, out var length))
            return null;

        var userAndPassword = Encoding.UTF8.GetString(decoded, 0, length);
        return userAndPassword.Split(':', count: 2)[^1];
    }

    private static bool IsForeign(HttpRequest request)
    {
        if (request.Headers.Origin is [{ } origin, ..])
        {
            return !Uri.TryCreate(origin, UriKind.Absolute, out var url)
                || !url.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
        }

        // A link to the page may come from anywhere.
        var isFromAnotherSite = request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"];
        return isFromAnotherSite && !OpensThePage(request);
    }

    private static bool OpensThePage(HttpRequest request) =>
        request.Path == "/" && request.Headers["Sec-Fetch-Dest"] == "document";

    /// <summary>Why the request is refused, or null if it may pass.</summary>
    private Status? Objection(HttpContext http)
    {
        var request = http.Request;
        if (IsForeign(request))
            return new Status(StatusCode.PermissionDenied, "A web page from another origin may not call this service.");

        // Without a token, a hostile name that resolves to this machine would make its pages count as ours.
        if (_tokenHash is null && !IsAllowedHost(request.Host.Host))
        {
            return new Status(
                StatusCode.PermissionDenied,
                "Without a token, the service answers only under localhost, an address, "
                    + "or a name in its AllowedHosts setting."
            );
        }

        using var lease = _rateLimiter?.AttemptAcquire(http.Connection.RemoteIpAddress ?? IPAddress.None);
        if (lease?.IsAcquired == false)
        {
            return new Status(
                StatusCode.ResourceExhausted,
                $"This client is over the limit of {options.MaxRequestsPerSecond} requests a second. "
                    + "Slow down and try again."
            );
        }

        return TokenObjection(request);
    }

    private bool IsAllowedHost(string host) =>
        IPAddress.TryParse(host, out _) || _allowedHosts.Contains(host, StringComparer.OrdinalIgnoreCase);

    private Status? TokenObjection(HttpRequest request)
    {
        if (_tokenHash is null)
            return null;

        var presentedHash = Hash(PresentedToken(request.Headers.Authorization));
        var matchesToken = CryptographicOperations.FixedTimeEquals(presentedHash, _tokenHash);
        var matchesReadToken = CryptographicOperations.FixedTimeEquals(presentedHash, _readTokenHash);
        if (matchesToken)
            return null;

        // A missing token matches a missing read token, since both are empty.
        var mayRead = _readTokenHash is not null && matchesReadToken;
        if (!mayRead)
        {
            return new Status(
                StatusCode.Unauthenticated,
                "Send the API token in the header Authorization: Bearer TOKEN."
            );
        }

        request.HttpContext.Items[ReadOnlyMark] = true;
        return OnlyReads(request) ? null : new Status(StatusCode.PermissionDenied, "This token may only read.");
    }
}
