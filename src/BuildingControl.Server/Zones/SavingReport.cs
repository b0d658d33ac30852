using BuildingControl.Core.Savings;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Potential = BuildingControl.Core.Savings.Potential;

namespace BuildingControl.Server.Zones;

/// <summary>
/// The saving of a zone or a circuit, or why there is none. It is begun in their turn, and worked out beside it.
/// </summary>
internal sealed class SavingReport
{
    /// <summary>Over less, the heat that a zone has stored or drawn outweighs what it has saved.</summary>
    private const long LeastSeconds = TimeSpan.SecondsPerDay;

    private readonly SavingEstimator _estimator;
    private readonly string[] _zoneIds;
    private readonly ZoneSettings[] _earlierSettings;
    private readonly string _currency;
    private readonly bool _isWholeCircuit;

    public SavingReport(ZoneState zone)
        : this(new SavingEstimator(zone.Controller, zone.Circuit), [zone]) { }

    public SavingReport(Core.Circuits.CircuitController circuit, IReadOnlyList<ZoneState> zones)
        : this(new SavingEstimator(circuit), zones) => _isWholeCircuit = true;

    private SavingReport(SavingEstimator estimator, IReadOnlyList<ZoneState> zones)
    {
        _estimator = estimator;
        _zoneIds = [.. zones.Select(zone => zone.Settings.ZoneId)];
        _earlierSettings = [.. zones.Select(zone => zone.EarlierSettings)];
        _currency = zones[0].Settings.Currency;
    }

    /// <summary>From when the history is needed for a span that starts at a time.</summary>
    public static Timestamp? RunInFrom(Timestamp? start) =>
        start is null ? null : StepMessages.ToTimestamp(start.Seconds - SavingEstimator.RunInSeconds);

    /// <param name="history">Each zone's record of each step, from the run-in on. It is read more than once.</param>
    /// <param name="start">The start of the span that counts, if it has one.</param>
    public SavingEstimate Estimate(IEnumerable<StepRecord[]> history, Timestamp? start)
    {
        var fromUnixSeconds = start?.Seconds ?? long.MinValue;
        var span = Survey(history.Where(records => records[0].Time.Seconds >= fromUnixSeconds));
        if (span.LatestAdvice.Count > 0 && _estimator.FindGap([.. span.LatestAdvice]) is { } gap)
            return new SavingEstimate { Withheld = gap };
        if (_estimator.FindObstacle() is var (zone, cause))
            return new SavingEstimate { Withheld = _isWholeCircuit ? $"{_zoneIds[zone]}: {cause}" : cause };

        return span.LatestAdvice.Count > 0
            ? OfShadow([.. span.LatestAdvice])
            : OfControl(_estimator.ReplayThermostats(history.Select(ToSteps), fromUnixSeconds), span);
    }

    /// <summary>
    /// The replay buys by today's settings. So the zone's own bill is the recorded one, and the replay only tells how
    /// much more the thermostat's would have been.
    /// </summary>
    private static void TakeRecordedBill(ref KpiTotals actual, ref KpiTotals thermostat, in KpiTotals recorded)
    {
        if (actual.BoughtKwh <= 0 || recorded.BoughtKwh <= 0)
            return;

        var recordedPerReplayed = recorded.BoughtKwh / actual.BoughtKwh;
        thermostat.BoughtKwh *= recordedPerReplayed;
        thermostat.EnergyCost =
            recorded.EnergyCost + (recordedPerReplayed * (thermostat.EnergyCost - actual.EnergyCost));
        actual.BoughtKwh = recorded.BoughtKwh;
        actual.EnergyCost = recorded.EnergyCost;
    }

    private CountedSpan Survey(IEnumerable<StepRecord[]> history)
    {
        var span = new CountedSpan();
        StepRecord[]? before = null;
        foreach (var records in history)
        {
            if (records[0].Answer.Shadow)
            {
                span.LatestAdvice.Enqueue(ToSteps(records));
                if (span.LatestAdvice.Count > _estimator.MostPotentialSteps)
                    span.LatestAdvice.Dequeue();
                before = null;
                continue;
            }

            for (var i = 0; i < records.Length; i++)
                StepLedger.Count(ref span.Bill, records[i], before?[i], _earlierSettings[i]);
            span.LatestAdvice.Clear();
            span.Start ??= records[0].Time;
            span.End = records[0].Time;
            before = records;
        }

        return span;
    }

