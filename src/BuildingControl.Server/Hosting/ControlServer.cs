using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using BuildingControl.Server.Dashboard;
using BuildingControl.Server.Json;
using BuildingControl.Server.Requests;
using BuildingControl.Server.Security;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;

namespace BuildingControl.Server.Hosting;

/// <summary>The running service: gRPC on one port; JSON, health, metrics and the page on another.</summary>
internal sealed class ControlServer : IAsyncDisposable
{
    private const int MaxStreamsPerConnection = 1000;

    private readonly WebApplication _app;
    private readonly ServerOptions _options;
    private readonly IZoneHost _zones;
    private ListenOptions? _grpc;
    private ListenOptions? _http;

    private ControlServer(
        ServerOptions options,
        IConfiguration? configuration,
        IZoneHost zones,
        ServerCertificate? certificate,
        Action<IServiceCollection>? configure
    )
    {
        _options = options;
        _zones = zones;

        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => ConfigureKestrel(kestrel, certificate));
        ServerServices.Add(builder.Services, options, configuration, zones);
        configure?.Invoke(builder.Services);
        zones.AddServices(builder.Services);

        _app = builder.Build();
        MapRoutes();
    }

    public ServiceAddress Grpc => new(UrlOf(_grpc!), _options.Token);

    public ServiceAddress InProcess => ServiceAddress.Of(_app.Services.GetRequiredService<ServiceApi>());

    public IServiceProvider Services => _app.Services;

    public Uri? HttpUrl => _http is null ? null : UrlOf(_http);

    /// <summary>Without a way to open the zones' host, it is a <see cref="SingleNode"/>.</summary>
    /// <exception cref="BadInputException">A setting is wrong.</exception>
    /// <exception cref="StartFailedException">A port or the store cannot be used.</exception>
    public static async Task<ControlServer> StartAsync(
        ServerOptions options,
        IConfiguration? configuration = null,
        Action<IServiceCollection>? configure = null,
        Func<ServerOptions, Task<IZoneHost>>? openZones = null
    )
    {
        options.Check();
        var certificate = ServerCertificate.Load(options);
        var zones = await (openZones ?? SingleNode.OpenAsync)(options);
        var server = new ControlServer(options, configuration, zones, certificate, configure);
        try
        {
            await server.ListenAsync();
            var zoneCount = await zones.StartAsync(server._app.Services, server._app.Lifetime.ApplicationStopping);
            if (!options.IsEmbedded)
                server._app.Logger.Started(server.Grpc.Url, server.HttpUrl, zoneCount, zones.Place);
            if (options is { Cluster: false, Postgres: not null })
                server._app.Logger.PostgresUnused();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Completes on SIGTERM or Ctrl-C, once the calls under way have been answered.</summary>
    public Task WaitForShutdownAsync(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _zones.DisposeAsync();
        await _app.DisposeAsync();
    }

    private async Task ListenAsync()
    {
        try
        {
            await _app.StartAsync();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw new StartFailedException(
                $"The service cannot listen. {e.Message} "
                    + "Choose other ports with --grpc-port and --http-port, or another address with --listen."
            )
            {
                IsPortTaken = e.InnerException is AddressInUseException,
            };
        }
    }

    private void Secure(ListenOptions port, HttpProtocols protocols, ServerCertificate? certificate)
    {
        port.Protocols = protocols;
        if (certificate is null)
            return;

        var time = port.ApplicationServices.GetRequiredService<TimeProvider>();
        SslServerAuthenticationOptions Latest() =>
            new() { ServerCertificateContext = certificate.Latest(time, _app.Logger) };
        port.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => ValueTask.FromResult(Latest()) });
    }

    private void ConfigureKestrel(KestrelServerOptions kestrel, ServerCertificate? certificate)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = ServerOptions.MaxMessageBytes;
        kestrel.Limits.Http2.MaxStreamsPerConnection = MaxStreamsPerConnection;

        kestrel.Listen(_options.Address!, _options.GrpcPort, port =>
        {
            _grpc = port;
            Secure(port, HttpProtocols.Http2, certificate);
        });
        if (_options.HttpPort is not { } httpPort)
            return;

        kestrel.Listen(_options.Address!, httpPort, port =>
        {
            _http = port;
            Secure(port, HttpProtocols.Http1, certificate);
        });
    }

    private void MapRoutes()
    {
        _app.UseMiddleware<TokenAuthentication>();
        _app.UseMiddleware<UnreadableRequests>();
        _app.UseRouting();
        _app.MapGrpcService<GrpcZones>();
        _app.MapGrpcService<GrpcCircuits>();
        if (_options.HttpPort is null)
            return;

        _app.MapGrpcService<GrpcSimulations>();
        _app.MapGrpcReflectionService();
        _app.Services.GetRequiredService<StoreHealth>(); // Its metric is there from the first scrape.
        _app.MapGrpcHealthChecksService();
        _app.MapHealthChecks(TokenAuthentication.HealthPath, _options.Cluster ? StoreHealth.WithReason : new());
        _app.MapPrometheusScrapingEndpoint();
        JsonApi.Map(_app);
        BoptestRoutes.Map(_app);
        Page.Map(_app);
    }

    private Uri UrlOf(ListenOptions port)
    {
        var bound = port.IPEndPoint!;
        var isWildcard = bound.Address.Equals(IPAddress.Any) || bound.Address.Equals(IPAddress.IPv6Any);
        var reachable = new IPEndPoint(isWildcard ? IPAddress.Loopback : bound.Address, bound.Port);
        var scheme = _options.TlsCertificate is null ? "http" : "https";
        return new Uri($"{scheme}://{reachable}");
    }
}
