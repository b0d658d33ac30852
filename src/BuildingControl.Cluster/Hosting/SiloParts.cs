using System.Security.Cryptography.X509Certificates;
using BuildingControl.Cluster.Grains;
using BuildingControl.Cluster.Membership;
using BuildingControl.Server.Settings;
using Microsoft.Extensions.Logging;

namespace BuildingControl.Cluster.Hosting;

/// <summary>What a node gives to each silo that it starts, and keeps when one ends.</summary>
internal sealed record SiloParts(
    ServerOptions Options,
    MemberTable Members,
    X509Certificate2 Certificate,
    UnitSource Units,
    LocalSimulations Simulations,
    ILoggerFactory Logs
)
{
    public TimeSpan Lease => TimeSpan.FromSeconds(Options.LeaseSeconds);
}
