using BuildingControl.V1;

namespace BuildingControl.Server.Conditions;

/// <summary>
/// Judges by the server's clock whether a zone has stopped reporting. Nothing that it finds reaches the control code.
/// </summary>
internal sealed class Silence(ServerOptions options, TimeProvider time)
{
    public const string Explanation =
        "The zone has stopped sending steps, so nothing controls it from here: check its controller, the network "
        + "between them, and whether its steps are being refused.";

    public const string CircuitExplanation =
        "The circuit has stopped sending steps, so nothing controls its zones from here: check its controller, the "
        + "network between them, and whether its steps are being refused.";

    private readonly long _startedUnixSeconds = time.GetUtcNow().ToUnixTimeSeconds();

    public long NowUnixSeconds => time.GetUtcNow().ToUnixTimeSeconds();

    public static Alarm ToAlarm(long sinceUnixSeconds, string explanation = Explanation) =>
        new()
        {
            Warning = Warning.Silent,
            StartTime = StepMessages.ToTimestamp(sinceUnixSeconds),
            Explanation = explanation,
        };

    /// <summary>
    /// Since when a zone is silent, or null if it is not. One that has never reported has not stopped. Where an older
    /// release stored the last step, the service's start stands in for its receipt.
    /// </summary>
    public long? SinceUnixSeconds(in ZoneSummary zone, long nowUnixSeconds) =>
        zone is { Last: { } last, Limits: { } limits }
            ? Between(last.ReceivedUnixSeconds ?? _startedUnixSeconds, nowUnixSeconds, limits.StepSeconds)
            : null;

    /// <summary>When the pause between two times became too long, or null if it did not.</summary>
    public long? Between(long receivedUnixSeconds, long laterUnixSeconds, int stepSeconds)
    {
        if (options.SilentAfterSteps == 0)
            return null;

        var overdueUnixSeconds = receivedUnixSeconds + (long)(options.SilentAfterSteps * stepSeconds);
        return laterUnixSeconds > overdueUnixSeconds ? overdueUnixSeconds : null;
    }
}
