using BuildingControl.Cluster.Grains;
using BuildingControl.V1;
using Grpc.Core;

namespace BuildingControl.Cluster.Routing;

/// <summary>
/// Streams a zone now and after each change. It asks the grain again and again, and leaves nothing with it, so it
/// goes on when the zone moves to another node or into a circuit.
/// </summary>
internal sealed class ZoneWatch(Router router, string id, IServerStreamWriter<Zone> stream)
{
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromMilliseconds(500);

    private readonly Call _read = UnitMethods.GetZone.With(new GetZoneRequest { ZoneId = id });
    private Zone? _shown;

    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            stopping.ThrowIfCancellationRequested();
            try
            {
                var (reply, key) = await router.ToZoneAsync(id, _read, stopping).WaitAsync(stopping);
                await ShowAsync(reply.Read<Zone>(), stopping);
                await WaitForChangeAsync(key, reply.Revisions, stopping);
            }
            catch (RpcException e) when (e.StatusCode == StatusCode.Unavailable && router.Link.Fault is null)
            {
                // The zone's node is lost, and this one is well.
                await Task.Delay(PauseAfterFault, stopping);
            }
        }
    }

    private async Task ShowAsync(Zone zone, CancellationToken stopping)
    {
        if (zone.Equals(_shown))
            return;

        await stream.WriteAsync(zone, stopping);
        _shown = zone;
    }

    /// <summary>Whatever goes wrong here shows in the next read.</summary>
    private async Task WaitForChangeAsync(string key, long revisions, CancellationToken stopping)
    {
        var changed = router.Link.Grains.GetGrain<IUnitGrain>(key).WaitForChangeAsync(revisions);
        await changed.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
