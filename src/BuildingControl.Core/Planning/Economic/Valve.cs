using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// Turns planned heat into flow and inlet temperature. The inlet does the modulating, so the pump runs through
/// instead of pulsing, and it starts and stops with a hysteresis on the plan. The next solve makes up for any difference.
/// </summary>
internal static class Valve
{
    public static double StartShare = 0.15;
    public static double IdleShare = 0.04;
    public static int LookAheadSeconds = 3600;

    private const double LeastOpening = 0.1;

    public static Command Follow(Plan plan, ZoneSettings zone, LagModel model, bool wasOn, bool occupied)
    {
        var (fullFlow, coolestC) = (zone.MaxWaterFlowKgPerS, zone.MinInletTemperatureC);
        var first = plan.Points[0];
        var wantedW = Mean(plan, Math.Max(900, zone.StepSeconds), p => p.HeatW);
        var share = Mean(plan, Math.Max(900, zone.StepSeconds), p => p.Share);
        var coolestW = model.HeatNowW(fullFlow, coolestC);
        var leastW = zone.Valve == ValveKind.Modulating ? LeastOpening * coolestW : coolestW;
        var slopeWPerK = model.HeatSlopeWPerK(fullFlow);

        // Heat that cannot wait starts the pump however little it is.
        var urgent = share > 0 && plan.TemperatureAtC(plan.StartUnixSeconds + 3600) < first.LowerC - 0.1;
        var on = wasOn
            ? Mean(plan, LookAheadSeconds, p => p.Share) > IdleShare && Mean(plan, LookAheadSeconds, p => p.HeatW) > 0.3 * leastW
            : (share > StartShare || urgent) && wantedW > 0.5 * leastW;
        if (!on)
            return new(0, coolestC, occupied ? DecisionReason.WarmEnough : DecisionReason.Coasting);

        var reason = first.ZoneTemperatureC > first.LowerC + 1 && occupied ? DecisionReason.StoringHeat
            : occupied ? DecisionReason.HoldingComfort : DecisionReason.Preheating;

        // Water colder than the floor would draw heat out of it, so a running pump always delivers a little.
        wantedW = Math.Max(wantedW, 2 * slopeWPerK);
        return wantedW < coolestW && zone.Valve == ValveKind.Modulating
            ? new(FlowFor(wantedW, model, fullFlow, coolestC), coolestC, reason)
            : new(fullFlow, coolestC + ((wantedW - coolestW) / slopeWPerK), reason);
    }

    /// <summary>Roughly the setpoints that a planned heat will need, for showing the plan.</summary>
    public static (double FlowKgPerS, double InletC) SteadySetpoints(ZoneSettings zone, double heatW, double zoneC, double emitterWPerK) =>
        (heatW > emitterWPerK ? zone.MaxWaterFlowKgPerS : 0, Math.Clamp(zoneC + (heatW / emitterWPerK), zone.MinInletTemperatureC, zone.MaxInletTemperatureC));

    private static double FlowFor(double heatW, LagModel model, double fullFlow, double inletC)
    {
        var (low, high) = (LeastOpening * fullFlow, fullFlow);
        for (var halving = 0; halving < 12; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = model.HeatNowW(middle, inletC) < heatW ? (middle, high) : (low, middle);
        }

        return high;
    }

    private static double Mean(Plan plan, int seconds, Func<PlanPoint, float> value)
    {
        var (sum, start) = (0.0, 0);
        foreach (var point in plan.Points)
        {
            sum += (double)value(point) * (Math.Min(point.EndSeconds, seconds) - start);
            if ((start = point.EndSeconds) >= seconds)
                break;
        }

        return sum / seconds;
    }
}
