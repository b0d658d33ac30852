using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Numerics;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// Narrows the comfort limits that a plan works with, so that it still holds them when its model is off.
/// </summary>
internal static class PlanLimits
{
    /// <summary>The plan keeps this far from the frost limit, at which the supervisor steps in.</summary>
    private const double FrostMarginK = 0.3;

    /// <summary>An empty zone may always be this far below its setpoint.</summary>
    public const double StandbyK = 1.2;

    /// <summary>
    /// A warm-up that is planned faster than this ends late if the plant is a little weaker than thought.
    /// </summary>
    public const double FastestRiseKPerHour = 2;

    /// <summary>A warm-up aims this far above the new limit, since it is the hardest thing to predict.</summary>
    private const double ArrivalMarginK = 0.2;

    /// <summary>How far above its setpoint a plan warms a zone that has no reason to store heat.</summary>
    private const double SpareWarmthK = 0.5;

    /// <summary>How far below its upper limit a plan stores heat.</summary>
    private const double WarmMarginK = 1;

    /// <summary>Raises the lower limit of the times at which the zone is empty, and of dated periods.</summary>
    /// <param name="outlook">The coming steps.</param>
    /// <param name="zone">The zone's settings.</param>
    /// <param name="schedule">Its schedule.</param>
    /// <param name="recoverableK">The setback that the plant can undo, once an arrival comes into view.</param>
    /// <param name="boldness">The factor on that which the usual warm-ups have earned.</param>
    /// <param name="peopleComeUnforeseen">Whether someone may arrive at any time that the schedule leaves open.</param>
    public static void LimitSetback(
        Outlook outlook,
        ZoneSettings zone,
        ComfortSchedule schedule,
        double recoverableK,
        double boldness,
        bool peopleComeUnforeseen
    )
    {
        ReadOnlySpan<double> occupied = outlook.Occupied;
        ReadOnlySpan<double> setpointC = outlook.SetpointC;
        ReadOnlySpan<int> times = outlook.SecondOfWeek;
        var lowerC = outlook.LowerC;
        var standbyK = Math.Max(StandbyK, zone.ComfortBandK);
        for (var k = 0; k < lowerC.Length; k++)
        {
            var middleUnixSeconds = outlook.MiddleUnixSeconds(k, zone.StepSeconds);
            var dated = schedule.HasDates ? schedule.DatedAt(middleUnixSeconds) : null;
            if (occupied[k] == 0)
            {
                var standsBy = peopleComeUnforeseen && schedule.LeavesOccupancyOpen(times[k]);
                var setbackK = standsBy ? standbyK : standbyK + (boldness * recoverableK);
                lowerC[k] += FrostMarginK;
                if (dated is not { IsAbsence: true })
                    lowerC[k] = Math.Max(lowerC[k], setpointC[k] - setbackK);
            }

            if (dated is null)
                continue;

            // The period's end may lie beyond the plan, so each day until then allows what a day undoes.
            var returnUnixSeconds = dated.Until.ToUnixTimeSeconds();
            var days = Math.Max(1, (double)(returnUnixSeconds - middleUnixSeconds) / TimeSpan.SecondsPerDay);
            var returnC = schedule.At(returnUnixSeconds, occupancy: null).SetpointC;
            lowerC[k] = Math.Max(lowerC[k], returnC - standbyK - (days * recoverableK));
        }
    }

    /// <summary>Puts a ramp before every rise of the lower limit. Boldness makes it steeper.</summary>
    public static void RampRises(Span<double> lowerC, int stepSeconds, double boldness = 1)
    {
        // The plan checks the temperature at a step's end, which is the next step's beginning.
        for (var k = 0; k + 1 < lowerC.Length; k++)
        {
            if (lowerC[k + 1] - ArrivalMarginK > lowerC[k])
                lowerC[k] = lowerC[k + 1] + ArrivalMarginK;
        }

        var riseK = Math.Sqrt(boldness) * FastestRiseKPerHour * stepSeconds / TimeSpan.SecondsPerHour;
        for (var k = lowerC.Length - 2; k >= 0; k--)
        {
            if (lowerC[k + 1] - riseK > lowerC[k])
                lowerC[k] = lowerC[k + 1] - riseK;
        }
    }

    /// <summary>
    /// The highest setpoint ahead, or null if a cost that changes is a reason to store heat above it.
    /// </summary>
    public static double? WarmEnoughC(ZoneSettings zone, Outlook outlook)
    {
        ReadOnlySpan<double> prices = outlook.PricePerKwh;
        var storingMayPay = zone.HeatPump is not null || prices[0] <= 0 || !Simd.AreAllSame(prices);
        return storingMayPay ? null : Simd.Max(outlook.SetpointC);
    }

    /// <summary>The temperature that heating should not pass.</summary>
    public static double UpperC(ZoneSettings zone, Outlook outlook)
    {
        var storingLimitC = zone.MaxZoneTemperatureC - WarmMarginK;
        if (WarmEnoughC(zone, outlook) is not { } warmEnoughC)
            return storingLimitC;
        return Math.Min(storingLimitC, warmEnoughC + SpareWarmthK);
    }
}
