namespace BuildingControl.Core.Planning.Economic;

/// <summary>Turns an outlook's comfort into the two edges that a plan keeps at each step's end.</summary>
internal static class Band
{
    /// <summary>Whether a cost that changes is a reason to store heat above the setpoint.</summary>
    public static bool StoringMayPay(ZoneSettings zone, Outlook outlook) =>
        zone.HeatPump is not null || outlook.PricePerKwh[0] <= 0 || outlook.HasDearAndCheapTimes;

    /// <summary>
    /// A holiday may end beyond the horizon, or a visit begin there. The plan's end must then be within reach of the
    /// band of the days that follow, at so many kelvins for each day that remains.
    /// </summary>
    public static void KeepDatesInReach(Outlook outlook, int stepSeconds, ComfortSchedule schedule, double dailyK)
    {
        var lastUnixSeconds = outlook.MiddleUnixSeconds(outlook.Length - 1, stepSeconds);
        if (schedule.NextDatedWarmUp(lastUnixSeconds) is not { } warmUpUnixSeconds)
            return;

        // Where a sensor tells who is in, someone may come at once.
        double? people = outlook.Has(Signal.Occupancy) ? 1 : null;
        for (var hour = 0; hour < Horizon.MostDays * TimeSpan.HoursPerDay; hour++)
        {
            var unixSeconds = warmUpUnixSeconds + (hour * TimeSpan.SecondsPerHour);
            var days = (double)(unixSeconds - lastUnixSeconds) / TimeSpan.SecondsPerDay;
            var reachedFromC = schedule.At(unixSeconds, people).LowerC - (days * dailyK);
            if (reachedFromC <= outlook.LowerC[^1])
                continue;

            outlook.LowerC[^1] = reachedFromC;
            outlook.Presence[^1] = 1;
        }
    }

    /// <summary>Raises the lower edge by the back-off, and sets the upper edge.</summary>
    /// <param name="outlook">The coming steps.</param>
    /// <param name="zone">The zone's settings.</param>
    /// <param name="zoneC">The room's temperature, from which a warm-up starts.</param>
    /// <param name="backOffK">The back-off at each lead time. The last holds for all later ones.</param>
    /// <param name="warmUpShare">The further back-off for each kelvin that the room must rise.</param>
    /// <param name="mayStore">Whether the source allows heat to be stored where that pays.</param>
    public static void Narrow(
        Outlook outlook,
        ZoneSettings zone,
        double zoneC,
        ReadOnlySpan<double> backOffK,
        double warmUpShare,
        bool mayStore = true
    )
    {
        var tuning = zone.Tuning;
        var storingLimitC = zone.MaxZoneTemperatureC - tuning.WarmMarginK;
        var warmestC =
            mayStore && StoringMayPay(zone, outlook)
                ? storingLimitC
                : Math.Min(storingLimitC, Simd.Max(outlook.SetpointC) + tuning.SpareWarmthK);
        var frostMarginK = Math.Max(tuning.FrostMarginK, tuning.FrostMarginShare * (zone.SetpointC - zone.FrostLimitC));
        var lowerC = outlook.LowerC;
        var upperC = outlook.UpperC;
        var presence = outlook.Presence;
        for (var k = 0; k < lowerC.Length; k++)
        {
            // A step's end is the next one's beginning, so the higher edge of the two holds there.
            var next = Math.Min(k + 1, lowerC.Length - 1);
            var edgeC = double.MaxNative(lowerC[k], lowerC[next]);
            presence[k] = double.MaxNative(presence[k], presence[next]);
            if (presence[k] > 0)
            {
                var riseK = double.MaxNative(0, edgeC - zoneC);
                lowerC[k] = edgeC + backOffK[Math.Min(k, backOffK.Length - 1)] + (warmUpShare * riseK);
            }
            else
            {
                lowerC[k] = edgeC + frostMarginK;
                presence[k] = 1;
            }

            upperC[k] = double.MaxNative(warmestC, lowerC[k]);
        }
    }
}
