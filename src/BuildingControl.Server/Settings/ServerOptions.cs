using System.Net;
using BuildingControl.Input;

namespace BuildingControl.Server.Settings;

/// <summary>The service's settings: the section <c>BuildingControl</c> of its configuration.</summary>
internal sealed class ServerOptions
{
    public const string Section = "BuildingControl";
    public const int DefaultGrpcPort = 50051;
    public const int DefaultHttpPort = 8080;
    public const int MaxMessageBytes = 4 * 1024 * 1024;

    public string Listen { get; set; } = "127.0.0.1";

    public int GrpcPort { get; set; } = DefaultGrpcPort;

    /// <summary>Null for no HTTP port, and with it no JSON, metrics or page.</summary>
    public int? HttpPort { get; set; } = DefaultHttpPort;

    /// <summary>Null keeps the zones in memory, with no history.</summary>
    public string? Data { get; set; } = "data";

    public double RetentionDays { get; set; } = 400;

    public int MaxZones { get; set; } = 20_000;

    /// <summary>For each client address. Zero for no limit.</summary>
    public int MaxRequestsPerSecond { get; set; } = 20_000;

    public string? Token { get; set; }

    public string? ReadToken { get; set; }

    public bool AllowAnonymous { get; set; }

    /// <summary>Host names, separated by commas, under which a service without a token may be called, besides localhost and addresses.</summary>
    public string? AllowedHosts { get; set; }

    public string? TlsCertificate { get; set; }

    public string? TlsKey { get; set; }

    public string? TlsPassword { get; set; }

    public bool JsonLogs { get; set; }

    public string? Scenarios { get; set; }

    public string? EnergyPlus { get; set; }

    public int MaxSimulations { get; set; } = 4;

    public double SimulationIdleSeconds { get; set; } = 600;

    /// <summary>Marks the private service of one run: it logs only errors, leaves signals to its owner, and does not wait for the disk.</summary>
    internal bool IsEmbedded { get; init; }

    internal IPAddress? Address =>
        Spelling.Same(Listen, "localhost") ? IPAddress.Loopback
        : IPAddress.TryParse(Listen, out var address) ? address
        : null;

    /// <exception cref="BadInputException">With every setting that is wrong. No message holds a token.</exception>
    internal void Check()
    {
        var problems = new Problems();
        void Require(bool holds, string setting, string message)
        {
            if (!holds)
                problems.Add(setting, 0, message);
        }

        Require(
            Address is not null,
            nameof(Listen),
            $"\"{Listen}\" is not an address. Use one such as 127.0.0.1 or 0.0.0.0."
        );
        Require(GrpcPort is >= 0 and <= 65535, nameof(GrpcPort), "use a port from 1 to 65535, or 0 for a free one.");
        Require(
            HttpPort is null or (>= 0 and <= 65535),
            nameof(HttpPort),
            "use a port from 1 to 65535, or 0 for a free one."
        );
        Require(GrpcPort == 0 || GrpcPort != HttpPort, nameof(HttpPort), "gRPC and HTTP need a port each. Change one.");
        Require(
            Address is null || IPAddress.IsLoopback(Address) || !string.IsNullOrEmpty(Token) || AllowAnonymous,
            nameof(Listen),
            $"on {Listen} anyone who reaches this machine could control the heating. Set an API token in BUILDINGCONTROL_TOKEN, or pass --allow-anonymous."
        );
        Require(
            string.IsNullOrEmpty(ReadToken) || (!string.IsNullOrEmpty(Token) && Token != ReadToken),
            nameof(ReadToken),
            "a read-only token needs a different read-write token beside it. Set BUILDINGCONTROL_TOKEN."
        );
        Require(
            $"{Token}{ReadToken}".All(c => c is > ' ' and <= '~'),
            nameof(Token),
            "a token must fit in an HTTP header. Use ASCII letters, digits and punctuation, with no spaces."
        );
        Require(RetentionDays is >= 1 and <= 36500, nameof(RetentionDays), "use 1 to 36500 days.");
        Require(MaxZones >= 1, nameof(MaxZones), "use 1 or more.");
        Require(MaxRequestsPerSecond >= 0, nameof(MaxRequestsPerSecond), "use a rate, or 0 for no limit.");
        Require(MaxSimulations >= 0, nameof(MaxSimulations), "use a number, or 0 for none.");
        Require(
            SimulationIdleSeconds is > 0 and <= 30 * 86400,
            nameof(SimulationIdleSeconds),
            "use a time above zero, of 30 days at most."
        );
        Require(
            Scenarios is null || Directory.Exists(Scenarios),
            nameof(Scenarios),
            $"there is no folder \"{Scenarios}\"."
        );
        Require(
            TlsCertificate is not null || TlsKey is null,
            nameof(TlsCertificate),
            "a key needs its certificate. Name that too."
        );
        problems.ThrowIfAny();
    }
}
