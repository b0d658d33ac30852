using BuildingControl.V1;

namespace BuildingControl.Server.Zones;

/// <summary>A zone as one look at all of them has found it.</summary>
internal readonly record struct Sighting(string ZoneId, string? CircuitId, bool IsSilent);

/// <summary>
/// Logs who has gone silent, and who is back. A circuit's zones do so together, so that is one alarm.
/// </summary>
internal sealed class SilenceLog
{
    private HashSet<Sender> _silent = [];

    /// <summary>Takes a look at all zones. Without a log, it only remembers what it has seen.</summary>
    public void Take(IEnumerable<Sighting> zones, ILogger? log)
    {
        HashSet<Sender> silent = [];
        HashSet<Sender> back = [];
        foreach (var zone in zones)
        {
            var sender = new Sender(zone.CircuitId ?? zone.ZoneId, IsCircuit: zone.CircuitId is not null);
            if (zone.IsSilent)
                silent.Add(sender);
            else if (_silent.Contains(sender))
                back.Add(sender);
        }

        if (log is not null)
            Write(log, raised: silent.Except(_silent), cleared: back.Except(silent));
        _silent = silent;
    }

    private static void Write(ILogger log, IEnumerable<Sender> raised, IEnumerable<Sender> cleared)
    {
        foreach (var (id, isCircuit) in cleared)
        {
            if (isCircuit)
                log.CircuitAlarmCleared(id, Warning.Silent);
            else
                log.AlarmCleared(id, Warning.Silent);
        }

        foreach (var (id, isCircuit) in raised)
        {
            if (isCircuit)
                log.CircuitAlarmRaised(id, Warning.Silent, Silence.CircuitExplanation);
            else
                log.AlarmRaised(id, Warning.Silent, Silence.Explanation);
        }
    }

    private readonly record struct Sender(string Id, bool IsCircuit);
}
