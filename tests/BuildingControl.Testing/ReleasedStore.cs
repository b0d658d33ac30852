using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BuildingControl.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Testing;

/// <summary>
/// What a release answered to GET requests just before it left a fixture's store: 4601ac9 for v6, caaaaa9 for v7, and
/// the first with tagged state for v8. Each zone has some 100 steps after its last snapshot, which today's code may
/// decide differently:
/// <list type="bullet">
/// <item><c>frozen</c> is held far below its frost limit by an override, which in v8 ignores the limits.</item>
/// <item><c>stuck</c> has a thermostat that follows a stuck sensor.</item>
/// <item><c>meter</c> has a heat meter stuck at -200 W, and an unnamed emitter that gets over 45 °C.</item>
/// <item><c>priced</c> has an MPC, neighbours, and prices at every fourth step.</item>
/// <item>
/// From v7 on, <c>up</c> and <c>down</c> share a circuit with such prices and emitters, and a stuck sensor.
/// </item>
/// </list>
/// </summary>
internal sealed class ReleasedStore
{
    private const int StepsAfterUpgrade = 8;

    /// <summary>A sum that is worked out anew may differ in its last bits.</summary>
    private const double RoundingShare = 1e-12;

    private static readonly Warning[] AlarmsOfTheReleases = [Warning.StuckSensor, Warning.NoHeat, Warning.Frost];

    private readonly Dictionary<string, string> _answers;
    private readonly List<Zone> _zones;
    private readonly List<Circuit> _circuits;

    private ReleasedStore(string release)
    {
        using var file = File.OpenRead(Repository.PathOf($"tests/Fixtures/{release}/answers.json.gz"));
        using var json = new GZipStream(file, CompressionMode.Decompress);
        _answers = JsonNode.Parse(json)!.AsObject().ToDictionary(pair => pair.Key, pair => pair.Value!.ToJsonString());
        _zones = [.. PathsLike("^/v1/zones/[^/]+$").Select(Then<Zone>)];
        _circuits = [.. PathsLike("^/v1/circuits/").Select(Then<Circuit>)];
        Assert.NotEmpty(_zones);
    }

    /// <summary>Takes a server that has just opened the store through a snapshot, further steps and restarts.</summary>
    public static async Task AssertUpgradesAsync(TestServer test, string release)
    {
        var store = new ReleasedStore(release);
        await store.AssertUnchangedAsync(test);

        // Any change of the settings writes a snapshot.
        var renamed = new Zone { DisplayName = "Upgraded" };
        foreach (var zone in store._zones)
            test.Zones.UpdateZone(new() { ZoneId = zone.ZoneId, Zone = renamed });
        await test.RestartAsync();
        await store.AssertUnchangedAsync(test);

        for (var n = 1; n <= StepsAfterUpgrade; n++)
            store.StepAll(test, n);
        await test.RestartAsync();
        store.AssertGoneOn(test);
    }

    /// <summary>A copy without what is never stored: the texts for people, and until when an answer is valid.</summary>
    public static T WithoutExplanations<T>(T message)
        where T : IMessage<T>
    {
        var copy = message.Clone();
        ClearExplanations(copy);
        return copy;
    }

    private static void ClearExplanations(IMessage message)
    {
        foreach (var field in message.Descriptor.Fields.InDeclarationOrder())
        {
            var value = field.Accessor.GetValue(message);
            if (field.Name is "explanation" or "valid_until")
                field.Accessor.Clear(message);
            else if (value is IMessage part)
                ClearExplanations(part);
            else if (value is IEnumerable<IMessage> parts)
                parts.ToList().ForEach(ClearExplanations);
        }
    }

    private static T Parse<T>(string json)
        where T : IMessage<T>, new() => WithoutExplanations(JsonParser.Default.Parse<T>(json));

    private static Timestamp TimeAfter(Zone zone, int steps) =>
        new() { Seconds = zone.Status.LastStep.Time.Seconds + (steps * zone.StepSeconds) };

    private IEnumerable<string> PathsLike(string pattern) => _answers.Keys.Where(path => Regex.IsMatch(path, pattern));

    private T Then<T>(string path)
        where T : IMessage<T>, new() => Parse<T>(_answers[path]);

    private List<StepRecord> HistoryOf(Zone zone) =>
        [.. Then<ListHistoryResponse>(PathsLike($"/{zone.ZoneId}/history").Single()).Steps];

