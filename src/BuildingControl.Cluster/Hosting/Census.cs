namespace BuildingControl.Cluster.Hosting;

/// <summary>
/// Counts all zones of the cluster now and then, for the metrics. The first node also logs those that go silent, and
/// purges what a node that died has left of deleted ones.
/// </summary>
internal sealed class Census(ZoneCatalog catalog, ZoneEnvironment environment, Func<bool> isFirstNode)
{
    /// <summary>The pause after a count is so many times as long, so a large cluster counts less often.</summary>
    private const int PauseToCountRatio = 50;

    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    private readonly SilenceLog _silence = new();

    public ConditionTally Latest { get; private set; } = new();

    /// <summary>Runs until it is cancelled.</summary>
    public async Task KeepAsync(CancellationToken stopping)
    {
        var pause = SilenceWatch.Period;
        while (true)
        {
            await Task.Delay(pause, stopping);
            try
            {
                var started = Stopwatch.GetTimestamp();
                await CountAsync().WaitAsync(stopping);
                var fairPause = Stopwatch.GetElapsedTime(started) * PauseToCountRatio;
                pause = TimeSpan.FromTicks(Math.Clamp(fairPause.Ticks, SilenceWatch.Period.Ticks, LongestPause.Ticks));
                if (isFirstNode())
                    await PurgeAsync().WaitAsync(stopping);
            }
            catch (StoreException)
            {
                // The last count stands, and the log has the outage already.
            }
        }
    }

    public async Task CountAsync()
    {
        var zones = await catalog.SurveyAsync();
        var now = environment.Silence.NowUnixSeconds;
        var tally = new ConditionTally();
        List<Sighting> sightings = [];
        foreach (var (id, circuitId, summary) in zones)
        {
            var isSilent = environment.Silence.SinceUnixSeconds(summary, now) is not null;
            tally.Add(summary, isSilent);
            sightings.Add(new Sighting(id, circuitId, isSilent));
        }

        _silence.Take(sightings, isFirstNode() ? environment.Log : null);
        Latest = tally;
    }

    private async Task PurgeAsync()
    {
        foreach (var deleted in await catalog.ListDeletedAsync())
            await environment.Store!.PurgeAsync(deleted.Key);
    }
}
