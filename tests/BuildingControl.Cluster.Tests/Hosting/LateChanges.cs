using BuildingControl.V1;
using Grpc.Core;

namespace BuildingControl.Cluster.Tests.Hosting;

/// <summary>Changes that lie unread at a paused node, while later ones overtake them.</summary>
internal sealed class LateChanges(ChannelBase channel)
{
    /// <summary>So many that each node is all but sure to hold one.</summary>
    private const int ZoneCount = 30;

    private readonly ZoneService.ZoneServiceClient _client = new(channel);
    private readonly string[] _ids = [.. Enumerable.Range(0, ZoneCount).Select(n => $"renamed{n}")];

    public async Task CreateZonesAsync()
    {
        foreach (var id in _ids)
            await _client.CreateZoneAsync(new() { ZoneId = id });
    }

    /// <summary>Returns when each change has been made, or has failed.</summary>
    public async Task TryRenameAsync(string name) =>
        await ((Task)Task.WhenAll(_ids.Select(id => RenameAsync(id, name)))).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );

    public async Task RenameAsync(string name)
    {
        foreach (var id in _ids)
            await Eventually.HoldsAsync(() => RenameAsync(id, name));
    }

    public Task AssertNamedAsync(string name) =>
        Eventually.HoldsAsync(() =>
            Assert.All(_ids, id => Assert.Equal(name, _client.GetZone(new() { ZoneId = id }).DisplayName))
        );

    private Task<Zone> RenameAsync(string id, string name) =>
        _client
            .UpdateZoneAsync(
                new()
                {
                    ZoneId = id,
                    Zone = new() { DisplayName = name },
                }
            )
            .ResponseAsync;
}
