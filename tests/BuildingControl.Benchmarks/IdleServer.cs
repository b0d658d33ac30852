using System.Net;
using BuildingControl.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace BuildingControl.Benchmarks;

/// <summary>The baseline of <see cref="ServeBenchmark"/>: a server whose step does nothing.</summary>
internal static class IdleServer
{
    /// <summary>The argument that makes this program the idle server.</summary>
    public const string Argument = "idle-server";

    private const int MaxStreamsPerConnection = 1000;

    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(5);

    /// <summary>Listens on a free port, and prints its address.</summary>
    public static async Task RunAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Limits.Http2.MaxStreamsPerConnection = MaxStreamsPerConnection;
                kestrel.Listen(IPAddress.Loopback, port: 0, listen => listen.Protocols = HttpProtocols.Http2);
            });
        builder.Services.AddRouting().AddSingleton<IdleService>().AddGrpc();
        await using var app = builder.Build();
        app.MapGrpcService<IdleService>();
        await app.StartAsync();
        Console.WriteLine(app.Urls.First());
        await Task.Delay(Lifetime);
    }

    private sealed class IdleService : ZoneService.ZoneServiceBase
    {
        private static readonly Task<StepResponse> Answer = Task.FromResult(new StepResponse { Mode = Mode.Mpc });

        public override Task<StepResponse> Step(StepRequest request, ServerCallContext context) => Answer;
    }
}
