using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BuildingControl.Api.Calls;
using BuildingControl.Input;
using BuildingControl.Server.Dashboard;
using BuildingControl.Server.Json;
using BuildingControl.Server.Logging;
using BuildingControl.Server.Security;
using BuildingControl.Server.Settings;
using BuildingControl.Server.Storage;
using BuildingControl.Server.Storage.Sqlite;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using Serilog;
using Serilog.Events;

namespace BuildingControl.Server.Hosting;

/// <summary>The running service: gRPC on one port; JSON, health, metrics and the page on another.</summary>
internal sealed class ControlServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly ServerOptions _options;
    private readonly IZoneStore? _store;
    private ListenOptions? _grpc;
    private ListenOptions? _http;

    private ControlServer(
        ServerOptions options,
        IConfiguration? configuration,
        IZoneStore? store,
        X509Certificate2? certificate,
        Action<IServiceCollection>? configure
    )
    {
        (_options, _store) = (options, store);
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel =>
            {
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, ServerOptions.MaxMessageBytes);
                kestrel.Limits.Http2.MaxStreamsPerConnection = 1000;
                kestrel.Listen(options.Address!, options.GrpcPort, port =>
                    Secure(_grpc = port, HttpProtocols.Http2, certificate)
                );
                if (options.HttpPort is { } httpPort)
                {
                    kestrel.Listen(options.Address!, httpPort, port =>
                        Secure(_http = port, HttpProtocols.Http1, certificate)
                    );
                }
            });
        AddServices(builder.Services, configuration);
        configure?.Invoke(builder.Services);

        _app = builder.Build();
        _app.UseMiddleware<Gatekeeper>();
        _app.UseRouting();
        _app.MapGrpcService<ZoneGrpcService>();
        if (options.HttpPort is null)
            return;
        _app.MapGrpcService<SimulationService.SimulationServiceBase>();
        _app.MapGrpcReflectionService();
        _app.MapGrpcHealthChecksService();
        _app.MapHealthChecks(Gatekeeper.HealthPath);
        _app.MapPrometheusScrapingEndpoint();
        JsonApi.Map(_app);
        Page.Map(_app);
    }

    public ServiceAddress Grpc => new(UrlOf(_grpc!), _options.Token);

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
        var certificate = LoadCertificate(options);
        var server = new ControlServer(
            options,
            configuration,
            options.Data is null ? null : SqliteStore.Open(options.Data, durable: !options.IsEmbedded),
            certificate,
            configure
        );
        try
        {
            var zones = server._app.Services.GetRequiredService<ZoneRegistry>();
            await server._app.StartAsync();
            if (!options.IsEmbedded)
            {
                server._app.Logger.Started(
                    server.Grpc.Url,
                    server.HttpUrl,
                    zones.Count,
                    Path.GetFullPath(options.Data ?? ".")
                );
            }

            zones.LoadAllInBackground(server._app.Lifetime.ApplicationStopping);
            return server;
        }
        catch (Exception e) when (e is IOException or SocketException or StoreException)
        {
            await server.DisposeAsync();
            throw new StartFailedException(
                e is StoreException
                    ? e.Message
                    : $"The service cannot listen. {e.Message} Choose other ports with --grpc-port and --http-port, or another address with --listen."
            );
        }
    }

    /// <summary>A service for one process's own runs, in memory. Its random token keeps other users of the machine out.</summary>
    public static Task<ControlServer> StartPrivateAsync() =>
        StartAsync(
            new()
            {
                IsEmbedded = true,
                GrpcPort = 0,
                HttpPort = null,
                Data = null,
                MaxRequestsPerSecond = 0,
                Token = RandomNumberGenerator.GetHexString(32),
            }
        );

    /// <summary>Completes on SIGTERM or Ctrl-C, once the calls under way have been answered.</summary>
    public Task WaitForShutdownAsync(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
        _store?.Dispose();
    }

    private static void Secure(ListenOptions port, HttpProtocols protocols, X509Certificate2? certificate)
    {
        port.Protocols = protocols;
        if (certificate is not null)
            port.UseHttps(certificate);
    }

    private static X509Certificate2? LoadCertificate(ServerOptions options)
    {
        if (options.TlsCertificate is not { } path)
            return null;
        try
        {
            if (options.TlsKey is null)
                return X509CertificateLoader.LoadPkcs12FromFile(path, options.TlsPassword);
            // Windows cannot serve TLS with a key that exists only in memory, so the pair takes a detour through PKCS #12.
            using var pair = options.TlsPassword is null
                ? X509Certificate2.CreateFromPemFile(path, options.TlsKey)
                : X509Certificate2.CreateFromEncryptedPemFile(path, options.TlsPassword, options.TlsKey);
            return X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception e)
            when (e is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                path,
                $"the certificate cannot be loaded. {e.Message} Give a .pfx file with TlsPassword, or a PEM file with TlsKey."
            );
        }
    }

    private void AddServices(IServiceCollection services, IConfiguration? configuration)
    {
        services.AddSerilog(
            (provider, log) => ConfigureLog(log.ReadFrom.Services(provider), configuration),
            preserveStaticLogger: true
        );
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
        if (_options.IsEmbedded)
            services.AddSingleton<IHostLifetime, OwnedLifetime>();
        services.AddRouting().AddMetrics().AddGrpc(grpc => grpc.MaxReceiveMessageSize = ServerOptions.MaxMessageBytes);
        services
            .AddSingleton(_options)
            .AddSingleton(TimeProvider.System)
            .AddSingleton<ZoneMetrics>()
            .AddSingleton<SideWork>()
            .AddSingleton<ZoneGrpcService>();
        services.AddSingleton(provider => new ZoneRegistry(
            _options,
            _store,
            provider.GetRequiredService<ZoneMetrics>(),
            provider.GetRequiredService<ILogger<ZoneRegistry>>()
        ));
        if (_options.HttpPort is null)
            return;

        // Whoever starts the host may add simulations. Without them, their methods answer UNIMPLEMENTED.
        services.AddSingleton<SimulationService.SimulationServiceBase, NoSimulations>();
        services.AddGrpcReflection();
        services
            .AddGrpcHealthChecks()
            .AddCheck("store", () =>
                _store?.WriteFault is { } fault
                    ? new(Microsoft.Extensions.Diagnostics.HealthChecks.HealthStatus.Unhealthy, fault)
                    : new(Microsoft.Extensions.Diagnostics.HealthChecks.HealthStatus.Healthy)
            );
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(ZoneMetrics.MeterName)
                    .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0)
            );
    }

    private void ConfigureLog(LoggerConfiguration log, IConfiguration? configuration)
    {
        // At Information, ASP.NET and gRPC would log every step. A failed start is reported once, by the caller.
        log.MinimumLevel.Is(_options.IsEmbedded ? LogEventLevel.Error : LogEventLevel.Information)
            .MinimumLevel.Override("Microsoft", _options.IsEmbedded ? LogEventLevel.Error : LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .MinimumLevel.Override("Microsoft.AspNetCore.Hosting.Diagnostics", (LogEventLevel)(LevelAlias.Maximum + 1))
            .MinimumLevel.Override("Grpc", LogEventLevel.Error);
        if (configuration?.GetSection("Serilog").Exists() == true)
            log.ReadFrom.Configuration(configuration);
        if (_options.JsonLogs)
        {
            log.WriteTo.Console(new Serilog.Formatting.Compact.RenderedCompactJsonFormatter());
        }
        else
        {
            log.WriteTo.Console(
                formatProvider: System.Globalization.CultureInfo.InvariantCulture,
                standardErrorFromLevel: _options.IsEmbedded ? LogEventLevel.Verbose : null
            );
        }
    }

    private Uri UrlOf(ListenOptions port)
    {
        var address = port.IPEndPoint!.Address;
        var reachable =
            address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any) ? IPAddress.Loopback : address;
        return new(
            $"{(_options.TlsCertificate is null ? "http" : "https")}://{new IPEndPoint(reachable, port.IPEndPoint.Port)}"
        );
    }

    private sealed class NoSimulations : SimulationService.SimulationServiceBase;

    /// <summary>Leaves Ctrl-C to the command that owns the service.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
