using BuildingControl.Core.Circuits;
using BuildingControl.Core.Import;
using BuildingControl.Core.Storage;
using Google.Protobuf;

namespace BuildingControl.Server.Circuits;

/// <summary>All that the service holds of a circuit and its zones. Not thread-safe.</summary>
internal sealed class CircuitState
{
    private const int SnapshotVersion = 2;

    private long _steps;
    private UnknownFields _unknownFields;

    private CircuitState(V1.Circuit settings, CircuitSettings checkedSettings, IReadOnlyList<ZoneState> zones)
    {
        Settings = settings;
        Zones = zones;
        Controller = new CircuitController(checkedSettings, zones.Select(zone => zone.Controller));
        foreach (var zone in zones)
        {
            zone.CircuitId = settings.CircuitId;
            zone.Circuit = Controller;
        }
    }

    public V1.Circuit Settings { get; private set; }

    /// <summary>In the order of the settings' ids.</summary>
    public IReadOnlyList<ZoneState> Zones { get; }

    public CircuitController Controller { get; }

    public long Steps => _steps;

    public CircuitLedger Ledger { get; } = new();

    public static CircuitState Join(
        V1.Circuit settings,
        CircuitSettings checkedSettings,
        IReadOnlyList<ZoneState> zones
    )
    {
        var state = new CircuitState(settings, checkedSettings, zones);
        state.ShareSettings();
        return state;
    }

    /// <summary>The snapshots, which were all written at once, and the steps since.</summary>
    /// <exception cref="StoreException">They cannot be read.</exception>
    public static Task<CircuitState> LoadAsync(IZoneStore store, string id, IReadOnlyDictionary<string, long> keys) =>
        ZoneStorage.ReadingAsync("circuit", async () =>
        {
            var snapshot = await store.ReadCircuitAsync(id);
            Dictionary<string, ZoneState> zones = [];
            Dictionary<string, List<PastStep>> steps = [];
            foreach (var (zoneId, key) in keys)
                (zones[zoneId], steps[zoneId]) = await ZoneStorage.OpenAsync(store, key);

            var state = FromSnapshot(snapshot, zones);
            state.Replay([.. state.Settings.ZoneIds.Select(zoneId => steps[zoneId])]);
            return state;
        });

    /// <summary>Takes the zones, by their ids, as they were when the snapshot was taken.</summary>
    public static CircuitState FromSnapshot(byte[] snapshot, IReadOnlyDictionary<string, ZoneState> zones)
    {
        var saved = SavedFormat.Read(snapshot, SnapshotVersion, bytes =>
            PositionalImporter.ReadCircuitSnapshot(bytes, zones.Count)
        );
        List<Violation> violations = [];
        var settings = V1.Circuit.Parser.ParseFrom(saved.Settings);
        var checkedSettings = settings.ToSettings(violations);
        if (violations.Count > 0 || !settings.ZoneIds.ToHashSet().SetEquals(zones.Keys))
            throw new InvalidDataException("Its settings do not fit its zones.");

        var state = new CircuitState(settings, checkedSettings, [.. settings.ZoneIds.Select(id => zones[id])]);
        foreach (var (zone, joined) in state.Zones.Zip(state.JoinedSettings()))
        {
            zone.Controller.AssumeSettings(joined);
            zone.Earlier = zone.Earlier?.InCircuit(settings);
        }

        state._steps = saved.Steps;
        state.Controller.Load(saved.Controller ?? new());
        if (saved.Ledger is { } ledger)
            state.Ledger.Load(ledger);
        else
            state.Ledger.StartFrom(state.Zones, saved.Steps);
        state._unknownFields = UnknownFields.TakeFrom(saved);
        return state;
    }

    public void Reconfigure(V1.Circuit settings, CircuitSettings checkedSettings)
    {
        Settings = settings;
        Controller.Reconfigure(checkedSettings);
        ShareSettings();
    }

    /// <summary>Gives each controller its zone's settings, with what the circuit shares.</summary>
    public void ShareSettings()
    {
        foreach (var (zone, joined) in Zones.Zip(JoinedSettings()))
            zone.Controller.Reconfigure(joined);
    }

    /// <summary>Gives the zones their own settings back.</summary>
    public void Dissolve()
    {
        foreach (var zone in Zones)
        {
            zone.CircuitId = null;
            zone.Circuit = null;
            zone.Controller.Reconfigure(zone.OwnSettings);
            zone.Controller.ForgetNeighbour();
        }
    }

