using System.Net;
using BuildingControl.Cluster.Membership;

namespace BuildingControl.Cluster.Tests.Membership;

public class MemberTableTests
{
    private static readonly DateTime Noon = new(2027, 1, 4, 12, 0, 0, DateTimeKind.Utc);

    [Fact]
    public async Task A_change_needs_the_latest_version_and_comes_back_whole()
    {
        await using var database = await TestDatabases.OpenNewAsync();
        var table = new MemberTable(database);
        var empty = await table.ReadAll();
        var node = Node(1);
        Assert.Empty(empty.Members);

        Assert.True(await table.InsertRow(node, empty.Version.Next()));
        Assert.False(await table.InsertRow(Node(2), empty.Version.Next()));
        var joined = await table.ReadRow(node.SiloAddress);
        Assert.False(await table.InsertRow(node, joined.Version.Next()));

        var etag = Assert.Single(joined.Members).Item2;
        node.Status = SiloStatus.Dead;
        node.SuspectTimes = [Tuple.Create(Node(2).SiloAddress, Noon.AddSeconds(1))];
        Assert.False(await table.UpdateRow(node, etag, empty.Version.Next()));
        Assert.True(await table.UpdateRow(node, etag, joined.Version.Next()));
        var dead = await table.ReadAll();
        Assert.False(await table.UpdateRow(node, etag, dead.Version.Next()));

        Assert.Equal(2, (await table.ReadAll()).Version.Version);
        Assert.Equal(node.ToFullString(), Assert.Single(dead.Members).Item1.ToFullString());
    }

    [Fact]
    public async Task Of_nodes_that_join_at_once_one_gets_each_version()
    {
        await using var database = await TestDatabases.OpenNewAsync();
        var table = new MemberTable(database);
        var next = (await table.ReadAll()).Version.Next();

        var joins = await Task.WhenAll(Enumerable.Range(1, 8).Select(n => table.InsertRow(Node(n), next)));

        Assert.Single(joins, hasJoined => hasJoined);
        Assert.Single((await table.ReadAll()).Members);
    }

    [Fact]
    public async Task A_sign_of_life_changes_no_version_and_revives_nobody_and_only_the_long_dead_are_removed()
    {
        await using var database = await TestDatabases.OpenNewAsync();
        var table = new MemberTable(database);
        MembershipEntry[] nodes = [Node(1), Node(2, SiloStatus.Dead), Node(3, SiloStatus.Dead), Node(4)];
        nodes[2].SuspectTimes = [Tuple.Create(nodes[0].SiloAddress, Noon.AddHours(2))];
        foreach (var node in nodes)
            await table.InsertRow(node, (await table.ReadAll()).Version.Next());

        Assert.True(await table.RenewAsync(nodes[0].SiloAddress, Noon.AddHours(3)));
        Assert.False(await table.RenewAsync(nodes[1].SiloAddress, Noon.AddHours(3)));
        await table.CleanupDefunctSiloEntries(Noon.AddHours(1));

        var left = await table.ReadAll();
        Assert.Equal(nodes.Length, left.Version.Version);
        Assert.Equal(["node1", "node3", "node4"], left.Members.Select(row => row.Item1.SiloName).Order());
        Assert.Equal(Noon.AddHours(3), left.TryGet(nodes[0].SiloAddress)!.Item1.IAmAliveTime);
    }

    [Fact]
    public void A_node_on_loopback_does_not_join_one_on_another_machine()
    {
        var local = new IPEndPoint(IPAddress.Loopback, 1);
        var neighbour = Node(2);
        neighbour.HostName = Dns.GetHostName();
        new NodeAddress(local, local).CheckAgainst([neighbour]);

        var error = Assert.ThrowsAny<Exception>(() => new NodeAddress(local, local).CheckAgainst([Node(2)]));

        Assert.Contains("--cluster-address", error.Message, StringComparison.Ordinal);
    }

    private static MembershipEntry Node(int number, SiloStatus status = SiloStatus.Active) =>
        new()
        {
            SiloAddress = SiloAddress.New(IPAddress.Loopback, port: number, generation: 5),
            Status = status,
            HostName = "elsewhere",
            SiloName = $"node{number}",
            StartTime = Noon.AddHours(-1),
            IAmAliveTime = Noon,
        };
}
