using System.Net;

namespace BuildingControl.Server.Settings;

/// <summary>The service's settings: the section <c>BuildingControl</c> of its configuration.</summary>
internal sealed class ServerOptions
{
    public const string Section = "BuildingControl";
    public const int DefaultGrpcPort = 50051;
    public const int DefaultHttpPort = 8080;
    public const int MaxMessageBytes = 4 * 1024 * 1024;

    private const string UseAPort = "use a port from 1 to 65535, or 0 for a free one.";
    private const int MaxRetentionDays = 36_500;
    private const int MaxSilentSteps = 100_000;
    private const long MaxIdleSeconds = 30 * TimeSpan.SecondsPerDay;
    private const int MinLeaseSeconds = 2;
    private const int MaxLeaseSeconds = 300;

    public string Listen { get; set; } = "127.0.0.1";

    public int GrpcPort { get; set; } = DefaultGrpcPort;

    /// <summary>Null for no HTTP port, and with it no JSON, metrics or page.</summary>
    public int? HttpPort { get; set; } = DefaultHttpPort;

    /// <summary>Null keeps the zones in memory, with no history.</summary>
    public string? Data { get; set; } = "data";

    public double RetentionDays { get; set; } = 400;

    public int MaxZones { get; set; } = 20_000;

    /// <summary>A zone is silent once this many of its steps have passed without one. Zero for never.</summary>
    public double SilentAfterSteps { get; set; } = 3;

    /// <summary>For each client address. Zero for no limit.</summary>
    public int MaxRequestsPerSecond { get; set; } = 20_000;

    public string? Token { get; set; }

    public string? ReadToken { get; set; }

    public bool AllowAnonymous { get; set; }

    /// <summary>
    /// Host names, separated by commas, under which a service without a token may be called, besides localhost and
    /// addresses.
    /// </summary>
    public string? AllowedHosts { get; set; }

    public string? TlsCertificate { get; set; }

    public string? TlsKey { get; set; }

    public string? TlsPassword { get; set; }

    public bool JsonLogs { get; set; }

    public string? Scenarios { get; set; }

    public string? EnergyPlus { get; set; }

    public int MaxSimulations { get; set; } = Math.Max(4, 2 * Environment.ProcessorCount);

    public double SimulationIdleSeconds { get; set; } = 600;

    /// <summary>Makes the service one node of a cluster, which keeps its zones in PostgreSQL.</summary>
    public bool Cluster { get; set; }

    /// <summary>The cluster's connection string. It may hold a password.</summary>
    public string? Postgres { get; set; }

    /// <summary>Where the other nodes reach this one. Null for where it serves its clients.</summary>
    public string? ClusterAddress { get; set; }

    /// <summary>Zero for a free one.</summary>
    public int ClusterPort { get; set; }

    /// <summary>A node that has not been heard from for this long is given up.</summary>
    public double LeaseSeconds { get; set; } = 10;

    /// <summary>In a cluster, a zone leaves memory after this long without a call.</summary>
    public double ZoneIdleSeconds { get; set; } = 2 * TimeSpan.SecondsPerHour;

    /// <summary>
    /// Marks the private service of one run: it logs only errors, leaves signals to its owner, and does not wait for
    /// the disk.
    /// </summary>
    internal bool IsEmbedded { get; init; }

    /// <summary>Keeps the page from offering changes, where they would spoil a run.</summary>
    internal bool PageOnlyShows { get; init; }

    internal IPAddress? Address
    {
        get
        {
            if (Spelling.Same(Listen, "localhost"))
                return IPAddress.Loopback;
            return IPAddress.TryParse(Listen, out var address) ? address : null;
        }
    }

    /// <exception cref="BadInputException">With every setting that is wrong. No message holds a token.</exception>
    internal void Check()
    {
        var problems = new Problems();
        void Report(string setting, string message) => problems.Add(setting, line: 0, message);

        CheckAddressAndPorts(Report);
        CheckTokens(Report);
        CheckLimits(Report);
        CheckFiles(Report);
        CheckCluster(Report);
        problems.ThrowIfAny();
    }

    private static bool IsPort(int port) => port is >= IPEndPoint.MinPort and <= IPEndPoint.MaxPort;

