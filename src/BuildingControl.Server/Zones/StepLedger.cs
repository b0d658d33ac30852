using BuildingControl.Core.Forecasting;
using BuildingControl.V1;
using Measurement = BuildingControl.Core.Signals.Measurement;
using Usage = BuildingControl.Core.Kpis.Usage;

namespace BuildingControl.Server.Zones;

/// <summary>
/// Writes into a step's record what its interval used, and counts records into KPIs. A record is counted by what it
/// says, so that no later setting changes the past.
/// </summary>
internal static class StepLedger
{
    /// <summary>A gap between steps is short if it is within either of these.</summary>
    private const long ShortGapSeconds = TimeSpan.SecondsPerHour;
    private const int ShortGapSteps = 2;

    public static void Enter(StepRecord record, StepRecord? before, ZoneSettings settings)
    {
        record.Usage = Reckon(record, before, settings).ToMessage();
        record.UpperLimitC = settings.MaxZoneTemperatureC;
    }

    /// <summary>Counts a step, and the interval that it reports.</summary>
    /// <param name="kpis">The totals so far.</param>
    /// <param name="record">The step.</param>
    /// <param name="before">The one before it, or null.</param>
    /// <param name="earlierSettings">For a record that lacks its usage.</param>
    public static void Count(ref KpiTotals kpis, StepRecord record, StepRecord? before, ZoneSettings earlierSettings)
    {
        kpis.AddStep(record.Answer.Fallback != Fallback.Unspecified);
        if (before is null || record.ClockRestarted)
            return;

        var upperC = record.HasUpperLimitC ? record.UpperLimitC : earlierSettings.MaxZoneTemperatureC;
        var hours = CountedHours(record, before, earlierSettings.StepSeconds);
        kpis.AddComfort(record.Believed().ZoneTemperatureC, ComfortOf(record), upperC, hours);

        var usage = record.Usage?.ToCore() ?? Reckon(record, before, earlierSettings);
        double? gridPricePerKwh = before.HasPricePerKwh ? before.PricePerKwh : null;
        var share = record.HasCircuitShare ? record.CircuitShare : 1;
        kpis.AddUsage(usage, SurplusOf(before).PriceOf(gridPricePerKwh, usage.BoughtKwh, hours, share));
    }

    public static Surplus SurplusOf(StepRecord record) => new(record.SurplusPowerW, record.FeedInPricePerKwh);

    public static Comfort ComfortOf(StepRecord record) => new(record.Occupied, record.SetpointC, record.LowerLimitC);

    /// <summary>The measurement, with the command before it in the place of water sensors that do not exist.</summary>
    public static Measurement AsApplied(StepRecord record, StepRecord? before, ZoneSettings settings)
    {
        var measurement = record.Believed();
        if (before is { Answer.Shadow: false })
            measurement.WaterFlowKgPerS ??= record.Usage?.WaterFlowKgPerS;
        return AsApplied(measurement, record.Time.Seconds, before, settings);
    }

    public static Measurement AsApplied(Measurement measurement, long time, StepRecord? before, ZoneSettings settings)
    {
        // Advice was not applied.
        if (before is { Answer.Shadow: true })
            return measurement;

        var wasBlocked = UtilityBlock.HeldBefore(settings, time);
        measurement.WaterFlowKgPerS ??= wasBlocked ? 0 : before?.Answer.Setpoints.WaterFlowKgPerS;
        measurement.InletTemperatureC ??= before?.Answer.Setpoints.InletTemperatureC;
        return measurement;
    }

    private static Usage Reckon(StepRecord record, StepRecord? before, ZoneSettings settings)
    {
        var endsInterval = before is not null && !record.ClockRestarted;
        var hours = endsInterval ? CountedHours(record, before!, settings.StepSeconds) : 0;
        SourceLoad? circuit = record.HasCircuitShare ? new SourceLoad(record.CircuitHeatW, record.CircuitShare) : null;
        return Usage.Of(settings, AsApplied(record, before, settings), hours, circuit);
    }

    /// <summary>A reading speaks for a short gap, but not for a long one.</summary>
    public static double CountedHours(StepRecord record, StepRecord before, int stepSeconds)
    {
        var gapSeconds = record.Time.Seconds - before.Time.Seconds;
        var isShortGap = gapSeconds <= Math.Max(ShortGapSeconds, ShortGapSteps * stepSeconds);
        return (isShortGap ? gapSeconds : stepSeconds) / (double)TimeSpan.SecondsPerHour;
    }
}