    private async Task AssertUnchangedAsync(TestServer test)
    {
        await AssertAnswersAsync<ListHistoryResponse>(test, "/history");
        await AssertKpisAsync(test);
        await AssertAnswersAsync<ListAlarmsResponse>(test, "/alarms");
        foreach (var was in _zones)
        {
            var status = WithoutExplanations(test.Get(was.ZoneId).Status);
            Assert.Equal(was.Status.StepCount, status.StepCount);
            Assert.Equal(was.Status.LastStep, status.LastStep);
            Assert.Equal(was.Status.ManualOverride, status.ManualOverride);

            // 4601ac9 had only the warnings of its answers, and did not save since when they stood.
            var raised = was.Status.LastStep.Answer.Warnings.Intersect(AlarmsOfTheReleases);
            Assert.Equal(raised, status.Alarms.Select(alarm => alarm.Warning));
            Assert.All(was.Status.Alarms, alarm => Assert.Contains(alarm, status.Alarms));
        }

        foreach (var was in _circuits)
        {
            var status = test.Circuits.GetCircuit(new() { CircuitId = was.CircuitId }).Status;
            Assert.Equal(
                (was.Status.StepCount, was.Status.LastStepTime, was.Status.InletTemperatureC),
                (status.StepCount, status.LastStepTime, status.InletTemperatureC)
            );
        }
    }

    private async Task AssertAnswersAsync<T>(TestServer test, string pattern)
        where T : IMessage<T>, new()
    {
        foreach (var path in PathsLike(pattern))
        {
            var now = Parse<T>(await test.Http.GetStringAsync(path));
            Assert.Equal($"{path} {Then<T>(path)}", $"{path} {now}");
        }
    }

    private async Task AssertKpisAsync(TestServer test)
    {
        foreach (var path in PathsLike("/kpis"))
        {
            var then = Then<Kpis>(path);
            var now = Parse<Kpis>(await test.Http.GetStringAsync(path));
            foreach (var field in Kpis.Descriptor.Fields.InDeclarationOrder().Select(field => field.Accessor))
            {
                if (field.GetValue(then) is not double was || field.GetValue(now) is not double value)
                    continue;
                if (value != was && Math.Abs(value - was) <= RoundingShare * Math.Abs(was))
                    field.SetValue(now, was);
            }

            Assert.Equal($"{path} {then}", $"{path} {now}");
        }
    }

    private void StepAll(TestServer test, int n)
    {
        foreach (var zone in _zones.Where(zone => zone.Status.CircuitId.Length == 0))
        {
            var measurement = zone.Status.LastStep.Measurement;
            test.Zones.Step(
                new()
                {
                    ZoneId = zone.ZoneId,
                    Time = TimeAfter(zone, n),
                    Measurement = measurement,
                }
            );
        }

        foreach (var circuit in _circuits)
        {
            var zones = _zones.FindAll(zone => zone.Status.CircuitId == circuit.CircuitId);
            var step = new StepCircuitRequest { CircuitId = circuit.CircuitId, Time = TimeAfter(zones[0], n) };
            foreach (var zone in zones)
                step.Zones.Add(new ZoneReport { ZoneId = zone.ZoneId, Measurement = zone.Status.LastStep.Measurement });
            test.Circuits.StepCircuit(step);
        }
    }

    private void AssertGoneOn(TestServer test)
    {
        foreach (var was in _zones)
        {
            var past = HistoryOf(was);
            var history = WithoutExplanations(test.Zones.ListHistory(new() { ZoneId = was.ZoneId, PageSize = 1000 }));
            Assert.Equal(past, history.Steps.SkipLast(StepsAfterUpgrade));
            Assert.Equal(past.Count + StepsAfterUpgrade, test.Zones.GetKpis(new() { ZoneId = was.ZoneId }).Steps);
        }

        // What was learned still serves, and today's rules hold from the upgrade on.
        Assert.Equal(Mode.Mpc, LastAnswerOf("priced").Mode);
        var ignoresLimits = _zones.Single(zone => zone.ZoneId == "frozen").Status.ManualOverride.IgnoreLimits;
        Assert.Equal(ignoresLimits ? Reason.Overridden : Reason.FrostProtection, LastAnswerOf("frozen").Reason);
        Assert.Contains(Warning.Frost, LastAnswerOf("frozen").Warnings);
        Assert.Equal(Reason.FollowingWeather, LastAnswerOf("stuck").Reason);

        StepResponse LastAnswerOf(string zoneId) => test.Get(zoneId).Status.LastStep.Answer;
    }
}
