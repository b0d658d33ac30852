using System.Diagnostics;
using BuildingControl.Api.Calls;
using Grpc.Core;

namespace BuildingControl.Cluster.Routing;

/// <summary>
/// A node's way to the grains. It is open while the database has confirmed, within the lease, that the node is a
/// member. While it is shut, calls fail at once. Thread-safe.
/// </summary>
internal sealed class ClusterLink(TimeSpan lease)
{
    public const string Joining = "The node is joining the cluster. Try again shortly, or try another node.";

    private volatile State _state = new(Grains: null, ConfirmedTimestamp: 0, Joining);

    /// <summary>Why the link is shut, or null if it is open.</summary>
    public string? Fault => FaultOf(_state);

    /// <exception cref="RpcException">The link is shut.</exception>
    public IGrainFactory Grains
    {
        get
        {
            var state = _state;
            return FaultOf(state) is { } fault ? throw Refusal.Of(StatusCode.Unavailable, fault) : state.Grains!;
        }
    }

    /// <summary>The lease counts from when the database was asked, since its answer may have lain unread.</summary>
    public void Open(IGrainFactory grains, long askedTimestamp) =>
        _state = new State(grains, askedTimestamp, Fault: null);

    public void Shut(string fault) => _state = new State(Grains: null, ConfirmedTimestamp: 0, fault);

    /// <exception cref="RpcException">The link is shut.</exception>
    public void ThrowIfShut() => _ = Grains;

    private string? FaultOf(State state) =>
        state.Fault ?? (Stopwatch.GetElapsedTime(state.ConfirmedTimestamp) > lease ? Joining : null);

    private sealed record State(IGrainFactory? Grains, long ConfirmedTimestamp, string? Fault);
}
