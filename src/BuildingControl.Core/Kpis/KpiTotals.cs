using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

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

    public static KpiTotals operator +(KpiTotals a, KpiTotals b) =>
        new()
        {
            Steps = a.Steps + b.Steps,
            FallbackSteps = a.FallbackSteps + b.FallbackSteps,
            PumpStarts = a.PumpStarts + b.PumpStarts,
            PricedSteps = a.PricedSteps + b.PricedSteps,
            OccupiedHours = a.OccupiedHours + b.OccupiedHours,
            ComfortK2Hours = a.ComfortK2Hours + b.ComfortK2Hours,
            ColdKelvinHours = a.ColdKelvinHours + b.ColdKelvinHours,
            WarmKelvinHours = a.WarmKelvinHours + b.WarmKelvinHours,
            HeatKwh = a.HeatKwh + b.HeatKwh,
            PumpKwh = a.PumpKwh + b.PumpKwh,
            BoughtKwh = a.BoughtKwh + b.BoughtKwh,
            EnergyCost = a.EnergyCost + b.EnergyCost,
        };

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
        if (comfort.Occupied && measurement.ZoneTemperatureC is { } zoneC)
            AddComfort(zone, zoneC, comfort, hours);

        var flowKgPerS = measurement.WaterFlowKgPerS ?? 0;
        if (flowKgPerS > 0 && _lastFlowKgPerS == 0)
            PumpStarts++;
        _lastFlowKgPerS = flowKgPerS;

        var heatKwh = hours * (measurement.DeliveredHeatW ?? 0) / Physics.WattsPerKw;
        var pumpKwh = hours * zone.Paper.PumpKwPerM3PerS * flowKgPerS / Physics.WaterKgPerM3;
        var load = circuit ?? SourceLoad.Alone(measurement);
        var boughtKwh = (hours * load.Share * BoughtW(zone, measurement, load.HeatW) / Physics.WattsPerKw) + pumpKwh;
        HeatKwh += heatKwh;
        PumpKwh += pumpKwh;
        BoughtKwh += boughtKwh;
        if (pricePerKwh is { } price)
        {
            EnergyCost += boughtKwh * price;
            PricedSteps++;
        }
    }

    public readonly SavedKpiTotals Save() =>
        new()
        {
            Steps = Steps,
            FallbackSteps = FallbackSteps,
            PumpStarts = PumpStarts,
            PricedSteps = PricedSteps,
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

    /// <summary>What the source takes for its heat: the same, unless a heat pump makes it.</summary>
    private static double BoughtW(ZoneSettings zone, in Measurement measurement, double heatW)
    {
        if (zone.HeatPump is null)
            return heatW;
        if (measurement.ElectricityW is { } meteredW)
            return meteredW;

        var inletC = measurement.InletTemperatureC ?? zone.MaxInletTemperatureC;
        var outdoorC = measurement.OutdoorTemperatureC ?? 0;
        return HeatPumpMap.Of(zone.HeatPump).ElectricityW(heatW, inletC, outdoorC);
    }

    private void AddComfort(ZoneSettings zone, double zoneC, Comfort comfort, double hours)
    {
        var errorK = zoneC - comfort.SetpointC;
        OccupiedHours += hours;
        ComfortK2Hours += hours * errorK * errorK;
        ColdKelvinHours += hours * Math.Max(0, comfort.LowerC - zoneC);
        WarmKelvinHours += hours * Math.Max(0, zoneC - zone.MaxZoneTemperatureC);
    }
}