    /// <summary>Takes a step that has been checked, and returns each zone's record.</summary>
    public V1.StepRecord[] Apply(
        long time,
        ZoneInput[] inputs,
        V1.CircuitRecord source,
        IReadOnlyList<Receipt> receipts
    )
    {
        var sent = Array.ConvertAll(inputs, input => input.Measurement);
        var before = LatestRecords();
        Controller.Step(time, inputs, source.ToReadings());
        _steps++;

        source.SourceState = (V1.SourceState)Controller.SourceState;
        source.PumpOn = Controller.PumpOn;
        source.LeadingZoneId = Controller.LeadingZone is { } leading ? Settings.ZoneIds[leading] : "";
        Measurement[] applied = [.. Zones.Zip(inputs, (zone, input) => Applied(zone, input.Measurement, time))];
        var records = new V1.StepRecord[Zones.Count];
        for (var i = 0; i < records.Length; i++)
        {
            var part = new CircuitPart(SourceLoad.Of(applied, i), Unshared(sent[i], inputs[i]), i == 0 ? source : null);
            records[i] = Zones[i].Record(time, inputs[i], receipts[i], part);
        }

        Ledger.Count(records, before, EarlierSettings());
        return records;
    }

    public byte[] ToSnapshot()
    {
        var saved = new SavedCircuitSnapshot
        {
            Settings = Settings.ToByteString(),
            Steps = _steps,
            Controller = Controller.Save(),
            Ledger = Ledger.Save(),
        };
        return SavedFormat.Write(SnapshotVersion, _unknownFields.AddTo(saved));
    }

    public V1.Circuit ToMessage(Silence silence)
    {
        var first = Zones[0].Controller;
        var status = new V1.CircuitStatus
        {
            StepCount = _steps,
            MinInletTemperatureC = Math.Min(first.Settings.MinInletTemperatureC, Zones[0].InletLimitC()),
            MaxInletTemperatureC = Zones[0].InletLimitC(),
            LeadingZones = { Ledger.LeadingZones },
        };
        if (_steps > 0)
        {
            status.LastStepTime = StepMessages.ToTimestamp(first.LastUnixSeconds);
            status.InletTemperatureC = first.LastDecision.InletTemperatureC;
            AddLatestStep(status, silence);
        }

        if (first.InletChangesLeft is { } changesLeft)
            status.InletChangesLeft = changesLeft;
        if (Controller.Cop.CopRatio is { } copRatio && Settings.HeatPump is not null)
            status.CopRatio = copRatio;

        return new V1.Circuit(Settings) { Status = status };
    }

    /// <summary>
    /// What a zone has believed of the step that it has just taken, with its command for sensors that it lacks.
    /// </summary>
    private static Measurement Applied(ZoneState zone, Measurement sent, long time)
    {
        sent.Remove(zone.Controller.LastDecision.Faults.Rejected);
        return StepLedger.AsApplied(sent, time, zone.Latest.Record, zone.Controller.Settings);
    }

    /// <summary>What a zone sent, if the circuit has done more to that than add a neighbour.</summary>
    private static V1.Measurement? Unshared(Measurement sent, in ZoneInput completed)
    {
        for (Signal signal = 0; signal < Signal.Neighbour; signal++)
        {
            if (sent[signal] != completed.Measurement[signal])
                return sent.ToMessage();
        }

        return null;
    }

    private void AddLatestStep(V1.CircuitStatus status, Silence silence)
    {
        if (LatestRecords() is { } records)
            status.LastStep = CircuitRecords.ToCircuitStep(records);

        var summary = Zones[0].ZoneSummary;
        if (summary.Last?.ReceivedUnixSeconds is { } received)
            status.LastReceiveTime = StepMessages.ToTimestamp(received);
        if (silence.SinceUnixSeconds(summary, silence.NowUnixSeconds) is { } since)
            status.Alarms.Add(Silence.ToAlarm(since, Silence.CircuitExplanation));
    }

    /// <summary>Those of the circuit's last step, or null before its first.</summary>
    private V1.StepRecord[]? LatestRecords() =>
        _steps > 0 && Zones.All(zone => zone.Latest.InBrief is not null)
            ? [.. Zones.Select(zone => zone.Latest.Record!)]
            : null;

    private ZoneSettings[] EarlierSettings() => [.. Zones.Select(zone => zone.EarlierSettings)];

    private List<ZoneSettings> JoinedSettings() =>
        Controller.Settings.Join([.. Zones.Select(zone => zone.OwnSettings)]);

    private void Replay(List<List<PastStep>> stepsByZone)
    {
        if (stepsByZone.Exists(steps => steps.Count != stepsByZone[0].Count))
            throw new InvalidDataException("Its zones do not have the same steps.");

        for (var k = 0; k < stepsByZone[0].Count; k++)
        {
            var steps = stepsByZone.ConvertAll(ofZone => ofZone[k]);
            var first = steps[0].Record;
            Ledger.Count([.. steps.Select(step => step.Record)], LatestRecords(), EarlierSettings());
            Controller.Step(first.Time.Seconds, [.. steps.Select(step => step.Input)], first.Circuit.ToReadings());
            _steps++;
            foreach (var (zone, step) in Zones.Zip(steps))
                zone.Book(step);
        }
    }
}