    private RecordedStep[] ToSteps(StepRecord[] records) => Array.ConvertAll(records, record => new RecordedStep(
            record.Time.Seconds,
            record.Believed(),
            StepLedger.ComfortOf(record),
            record.Answer.ToCore()
        )
        {
            RestartsClock = record.ClockRestarted,
            PricePerKwh = record.HasPricePerKwh ? record.PricePerKwh : null,
            Surplus = StepLedger.SurplusOf(record),
            SourceState = (Core.Circuits.SourceState)(records[0].Circuit?.SourceState ?? default),
            OthersHeatW = _isWholeCircuit ? 0 : record.CircuitHeatW * (1 - record.CircuitShare),
        });

    private SavingEstimate OfShadow(List<RecordedStep[]> past)
    {
        var potential = _estimator.FindPotential(past);
        if (potential.Withheld is { } cause)
            return new SavingEstimate { Withheld = cause };

        return new SavingEstimate
        {
            Actual = ToMessage(potential.Recorded, potential.HeatIsMeasured),
            Potential = ToMessage(potential),
            HeatMeasured = potential.HeatIsMeasured,
            StartTime = StepMessages.ToTimestamp(past[0][0].UnixSeconds),
            EndTime = StepMessages.ToTimestamp(past[^1][0].UnixSeconds),
        };
    }

    private SavingEstimate OfControl(Counterfactual replay, CountedSpan span)
    {
        if (replay.CountedSeconds < LeastSeconds)
            return new SavingEstimate { Withheld = "It takes at least a day of history." };

        var actual = replay.Recorded;
        var thermostat = replay.Replayed;
        if (replay.HeatIsMeasured)
            TakeRecordedBill(ref actual, ref thermostat, span.Bill);

        var estimate = new SavingEstimate
        {
            Actual = ToMessage(actual, replay.HeatIsMeasured),
            Thermostat = ToMessage(thermostat, replay.HeatIsMeasured),
            HeatMeasured = replay.HeatIsMeasured,
            StartTime = span.Start,
            EndTime = span.End,
        };
        if (thermostat.HeatKwh > 0)
            estimate.HeatShare = 1 - (actual.HeatKwh / thermostat.HeatKwh);
        if (thermostat.EnergyCost > 0)
            estimate.CostShare = 1 - (actual.EnergyCost / thermostat.EnergyCost);
        return estimate;
    }

    private V1.Potential ToMessage(Potential potential)
    {
        var message = new V1.Potential
        {
            HeatShare = potential.HeatShare,
            HeatShareLow = potential.HeatShareLow,
            HeatShareHigh = potential.HeatShareHigh,
            BoughtShare = potential.BoughtShare,
            Mpc = ToMessage(potential.UnderMpc, potential.HeatIsMeasured),
        };
        if (potential.CostShare is { } costShare)
            message.CostShare = costShare;
        return message;
    }

    /// <summary>Heat that was not measured is on the model's own scale, and is no number of kWh.</summary>
    private Kpis ToMessage(in KpiTotals totals, bool heatIsMeasured)
    {
        var kpis = totals.ToMessage(_currency);
        if (!heatIsMeasured)
        {
            kpis.ClearHeatKwh();
            kpis.ClearBought();
        }

        return kpis;
    }

    /// <summary>What the span that counts holds.</summary>
    private sealed class CountedSpan
    {
        /// <summary>What its steps under control bought.</summary>
        public KpiTotals Bill;

        public Timestamp? Start { get; set; }

        public Timestamp? End { get; set; }

        /// <summary>The steps in shadow mode with which it ends, if it does.</summary>
        public Queue<RecordedStep[]> LatestAdvice { get; } = new();
    }
}