    private static bool IsOneAddress(string text) =>
        IPAddress.TryParse(text, out var address)
        && !address.Equals(IPAddress.Any)
        && !address.Equals(IPAddress.IPv6Any);

    private static bool IsVisibleAscii(char character) => character is > ' ' and <= '~';

    private void CheckAddressAndPorts(Action<string, string> report)
    {
        if (Address is null)
            report(nameof(Listen), $"\"{Listen}\" is not an address. Use one such as 127.0.0.1 or 0.0.0.0.");
        if (!IsPort(GrpcPort))
            report(nameof(GrpcPort), UseAPort);
        if (HttpPort is { } httpPort && !IsPort(httpPort))
            report(nameof(HttpPort), UseAPort);
        if (GrpcPort != 0 && GrpcPort == HttpPort)
            report(nameof(HttpPort), "gRPC and HTTP need a port each. Change one.");
    }

    private void CheckTokens(Action<string, string> report)
    {
        var hasToken = !string.IsNullOrEmpty(Token);
        var isOpenToOtherMachines = Address is { } address && !IPAddress.IsLoopback(address);
        if (isOpenToOtherMachines && !hasToken && !AllowAnonymous)
        {
            report(
                nameof(Listen),
                $"on {Listen} anyone who reaches this machine could control the heating. "
                    + "Set an API token in BUILDINGCONTROL_TOKEN, or pass --allow-anonymous."
            );
        }

        var hasReadToken = !string.IsNullOrEmpty(ReadToken);
        if (hasReadToken && (!hasToken || Token == ReadToken))
        {
            report(
                nameof(ReadToken),
                "a read-only token needs a different read-write token beside it. Set BUILDINGCONTROL_TOKEN."
            );
        }

        if (!$"{Token}{ReadToken}".All(IsVisibleAscii))
        {
            report(
                nameof(Token),
                "a token must fit in an HTTP header. Use ASCII letters, digits and punctuation, with no spaces."
            );
        }
    }

    private void CheckLimits(Action<string, string> report)
    {
        if (RetentionDays is not (>= 1 and <= MaxRetentionDays))
            report(nameof(RetentionDays), $"use 1 to {MaxRetentionDays} days.");
        if (MaxZones < 1)
            report(nameof(MaxZones), "use 1 or more.");
        if (SilentAfterSteps is not (>= 0 and <= MaxSilentSteps))
            report(nameof(SilentAfterSteps), $"use up to {MaxSilentSteps} steps, or 0 for no such alarm.");
        if (MaxRequestsPerSecond < 0)
            report(nameof(MaxRequestsPerSecond), "use a rate, or 0 for no limit.");
        if (MaxSimulations < 0)
            report(nameof(MaxSimulations), "use a number, or 0 for none.");
        if (SimulationIdleSeconds is not (> 0 and <= MaxIdleSeconds))
            report(nameof(SimulationIdleSeconds), "use a time above zero, of 30 days at most.");
    }

    private void CheckCluster(Action<string, string> report)
    {
        if (ClusterAddress is not null && !IsOneAddress(ClusterAddress))
        {
            report(
                nameof(ClusterAddress),
                $"\"{ClusterAddress}\" is not one IP address. Use the one that other nodes reach, such as 10.0.0.7."
            );
        }

        if (!IsPort(ClusterPort))
            report(nameof(ClusterPort), UseAPort);
        else if (ClusterPort != 0 && (ClusterPort == GrpcPort || ClusterPort == HttpPort))
            report(nameof(ClusterPort), "the nodes need a port of their own. Change it.");
        if (LeaseSeconds is not (>= MinLeaseSeconds and <= MaxLeaseSeconds))
            report(nameof(LeaseSeconds), $"use {MinLeaseSeconds} to {MaxLeaseSeconds} seconds.");
        if (ZoneIdleSeconds is not (>= 1 and <= MaxIdleSeconds))
            report(nameof(ZoneIdleSeconds), "use a time from one second to 30 days.");
    }

    private void CheckFiles(Action<string, string> report)
    {
        if (Scenarios is not null && !Directory.Exists(Scenarios))
            report(nameof(Scenarios), $"there is no folder \"{Scenarios}\".");
        if (TlsKey is not null && TlsCertificate is null)
            report(nameof(TlsCertificate), "a key needs its certificate. Name that too.");
    }
}
