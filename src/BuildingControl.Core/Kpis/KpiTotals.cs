namespace BuildingControl.Core.Kpis;

/// <summary>
/// The one definition of the KPIs, for runs, the API and the page. Sums only, so totals add up over zones.
/// </summary>
internal struct KpiTotals
{
    public long Steps;
    public long FallbackSteps;
    public long PumpStarts;
    public long PricedSteps;
    public long Intervals;

    // The intervals in which each sum had a figure.
    public long HeatIntervals;
    public long PumpIntervals;
    public long BoughtIntervals;

    public double OccupiedHours;
    public double ComfortK2Hours;
    public double ColdKelvinHours;
    public double WarmKelvinHours;
    public double HeatKwh;
    public double PumpKwh;

    /// <summary>What was bought for heat and pump: less than their sum where a heat pump makes the heat.</summary>
    public double BoughtKwh;
    public double EnergyCost;

    private double _lastFlowKgPerS;

    public readonly double ComfortMseK2 => OccupiedHours > 0 ? ComfortK2Hours / OccupiedHours : 0;

    public readonly bool HasHeat => IsKnown(HeatKwh, HeatIntervals);

    public readonly bool HasBought => IsKnown(BoughtKwh, BoughtIntervals);

    public readonly bool HasPump => PumpIntervals > 0 || PumpKwh != 0;

    public static KpiTotals operator +(KpiTotals a, KpiTotals b) =>
        new()
        {
            Steps = a.Steps + b.Steps,
            FallbackSteps = a.FallbackSteps + b.FallbackSteps,
            PumpStarts = a.PumpStarts + b.PumpStarts,
            PricedSteps = a.PricedSteps + b.PricedSteps,
            Intervals = a.Intervals + b.Intervals,
            HeatIntervals = a.HeatIntervals + b.HeatIntervals,
            PumpIntervals = a.PumpIntervals + b.PumpIntervals,
            BoughtIntervals = a.BoughtIntervals + b.BoughtIntervals,
            OccupiedHours = a.OccupiedHours + b.OccupiedHours,
            ComfortK2Hours = a.ComfortK2Hours + b.ComfortK2Hours,
            ColdKelvinHours = a.ColdKelvinHours + b.ColdKelvinHours,
            WarmKelvinHours = a.WarmKelvinHours + b.WarmKelvinHours,
            HeatKwh = a.HeatKwh + b.HeatKwh,
            PumpKwh = a.PumpKwh + b.PumpKwh,
            BoughtKwh = a.BoughtKwh + b.BoughtKwh,
            EnergyCost = a.EnergyCost + b.EnergyCost,
        };

    /// <summary>No sums, and a pump that runs on as it does.</summary>
    public readonly KpiTotals Restarted() => new() { _lastFlowKgPerS = _lastFlowKgPerS };

    /// <summary>Counts a step, and whether the thermostat decided it in an MPC's place.</summary>
    public void AddStep(bool fallback)
    {
        Steps++;
        if (fallback)
            FallbackSteps++;
    }

    /// <summary>Counts the interval that a measurement reports, at the price that held in it.</summary>
    public void AddInterval(
        ZoneSettings zone,
        in Measurement measurement,
        Comfort comfort,
        double hours,
        double? pricePerKwh,
        SourceLoad? circuit = null
    )
    {
        AddComfort(measurement.ZoneTemperatureC, comfort, zone.MaxZoneTemperatureC, hours);
        AddUsage(Usage.Of(zone, measurement, hours, circuit), pricePerKwh);
    }

    /// <summary>Counts how warm the zone was in an interval. It counts only if someone was in.</summary>
    public void AddComfort(double? readingC, Comfort comfort, double upperC, double hours)
    {
        if (!comfort.Occupied || readingC is not { } zoneC)
            return;

        var errorK = zoneC - comfort.SetpointC;
        OccupiedHours += hours;
        ComfortK2Hours += hours * errorK * errorK;
        ColdKelvinHours += hours * Math.Max(0, comfort.LowerC - zoneC);
        WarmKelvinHours += hours * Math.Max(0, zoneC - upperC);
    }

    /// <summary>Counts what an interval used, at the price that held in it.</summary>
    public void AddUsage(in Usage usage, double? pricePerKwh)
    {
        if (usage.FlowKgPerS > 0 && _lastFlowKgPerS == 0)
            PumpStarts++;
        _lastFlowKgPerS = usage.FlowKgPerS;

        Intervals++;
        AddIfKnown(usage.HeatKwh, ref HeatKwh, ref HeatIntervals);
        AddIfKnown(usage.PumpKwh, ref PumpKwh, ref PumpIntervals);
        AddIfKnown(usage.BoughtKwh, ref BoughtKwh, ref BoughtIntervals);
        AddIfKnown(usage.BoughtKwh * pricePerKwh, ref EnergyCost, ref PricedSteps);
    }

    public readonly SavedKpiTotals Save() =>
        new()
        {
            Steps = Steps,
            FallbackSteps = FallbackSteps,
            PumpStarts = PumpStarts,
            PricedSteps = PricedSteps,
            Intervals = Intervals,
            HeatIntervals = HeatIntervals,
            PumpIntervals = PumpIntervals,
            BoughtIntervals = BoughtIntervals,
            OccupiedHours = OccupiedHours,
            ComfortK2Hours = ComfortK2Hours,
            ColdKelvinHours = ColdKelvinHours,
            WarmKelvinHours = WarmKelvinHours,
            HeatKwh = HeatKwh,
            PumpKwh = PumpKwh,
            BoughtKwh = BoughtKwh,
            EnergyCost = EnergyCost,
            LastFlowKgPerS = _lastFlowKgPerS,
        };

    public void Load(SavedKpiTotals saved)
    {
        Steps = saved.Steps;
        FallbackSteps = saved.FallbackSteps;
        PumpStarts = saved.PumpStarts;
        PricedSteps = saved.PricedSteps;
        Intervals = saved.Intervals;
        HeatIntervals = saved.HeatIntervals;
        PumpIntervals = saved.PumpIntervals;
        BoughtIntervals = saved.BoughtIntervals;
        OccupiedHours = saved.OccupiedHours;
        ComfortK2Hours = saved.ComfortK2Hours;
        ColdKelvinHours = saved.ColdKelvinHours;
        WarmKelvinHours = saved.WarmKelvinHours;
        HeatKwh = saved.HeatKwh;
        PumpKwh = saved.PumpKwh;
        BoughtKwh = saved.BoughtKwh;
        EnergyCost = saved.EnergyCost;
        _lastFlowKgPerS = saved.LastFlowKgPerS;
    }

    private static void AddIfKnown(double? value, ref double sum, ref long count)
    {
        if (value is not { } known)
            return;

        sum += known;
        count++;
    }

    /// <summary>A sum over no time is known to be zero. One from an earlier release has no count.</summary>
    private readonly bool IsKnown(double sum, long intervals) => intervals > 0 || Intervals == 0 || sum != 0;
}
