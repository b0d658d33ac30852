namespace BuildingControl.Server.Logging;

/// <summary>
/// Everything that the zone service logs. Nothing is logged for a step that goes well. Event 7 is the simulations'.
/// </summary>
internal static partial class ServerLog
{
    [LoggerMessage(
        1,
        LogLevel.Information,
        "Serving gRPC on {GrpcUrl}, and JSON and the page on {HttpUrl}, with {ZoneCount} zones in {DataFolder}"
    )]
    public static partial void Started(this ILogger log, Uri grpcUrl, Uri? httpUrl, int zoneCount, string dataFolder);

    [LoggerMessage(2, LogLevel.Information, "Zone {ZoneId} was created")]
    public static partial void ZoneCreated(this ILogger log, string zoneId);

    [LoggerMessage(3, LogLevel.Information, "Zone {ZoneId} was deleted")]
    public static partial void ZoneDeleted(this ILogger log, string zoneId);

    [LoggerMessage(4, LogLevel.Information, "Zone {ZoneId} is now in {Mode} mode. {Explanation}")]
    public static partial void ModeChanged(this ILogger log, string zoneId, V1.Mode mode, string explanation);

    [LoggerMessage(
        5,
        LogLevel.Warning,
        "Zone {ZoneId} has dropped the time of its last step, which the steps after it contradict"
    )]
    public static partial void WildTimeDropped(this ILogger log, string zoneId);

    [LoggerMessage(6, LogLevel.Error, "Zone {ZoneId}: {Fault}")]
    public static partial void StoreFailed(this ILogger log, string zoneId, string fault);

    [LoggerMessage(8, LogLevel.Warning, "Zone {ZoneId} has raised the alarm {Alarm}. {Explanation}")]
    public static partial void AlarmRaised(this ILogger log, string zoneId, V1.Warning alarm, string explanation);

    [LoggerMessage(9, LogLevel.Information, "Zone {ZoneId} has cleared the alarm {Alarm}")]
    public static partial void AlarmCleared(this ILogger log, string zoneId, V1.Warning alarm);

    [LoggerMessage(10, LogLevel.Information, "Circuit {CircuitId} was created")]
    public static partial void CircuitCreated(this ILogger log, string circuitId);

    [LoggerMessage(11, LogLevel.Information, "Circuit {CircuitId} was deleted")]
    public static partial void CircuitDeleted(this ILogger log, string circuitId);

    [LoggerMessage(12, LogLevel.Error, "Circuit {CircuitId}: {Fault}")]
    public static partial void CircuitStoreFailed(this ILogger log, string circuitId, string fault);

    [LoggerMessage(13, LogLevel.Warning, "Zone {ZoneId} goes on without a value: {LeftOut}")]
    public static partial void ValuesLeftOut(this ILogger log, string zoneId, string leftOut);

    [LoggerMessage(14, LogLevel.Information, "The renewed TLS certificate is in use. It holds until {NotAfter:u}")]
    public static partial void CertificateRenewed(this ILogger log, DateTime notAfter);

    [LoggerMessage(15, LogLevel.Warning, "The TLS certificate's files have changed, but the old one stays: {Fault}")]
    public static partial void CertificateKept(this ILogger log, string fault);

    [LoggerMessage(16, LogLevel.Warning, "A PostgreSQL connection string is set, but is used only with --cluster")]
    public static partial void PostgresUnused(this ILogger log);

    [LoggerMessage(17, LogLevel.Warning, "Zone {ZoneId} misses signals that used to come: {Signals}")]
    public static partial void SignalsMissing(this ILogger log, string zoneId, string signals);

    [LoggerMessage(18, LogLevel.Warning, "Circuit {CircuitId} has raised the alarm {Alarm}. {Explanation}")]
    public static partial void CircuitAlarmRaised(
        this ILogger log,
        string circuitId,
        V1.Warning alarm,
        string explanation
    );

    [LoggerMessage(19, LogLevel.Information, "Circuit {CircuitId} has cleared the alarm {Alarm}")]
    public static partial void CircuitAlarmCleared(this ILogger log, string circuitId, V1.Warning alarm);
}
