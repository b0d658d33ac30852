using System.CommandLine;
using BuildingControl.Server.Security;
using BuildingControl.Server.Settings;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Cli.Commands;

/// <summary>For a container's health check: the .NET images have no curl.</summary>
internal sealed class HealthCommand : Command
{
    public HealthCommand()
        : base("health", "Exit with 0 if the service on this machine is healthy, else with 1.")
    {
        var port = Flags.Port("--http-port", "Its HTTP port. Default: what `serve` would use here.");
        Add(port);
        SetAction(
            async (parsed, cancellation) =>
            {
                var (options, _) = ServerSettings.Load(
                    null,
                    new Dictionary<string, string?>
                    {
                        [nameof(ServerOptions.HttpPort)] = parsed.GetValue(port)?.ToString(null, null),
                    }
                );
                var url = new Uri(
                    $"{(options.TlsCertificate is null ? "http" : "https")}://127.0.0.1:{options.HttpPort}{Gatekeeper.HealthPath}"
                );

                // The certificate is for the service's public name. Nothing is sent, and only to this machine.
                using var handler = new HttpClientHandler
                {
                    UseProxy = false,
                    ServerCertificateCustomValidationCallback =
                        HttpClientHandler.DangerousAcceptAnyServerCertificateValidator,
                };
                using var client = new HttpClient(handler) { Timeout = TimeSpan.FromSeconds(3) };
                try
                {
                    await parsed.InvocationConfiguration.Output.WriteLineAsync(
                        await client.GetStringAsync(url, cancellation)
                    );
                }
                catch (Exception e) when (e is HttpRequestException or TaskCanceledException)
                {
                    throw new RunFailedException($"{url} is not healthy. {e.Message}");
                }
            }
        );
    }
}
