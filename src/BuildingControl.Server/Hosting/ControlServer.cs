using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using BuildingControl.Api.Calls;
using BuildingControl.Input;
using BuildingControl.Server.Circuits;
using BuildingControl.Server.Dashboard;
using BuildingControl.Server.Json;
using BuildingControl.Server.Logging;
using BuildingControl.Server.Requests;
using BuildingControl.Server.Security;
using BuildingControl.Server.Settings;
using BuildingControl.Server.Storage;
using BuildingControl.Server.Storage.Sqlite;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BuildingControl.Server.Hosting;

/// <summary>The running service: gRPC on one port; JSON, health, metrics and the page on another.</summary>
internal sealed class ControlServer : IAsyncDisposable
{
    private const int MaxStreamsPerConnection = 1000;

    private readonly WebApplication _app;
    private readonly ServerOptions _options;
    private readonly IZoneStore? _store;
    private ListenOptions? _grpc;
    private ListenOptions? _http;

    private ControlServer(
        ServerOptions options,
        IConfiguration? configuration,
        IZoneStore? store,
        ServerCertificate? certificate,
        Action<IServiceCollection>? configure
    )
    {
        _options = options;
        _store = store;

        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => ConfigureKestrel(kestrel, certificate));
        ServerServices.Add(builder.Services, options, configuration, store);
        configure?.Invoke(builder.Services);

        _app = builder.Build();
        MapRoutes();
    }

    public ServiceAddress Grpc => new(UrlOf(_grpc!), _options.Token);

    public ServiceAddress InProcess =>
        InProcessCalls.To(
            _app.Services.GetRequiredService<ZoneGrpcService>(),
            _app.Services.GetRequiredService<CircuitGrpcService>()
        );

    public IZoneStore? Store => _store;

    public Uri? HttpUrl => _http is null ? null : UrlOf(_http);

    /// <exception cref="BadInputException">A setting is wrong.</exception>
    /// <exception cref="StartFailedException">A port or the data folder cannot be used.</exception>
    public static async Task<ControlServer> StartAsync(
        ServerOptions options,
        IConfiguration? configuration = null,
        Action<IServiceCollection>? configure = null
    )
    {
        options.Check();
        var certificate = ServerCertificate.Load(options);
        var store = options.Data is null ? null : SqliteStore.Open(options.Data, durable: !options.IsEmbedded);
        var server = new ControlServer(options, configuration, store, certificate, configure);
        try
        {
            var zones = server._app.Services.GetRequiredService<ZoneRegistry>();

            // Stored circuits take over their zones before any of those is read.
            server._app.Services.GetRequiredService<CircuitRegistry>();
            await server._app.StartAsync();
            if (!options.IsEmbedded)
                server.LogStarted(zones.Count);

            zones.LoadAllInBackground(server._app.Lifetime.ApplicationStopping);
            return server;
        }
        catch (Exception e) when (e is IOException or SocketException or StoreException)
        {
            await server.DisposeAsync();
            if (e is StoreException)
                throw new StartFailedException(e.Message);

            throw new StartFailedException(
                $"The service cannot listen. {e.Message} "
                    + "Choose other ports with --grpc-port and --http-port, or another address with --listen."
            );
        }
    }

    /// <summary>Completes on SIGTERM or Ctrl-C, once the calls under way have been answered.</summary>
    public Task WaitForShutdownAsync(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
        _store?.Dispose();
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
        _app.UseMiddleware<Gatekeeper>();
        _app.UseMiddleware<UnreadableRequests>();
        _app.UseRouting();
        _app.MapGrpcService<ZoneGrpcService>();
        _app.MapGrpcService<CircuitGrpcService>();
        if (_options.HttpPort is null)
            return;

        _app.MapGrpcService<SimulationService.SimulationServiceBase>();
        _app.MapGrpcReflectionService();
        _app.Services.GetRequiredService<StoreHealth>(); // Its metric is there from the first scrape.
        _app.MapGrpcHealthChecksService();
        _app.MapHealthChecks(Gatekeeper.HealthPath);
        _app.MapPrometheusScrapingEndpoint();
        JsonApi.Map(_app);
        Page.Map(_app);
    }

    private void LogStarted(int zoneCount)
    {
        var dataFolder = Path.GetFullPath(_options.Data ?? ".");
        _app.Logger.Started(Grpc.Url, HttpUrl, zoneCount, dataFolder);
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
