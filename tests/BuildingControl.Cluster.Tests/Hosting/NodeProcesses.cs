using System.Collections.Concurrent;
using Grpc.Net.Client;

namespace BuildingControl.Cluster.Tests.Hosting;

/// <summary>Three nodes as real processes, and a client's connections to them.</summary>
internal sealed class NodeProcesses(string database, string leaseSeconds) : IDisposable
{
    public const int Count = 3;

    private readonly (ToolProcess Process, GrpcChannel Channel)[] _nodes = new (ToolProcess, GrpcChannel)[Count];
    private readonly ConcurrentQueue<(ToolProcess Process, GrpcChannel Channel)> _everStarted = [];

    public IEnumerable<string> Logs => _everStarted.Select(node => node.Process.Text);

    public ToolProcess this[int node] => _nodes[node].Process;

    /// <summary>Until a node has been started again, it leads to where the last one was.</summary>
    public GrpcChannel ChannelTo(int node) => _nodes[node].Channel;

    public Task StartAllAsync() => Task.WhenAll(Enumerable.Range(0, Count).Select(StartAsync));

    public async Task StartAsync(int node)
    {
        var (process, url, _) = await ToolProcess.ServeNodeAsync(
            database,
            ("BUILDINGCONTROL_LEASE_SECONDS", leaseSeconds)
        );
        _nodes[node] = (process, GrpcChannel.ForAddress(url));
        _everStarted.Enqueue(_nodes[node]);
    }

    public void Dispose()
    {
        foreach (var (process, channel) in _everStarted)
        {
            TestContext.Current.TestOutputHelper?.WriteLine(process.Text);
            channel.Dispose();
            process.Dispose();
        }
    }
}
