using Microsoft.Extensions.Hosting;

namespace BuildingControl.Server.Zones;

/// <summary>
/// No call marks the moment at which a zone goes silent, so this looks now and then, to log it and to wake those who
/// watch the zone. Statuses, lists and metrics ask the clock themselves.
/// </summary>
internal sealed class SilenceWatch(ZoneRegistry zones, TimeProvider time) : BackgroundService
{
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    private readonly PeriodicTimer _timer = new(Period, time);
    private readonly SilenceLog _log = new();
    private HashSet<HostedZone> _silent = [];

    public override void Dispose()
    {
        _timer.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (await _timer.WaitForNextTickAsync(stoppingToken))
            await LookAsync(stoppingToken);
    }

    private async Task LookAsync(CancellationToken stopping)
    {
        var survey = zones.Survey();
        var sightings = survey.Select(seen => new Sighting(seen.Zone.Id, seen.Zone.CircuitId, seen.IsSilent));
        _log.Take(sightings, zones.Environment.Log);

        // A zone that has been deleted or damaged meanwhile has nobody to wake.
        HashSet<HostedZone> silent = [.. survey.Where(seen => seen.IsSilent).Select(seen => seen.Zone)];
        foreach (var zone in silent.Where(zone => !_silent.Contains(zone)))
            await zone.WakeWatchersAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        _silent = silent;
    }
}
