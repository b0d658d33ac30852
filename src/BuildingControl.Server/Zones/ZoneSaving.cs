using BuildingControl.Api.Messages;
using BuildingControl.Core.Kpis;
using BuildingControl.V1;

namespace BuildingControl.Server.Zones;

/// <summary>A zone's saving, or why there is none. It is begun in the zone's turn, and worked out beside it.</summary>
internal sealed class ZoneSaving
{
    /// <summary>Over less, the heat that a zone has stored or drawn outweighs what it has saved.</summary>
    private const long LeastSeconds = TimeSpan.SecondsPerDay;

    private readonly string? _obstacle;
    private readonly ThermostatReplay? _replay;

    public ZoneSaving(ZoneState state)
    {
        var zone = state.Controller;
        _obstacle = ThermostatReplay.FindObstacle(zone.Learner, zone.MayPlan);
        _replay = _obstacle is null ? new ThermostatReplay(zone.InForce, zone.Learner!, state.Circuit?.Cop) : null;
    }

    public SavingEstimate Estimate(IEnumerable<HistoryRow> history)
    {
        if (_replay is null)
            return new SavingEstimate { Withheld = _obstacle };

        HistoryRow? first = null;
        HistoryRow? last = null;
        foreach (var row in history)
        {
            _replay.Add(ToRecordedStep(row.Record));
            first ??= row;
            last = row;
        }

        if (first is not { } start || last is not { } end || _replay.ReplayedSeconds < LeastSeconds)
            return new SavingEstimate { Withheld = "It takes at least a day of history." };

        var estimate = ToMessage(_replay);
        estimate.StartTime = start.Record.Time;
        estimate.EndTime = end.Record.Time;
        return estimate;
    }

    private static RecordedStep ToRecordedStep(StepRecord record) =>
        new(record.Time.Seconds, record.Believed(), ZoneState.ComfortOf(record), record.Answer.ToCore())
        {
            RestartsClock = record.ClockRestarted,
            PricePerKwh = record.HasPricePerKwh ? record.PricePerKwh : null,
            OthersHeatW = record.CircuitHeatW * (1 - record.CircuitShare),
        };

    private static SavingEstimate ToMessage(ThermostatReplay replay)
    {
        var actual = replay.Actual;
        var thermostat = replay.UnderThermostat;
        var estimate = new SavingEstimate
        {
            Actual = actual.ToMessage(),
            Thermostat = thermostat.ToMessage(),
            HeatMeasured = replay.HeatIsMeasured,
        };
        if (thermostat.HeatKwh > 0)
            estimate.HeatShare = 1 - (actual.HeatKwh / thermostat.HeatKwh);
        if (thermostat.EnergyCost > 0)
            estimate.CostShare = 1 - (actual.EnergyCost / thermostat.EnergyCost);
        return estimate;
    }
}
