using BuildingControl.Core.Control;
using BuildingControl.Core.Identification.Sources;

namespace BuildingControl.Core.Circuits;

/// <summary>
/// Steps zones that share a source: one inlet temperature and one pump. Like a zone it reads no clock, allocates
/// nothing in a step, and is not thread-safe.
/// </summary>
internal sealed class CircuitController
{
    private readonly ZoneController[] _zones;
    private readonly PendingStep[] _drafts;
    private readonly Decision[] _decisions;
    private readonly Peers _peers;
    private readonly CircuitSignals _signals;

    /// <param name="settings">The source.</param>
    /// <param name="zones">With the settings that <see cref="CircuitSettings.Join"/> gave them.</param>
    public CircuitController(CircuitSettings settings, IEnumerable<ZoneController> zones)
    {
        Settings = settings;
        _zones = [.. zones];
        _drafts = new PendingStep[_zones.Length];
        _decisions = new Decision[_zones.Length];
        _peers = new Peers(_zones.Length);
        _signals = new CircuitSignals(_zones);
    }

    public CircuitSettings Settings { get; private set; }

    public CopCorrection Cop { get; } = new();

    /// <summary>The zones share their water, so any one's screed limits all.</summary>
    public bool ProtectsScreed => Array.Exists(_zones, zone => zone.ProtectsScreed);

    public IReadOnlyList<ZoneController> Zones => _zones;

    /// <summary>What the source did in the interval that the last step ended, as it was told or inferred.</summary>
    public SourceState SourceState => _signals.Pauses.State;

    /// <summary>Whether the last step has asked for the pump.</summary>
    public bool PumpOn { get; private set; }

    /// <summary>The index of the zone that needed the hottest water in the last step, if any wanted heat.</summary>
    public int? LeadingZone { get; private set; }

    /// <summary>Steps all zones. Each then has its decision, and its input holds what the circuit has added.</summary>
    public void Step(long unixSeconds, Span<ZoneInput> inputs, in SourceReadings readings = default)
    {
        // 1. Each zone learns, with its share of the circuit's meters, and the others as its neighbour.
        Observe(unixSeconds, inputs, readings);

        // 2. Each plans against what the others intend.
        PlanInTurn(unixSeconds);

        // 3. The zone that needs the hottest water sets it, and the others throttle or pulse.
        var neededC = FindLeadingZone();
        var demand = _zones[0].HoldsInlet ? GatherDemand() : null;
        HeldInlet? held = demand is null ? null : _zones[0].ChooseInlet(demand, _drafts[0]);
        for (var i = 0; i < _zones.Length; i++)
        {
            _drafts[i].HeldInletC = held?.InletC;
            _zones[i].Actuate(ref _drafts[i], neededC ?? _drafts[i].Now.Zone.MinInletTemperatureC);
        }

        // 4. A supervisor may have asked for more, and a guard may delay that.
        var source = Conclude();
        if (held is { } chosen)
            source = _zones[0].Drive(source, chosen, demand!, _drafts[0]);

        // 5. Every zone gets that water.
        PumpOn = source.PumpOn;
        for (var i = 0; i < _zones.Length; i++)
        {
            var joined = JointAnswer.Of(_decisions[i], source, _drafts[i]);
            _zones[i].Commit(inputs[i].Answered ?? joined, _drafts[i]);
        }
    }

    public void Reconfigure(CircuitSettings settings)
    {
        Cop.Follow(Settings.HeatPump, settings.HeatPump);
        Settings = settings;
    }

    /// <summary>The circuit's own state. Its zones are saved apart.</summary>
    public SavedCircuitController Save()
    {
        var saved = new SavedCircuitController { Cop = Cop.Save() };
        _signals.Save(saved);
        return saved;
    }

    public void Load(SavedCircuitController saved)
    {
        Cop.Load(saved.Cop ?? new());
        _signals.Load(saved);
    }

    private static bool IsTooWarmWithoutValve(ZoneController zone) =>
        zone.Settings.Valve == ValveKind.None
        && zone.Learner?.Latest.ZoneTemperatureC
            >= zone.Settings.MaxZoneTemperatureC - zone.Settings.Tuning.WarmMarginK;

