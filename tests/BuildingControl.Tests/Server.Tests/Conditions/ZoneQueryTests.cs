using System.Text.RegularExpressions;
using BuildingControl.V1;
using Grpc.Core;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.Server.Tests.Conditions;

public class ZoneQueryTests
{
    [Fact]
    public async Task The_worst_come_first_and_each_filter_passes_its_own()
    {
        await using var test = await WithEveryConditionAsync();
        string[] Ids(ListZonesRequest request) => [.. test.Zones.ListZones(request).Zones.Select(zone => zone.ZoneId)];

        var worstFirst = test.Zones.ListZones(new() { Order = ZoneOrder.Condition });
        Assert.Equal(
            [
                ("icy", Condition.Freezing),
                ("blind", Condition.Alarm),
                ("quiet", Condition.Alarm),
                ("colder", Condition.Cold),
                ("cold", Condition.Cold),
                ("loose", Condition.Degraded),
                ("hot", Condition.Warm),
                ("new", Condition.NoSteps),
                ("fine", Condition.Good),
            ],
            worstFirst.Zones.Select(zone => (zone.ZoneId, zone.Status.Condition))
        );
        Assert.Equal(["blind", "icy", "quiet"], Ids(new() { Filter = ZoneFilter.Alarm }));
        Assert.Equal(["quiet"], Ids(new() { Filter = ZoneFilter.Silent }));
        Assert.Equal(["cold", "colder", "icy"], Ids(new() { Filter = ZoneFilter.Cold }));
        Assert.Equal(["fine"], Ids(new() { Filter = ZoneFilter.Overridden }));
        Assert.Equal(["cold", "colder"], Ids(new() { Search = "OLD", Filter = ZoneFilter.Attention }));
        Assert.Equal(["fine"], Ids(new() { Search = "küche" }));

        var counts = worstFirst.Counts;
        Assert.Equal(
            (9, 6, 3, 1, 3, 1, 0),
            (counts.All, counts.Attention, counts.Alarm, counts.Silent, counts.Cold, counts.Overridden, counts.Unread)
        );
        await test.AssertMetricAsync("""conditions\{.*condition="cold"\} 2""");

        await test.RestartAsync();
        Assert.Equal(worstFirst, test.Zones.ListZones(new() { Order = ZoneOrder.Condition }));
    }

    [Fact]
    public async Task The_pages_of_every_order_add_up_to_a_plain_sort()
    {
        await using var test = await StartAsync();
        var random = new Random(16);
        for (var i = 0; i < 40; i++)
        {
            var settings = new Zone
            {
                DisplayName = random.GetItems(["", "Hall 5", "hall 05", "Hall 30", "Ädj: 2", "Zimmer"], length: 1)[0],
                Controller = random.GetItems(["timer", "steady"], length: 1)[0],
                SetpointC = random.Next(19, 22),
            };
            test.Create($"z{i}", settings);
            test.Time.Advance(TimeSpan.FromSeconds(random.Next(2)));
            if (i % 7 > 0)
                test.Zones.Step(Reading($"z{i}", zoneC: random.Next(180, 190) / 10.0));
        }

        var all = test.Zones.ListZones(new()).Zones;
        Assert.Equal(all.OrderBy(zone => zone.ZoneId, StringComparer.Ordinal), all);
        Dictionary<ZoneOrder, Func<Zone, IComparable?>> keys = new()
        {
            [ZoneOrder.Unspecified] = _ => 0,
            [ZoneOrder.Name] = _ => 0,
            [ZoneOrder.Temperature] = zone => zone.Status.LastStep?.Measurement.ZoneTemperatureC,
            [ZoneOrder.Margin] = zone =>
                zone.Status.LastStep?.Measurement.ZoneTemperatureC - zone.Status.LastStep?.LowerLimitC,
            [ZoneOrder.Mode] = zone => zone.Status.LastStep?.Answer.Mode,
            [ZoneOrder.LastStep] = zone => zone.Status.LastReceiveTime?.Seconds,
        };
        var byName = all.OrderBy(zone => Padded(NameOf(zone)), StringComparer.Ordinal)
            .ThenBy(zone => Padded(zone.ZoneId), StringComparer.Ordinal)
            .ToList();
        foreach (var (order, key) in keys)
        {
            IList<Zone> inOrderOfTies = order == ZoneOrder.Unspecified ? all : byName;
            var sorted = inOrderOfTies.Where(zone => key(zone) is not null).OrderBy(key).ToList();
            var without = inOrderOfTies.Except(sorted).ToList();
            Assert.Equal([.. sorted, .. without], AllPages(test, new() { Order = order }));

            sorted.Reverse();
            without.Reverse();
            Assert.Equal([.. sorted, .. without], AllPages(test, new() { Order = order, Reverse = true }));
        }
    }

