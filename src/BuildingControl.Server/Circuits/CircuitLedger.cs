using BuildingControl.Core.Storage;
using BuildingControl.V1;

namespace BuildingControl.Server.Circuits;

/// <summary>Counts a circuit's steps into its KPIs: the sums of its zones, and what only its source can tell.</summary>
internal sealed class CircuitLedger
{
    private readonly Dictionary<string, double> _leadingHours = [];
    private KpiTotals _totals;
    private SavedCircuitLedger _state = new();

    /// <summary>The zones that have set the inlet, the one that did so longest first.</summary>
    public IEnumerable<LeadingZone> LeadingZones =>
        _leadingHours
            .OrderByDescending(zone => zone.Value)
            .ThenBy(zone => zone.Key, StringComparer.Ordinal)
            .Select(zone => new LeadingZone { ZoneId = zone.Key, Hours = zone.Value });

    /// <summary>Counts a step, and the interval that it reports.</summary>
    /// <param name="records">Each zone's.</param>
    /// <param name="before">Those of the circuit's step before, or null.</param>
    /// <param name="earlierSettings">For a record that lacks its usage.</param>
    public void Count(StepRecord[] records, StepRecord[]? before, IReadOnlyList<ZoneSettings> earlierSettings)
    {
        KpiTotals step = default;
        for (var i = 0; i < records.Length; i++)
        {
            KpiTotals ofZone = default;
            StepLedger.Count(ref ofZone, records[i], before?[i], earlierSettings[i]);
            step += ofZone;
        }

        var pumpStarts = CircuitRecords.PumpOn(records) && before is not null && !CircuitRecords.PumpOn(before);
        _totals += AsOneStep(step) with { PumpStarts = pumpStarts && !records[0].Answer.Shadow ? 1 : 0 };
        if (before is not null && !records[0].ClockRestarted)
        {
            CountSource(
                records,
                before[0],
                StepLedger.CountedHours(records[0], before[0], earlierSettings[0].StepSeconds)
            );
        }
    }

    public Kpis ToMessage(string currency)
    {
        var kpis = _totals.ToMessage(currency);
        kpis.InletChanges = _state.InletChanges;
        if (_state.HasHotWaterKwh)
        {
            kpis.HotWaterKwh = _state.HotWaterKwh;
            kpis.DefrostKwh = _state.DefrostKwh;
        }

        return kpis;
    }

    public SavedCircuitLedger Save() => new(_state) { Totals = _totals.Save(), LeadingHours = { _leadingHours } };

    public void Load(SavedCircuitLedger saved)
    {
        _totals.Load(saved.Totals ?? new());
        foreach (var (zoneId, hours) in saved.LeadingHours)
            _leadingHours[zoneId] = hours;
        _state = saved.PlainValues();
    }

    /// <summary>Starts from what the zones have counted, for a circuit that was stored without a ledger.</summary>
    public void StartFrom(IReadOnlyList<ZoneState> zones, long steps)
    {
        foreach (var zone in zones)
            _totals += zone.Kpis;

        _totals.Steps = steps;
        _totals.PumpStarts = 0;
        _totals.FallbackSteps = zones.Max(zone => zone.Kpis.FallbackSteps);
        _totals.Intervals = zones.Max(zone => zone.Kpis.Intervals);
        _totals.BoughtIntervals = zones.Min(zone => zone.Kpis.BoughtIntervals);
    }

    /// <summary>A circuit's step counts once: as a fallback if any zone's is, and as metered if all are.</summary>
    private static KpiTotals AsOneStep(KpiTotals zones) =>
        zones with
        {
            Steps = 1,
            FallbackSteps = Math.Min(1, zones.FallbackSteps),
            Intervals = Math.Min(1, zones.Intervals),
            BoughtIntervals = zones.Intervals > 0 && zones.BoughtIntervals == zones.Intervals ? 1 : 0,
        };

    /// <summary>What the source is told: the offset or the state where it takes one, and else the inlet.</summary>
    private static double SettingOf(Setpoints setpoints) =>
        setpoints switch
        {
            { HasCurveOffsetK: true } => setpoints.CurveOffsetK,
            { HasSgReady: true } => (double)setpoints.SgReady,
            _ => setpoints.InletTemperatureC,
        };

    private void CountSource(StepRecord[] records, StepRecord before, double hours)
    {
        var answer = records[0].Answer;
        if (!answer.Shadow && SettingOf(answer.Setpoints) != SettingOf(before.Answer.Setpoints))
            _state.InletChanges++;
        if (before.Circuit is { LeadingZoneId: { Length: > 0 } zoneId })
            _leadingHours[zoneId] = _leadingHours.GetValueOrDefault(zoneId) + hours;

        if (records[0].Circuit is not { } circuit || circuit.Shared.ToCore().DeliveredHeatW is not { } meteredW)
            return;

        var otherKwh = (meteredW * hours / Physics.WattsPerKw) - records.Sum(record => record.Usage.HeatKwh);
        var wasAtTank =
            circuit.SourceState == SourceState.HotWater || before.Circuit?.SourceState == SourceState.HotWater;
        var defrosted = circuit.SourceState == SourceState.Defrost;
        _state.HotWaterKwh += wasAtTank && !defrosted ? otherKwh : 0;
        _state.DefrostKwh -= defrosted ? otherKwh : 0;
    }
}
