using System.Runtime.InteropServices;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Kpis;

/// <summary>The one definition of the KPIs, for runs, the API and the page. Sums only, so totals add up over zones.</summary>
[StructLayout(LayoutKind.Sequential)]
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
        FallbackSteps += fallback ? 1 : 0;
    }

    /// <summary>Counts the interval that a measurement reports, at the price that held in it.</summary>
    public void AddInterval(ZoneSettings zone, in Measurement m, Comfort comfort, double hours, double? pricePerKwh)
    {
        if (comfort.Occupied && m.ZoneTemperatureC is { } zoneC)
        {
            OccupiedHours += hours;
            ComfortK2Hours += hours * (zoneC - comfort.SetpointC) * (zoneC - comfort.SetpointC);
            ColdKelvinHours += hours * Math.Max(0, comfort.LowerC - zoneC);
            WarmKelvinHours += hours * Math.Max(0, zoneC - zone.MaxZoneTemperatureC);
        }

        var flow = m.WaterFlowKgPerS ?? 0;
        PumpStarts += flow > 0 && _lastFlowKgPerS == 0 ? 1 : 0;
        _lastFlowKgPerS = flow;

        var heatKwh = hours * (m.DeliveredHeatW ?? 0) / 1000;
        var pumpKwh = hours * zone.Paper.PumpKwPerM3PerS * flow / Physics.WaterKgPerM3;
        var cop = zone.HeatPump?.Cop(m.InletTemperatureC ?? zone.MaxInletTemperatureC, m.OutdoorTemperatureC ?? 0) ?? 1;
        var boughtKwh = (Math.Max(0, heatKwh) / cop) + pumpKwh;
        (HeatKwh, PumpKwh, BoughtKwh) = (HeatKwh + heatKwh, PumpKwh + pumpKwh, BoughtKwh + boughtKwh);
        EnergyCost += boughtKwh * pricePerKwh ?? 0;
        PricedSteps += pricePerKwh is null ? 0 : 1;
    }
}
