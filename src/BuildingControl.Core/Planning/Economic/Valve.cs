using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// Turns planned heat into flow and inlet temperature. The inlet does the modulating, so the pump runs through
/// instead of pulsing, and it starts and stops with a hysteresis on the plan. The next solve makes up for any difference.
/// </summary>
internal static class Valve
{
    /// <summary>Shares of full heat: from which a pump starts, and below which it stops.</summary>
    private const double StartShare = 0.25, IdleShare = 0.04;

    /// <summary>How much a run must warm the zone to be worth a start: if its heat is strong, and if it is gentle.</summary>
    private const double StrongRunK = 0.15, GentleRunK = 0.35;

    private const double LeastOpening = 0.1;
    private const int HourSeconds = 3600;

    public static Command Follow(Plan plan, ZoneSettings zone, LagModel model, double reachK, bool wasOn, bool occupied)
    {
        var (fullFlow, coolestC) = (zone.MaxWaterFlowKgPerS, zone.MinInletTemperatureC);
        var first = plan.Points[0];
        // Over a whole cell, so that the inlet does not saw with the shrinking first one.
        var wantedW = Mean(plan, Math.Max(1800, zone.StepSeconds), p => p.HeatW);
        var share = Mean(plan, Math.Max(900, zone.StepSeconds), p => p.Share);
        var coolestW = model.HeatNowW(fullFlow, coolestC);
        var leastW = zone.Valve == ValveKind.Modulating ? LeastOpening * coolestW : coolestW;
        var slopeWPerK = model.HeatSlopeWPerK(fullFlow);

        var runK = 2 * Mean(plan, 2 * HourSeconds, p => p.Share) * reachK;
        var worthAStart = share > 0.9 || (share > StartShare && runK > StrongRunK) || (share * reachK > GentleRunK / 4 && runK > GentleRunK);
        var idleShare = Math.Min(IdleShare, StrongRunK / 4 / reachK);
        var on = wasOn
            ? Mean(plan, HourSeconds, p => p.Share) > idleShare && Mean(plan, HourSeconds, p => p.HeatW) > 0.3 * leastW
            : worthAStart && wantedW > 0.5 * leastW;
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