    [Fact]
    public async Task A_search_finds_its_words_in_any_order_and_case_in_the_id_and_the_name()
    {
        await using var test = await StartAsync();
        test.Create("east-a", new() { DisplayName = "Bath 5" });
        test.Create("east-b", new() { DisplayName = "Bath 15" });
        test.Create("west-a", new() { DisplayName = "Große Küche 105, Bathroom 005" });
        string[] Found(string search) =>
            [.. test.Zones.ListZones(new() { Search = search }).Zones.Select(zone => zone.ZoneId)];

        Assert.Equal(["east-a", "west-a"], Found(" 5\tBATH "));
        Assert.Equal(["east-a", "east-b"], Found("bath EAST"));
        Assert.Equal(["west-a"], Found("KÜCHE groß"));
        Assert.Equal(["east-a", "east-b", "west-a"], Found("5"));
        Assert.Empty(Found("küche east"));
    }

    [Fact]
    public async Task A_token_of_another_order_and_an_unknown_filter_are_refused()
    {
        await using var test = await StartAsync();
        test.Create("a");
        test.Create("b");
        string[] Fields(ListZonesRequest request) =>
            Refused(StatusCode.InvalidArgument, () => test.Zones.ListZones(request));

        var token = test.Zones.ListZones(new() { PageSize = 1, Order = ZoneOrder.Name }).NextPageToken;
        Assert.Equal(["page_token"], Fields(new() { PageToken = token, Order = ZoneOrder.Mode }));
        Assert.Equal(["filter", "order"], Fields(new() { Filter = (ZoneFilter)99, Order = (ZoneOrder)99 }));
    }

    private static string NameOf(Zone zone) => zone.DisplayName.Length > 0 ? zone.DisplayName : zone.ZoneId;

    /// <summary>With every number as wide as the others, the ordinal order is the natural one.</summary>
    private static string Padded(string name) =>
        Regex.Replace(name.ToUpperInvariant(), "[0-9]+", number => number.Value.PadLeft(totalWidth: 9, '0'));

    private static List<Zone> AllPages(TestServer test, ListZonesRequest request)
    {
        List<Zone> zones = [];
        request.PageSize = 7;
        do
        {
            var page = test.Zones.ListZones(request);
            zones.AddRange(page.Zones);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
        return zones;
    }

    private static async Task<TestServer> WithEveryConditionAsync()
    {
        var test = await StartAsync();
        StepRequest Created(string id, double zoneC)
        {
            test.Create(id, new() { DisplayName = id == "fine" ? "KÜCHE" : "" });
            return Reading(id, zoneC);
        }

        test.Zones.Step(Created("quiet", 21));
        test.Time.Advance(TimeSpan.FromHours(1));
        test.Create("new");
        foreach (var (id, zoneC) in new[] { ("icy", 4), ("cold", 19), ("colder", 17), ("hot", 25), ("fine", 20.2) })
            test.Zones.Step(Created(id, zoneC));

        var blind = Created("blind", 21);
        blind.Measurement.ZoneSensorLost = true;
        test.Zones.Step(blind);
        var loose = Created("loose", 21);
        loose.Measurement.OutletTemperatureC = -127;
        test.Zones.Step(loose);
        ManualOverride manual = new()
        {
            WaterFlowKgPerS = 0,
            InletTemperatureC = 30,
            ExpireTime = Reading("", 0, n: 12).Time,
        };
        test.Zones.SetOverride(new() { ZoneId = "fine", ManualOverride = manual });
        return test;
    }
}