    private void Observe(long unixSeconds, Span<ZoneInput> inputs, in SourceReadings readings)
    {
        var protectsScreed = ProtectsScreed;
        foreach (var zone in _zones)
            zone.LimitInlet(protectsScreed);

        _signals.Complete(inputs, readings, unixSeconds);
        var source = new HeatSource(HeatPumpMap.Of(Settings.HeatPump), Cop, _peers)
        {
            UsualPauses = _signals.Pauses.Usual,
            WasPaused = _signals.Pauses.IsPaused,
            HasResumed = _signals.Pauses.FollowsTank,
            Overheats = Array.Exists(_zones, IsTooWarmWithoutValve),
        };
        for (var i = 0; i < _zones.Length; i++)
            _drafts[i] = _zones[i].Observe(unixSeconds, inputs[i], source);

        _signals.RememberSoundReadings(_drafts);
        if (source.Pump is { } pump && !_signals.Pauses.FollowsTank)
            LearnCop(pump);
    }

    /// <summary>The COP shows only while every zone's heat is measured.</summary>
    private void LearnCop(HeatPumpMap pump)
    {
        var whole = new Measurement { HeatW = 0, InletTemperatureC = _drafts[0].Now.Last.InletTemperatureC };
        foreach (ref readonly var draft in _drafts.AsSpan())
        {
            whole.HeatW += draft.Now.Sensed.DeliveredHeatW;
            whole.ElectricityW ??= draft.Now.Sensed.ElectricityW;
            whole.OutdoorTemperatureC ??= draft.Now.OutdoorC;
            if (draft.Now.WasOn)
                whole.InletTemperatureC = draft.Now.Measurement.InletTemperatureC;
        }

        Cop.Observe(pump, whole, _drafts[0].Now.Hours);
    }

    private void PlanInTurn(long unixSeconds)
    {
        var isAnyHeldBack = Array.Exists(_zones, zone => zone.IsHeldBack);
        _peers.MaxHeatW = Settings.MaxHeatW;
        for (var i = 0; i < _zones.Length; i++)
        {
            var zone = _zones[i];
            _peers.SetSize(i, zone.Learner!.FullOutput(zone.InForce, zone.Settings.SetpointC).HeatW);
            Publish(i, unixSeconds);
        }

        for (var i = 0; i < _zones.Length; i++)
        {
            _peers.GiveTurnTo(i);
            _zones[i].Propose(ref _drafts[i], isAnyHeldBack);
            Publish(i, unixSeconds);
        }
    }

    /// <summary>
    /// A zone without a plan counts with the heat that it has needed lately, and with no say in the water.
    /// </summary>
    private void Publish(int zone, long unixSeconds)
    {
        ref readonly var now = ref _drafts[zone].Now;
        if (_zones[zone].Plan.Points.IsEmpty)
        {
            _peers.Record(
                zone,
                new PeerDemand(_zones[zone].Learner!.Need.HeatW(now.Comfort.SetpointC, now.OutdoorC) ?? 0, InletC: 0)
            );
        }
        else
        {
            _peers.Record(zone, _zones[zone].Plan, unixSeconds, isHeld: _zones[zone].HoldsInlet);
        }
    }

    /// <summary>Returns the water that it needs.</summary>
    private double? FindLeadingZone()
    {
        double? hottestC = null;
        LeadingZone = null;
        for (var i = 0; i < _zones.Length; i++)
        {
            if (_zones[i].NeededInletC(_drafts[i]) is not { } neededC || neededC <= hottestC)
                continue;

            hottestC = neededC;
            LeadingZone = i;
        }

        var limits = _zones[0].InForce;
        return hottestC is { } inletC
            ? Math.Clamp(inletC, limits.MinInletTemperatureC, limits.MaxInletTemperatureC)
            : null;
    }

    private InletDemand GatherDemand()
    {
        var demand = InletDemand.Begin();
        for (var i = 0; i < _zones.Length; i++)
            _zones[i].AddDemand(demand, _drafts[i]);
        return demand;
    }

    /// <summary>
    /// The pump runs if any zone wants water, and the hottest that such a zone is given is everyone's. With none, a
    /// valve that stays open has the say.
    /// </summary>
    private SourceCommand Conclude()
    {
        double? ofOpenC = null;
        double? ofCoolingC = null;
        double? ofAnyC = null;
        for (var i = 0; i < _zones.Length; i++)
        {
            var decision = _zones[i].Conclude(_drafts[i]);
            _decisions[i] = decision;
            ofAnyC = Hotter(ofAnyC, decision.InletTemperatureC);
            if (_zones[i].WantsCoolWater(_drafts[i]))
                ofCoolingC = decision.InletTemperatureC;
            ofOpenC = Hotter(ofOpenC, decision.WaterFlowKgPerS > 0 ? decision.InletTemperatureC : null);
        }

        return new SourceCommand((ofOpenC ?? ofCoolingC ?? ofAnyC)!.Value, PumpOn: ofOpenC is not null);
    }

    private static double? Hotter(double? aC, double? bC) => aC is null || bC > aC ? bC : aC;
}
