using BuildingControl.Core.Savings;
using NodaTime;

namespace BuildingControl.Simulation.Experiments;

/// <summary>What the people of a logged building want. What is not stated is taken from the log.</summary>
internal sealed record Wishes(double? SetpointC, IReadOnlyList<SchedulePeriod> Occupied, DateTimeZone? TimeZone);

/// <summary>What <c>mpc</c> could have saved in a log's coldest weeks, as a zone in shadow mode would find.</summary>
/// <param name="Zone">The settings that it was replayed with.</param>
/// <param name="Start">The start of those weeks.</param>
/// <param name="End">Their end.</param>
/// <param name="Potential">The result.</param>
internal sealed record LogPotential(ZoneSettings Zone, DateTimeOffset Start, DateTimeOffset End, Potential Potential)
{
    /// <summary>So many days are replayed, and up to as many before them are only learned from.</summary>
    private const int ReplayedDays = 28;

    /// <summary>A log without a flow is given the one that its peak heat would cool by this much.</summary>
    private const double UsualCoolingK = 8;

    private const double SetpointResolutionK = 0.5;

    /// <summary>The room's upper and frost limits lie at least this far from its setpoint.</summary>
    private const double LimitsApartK = 3;

    public static LogPotential Of(Series log, Wishes wishes, CancellationToken cancellation)
    {
        var replayedRows = Math.Min(log.Length, log.RowsIn(ReplayedDays * TimeSpan.HoursPerDay));
        var firstRow = ColdestStart(log, replayedRows);
        var weeks = log.Skip(firstRow).Take(replayedRows);
        var zone = new ZoneController(SettingsFor(weeks, wishes));
        var learnedRows = Math.Min(firstRow, replayedRows);
        var past = Shadow(zone, log.Skip(firstRow - learnedRows).Take(learnedRows + replayedRows), cancellation);
        past.RemoveAll(steps => steps[0].UnixSeconds < weeks.Start.ToUnixTimeSeconds());

        var estimator = new SavingEstimator(zone);
        var potential = estimator.FindObstacle() is var (_, cause)
            ? new Potential { Withheld = cause }
            : estimator.FindPotential(past);
        return new LogPotential(zone.Settings, weeks.Start, weeks.TimeOf(replayedRows), potential);
    }

    /// <summary>The first row of the stretch in which the room was furthest above outdoors. Gaps add nothing.</summary>
    private static int ColdestStart(Series log, int rows)
    {
        var bestRow = 0;
        var gainK = 0.0;
        var bestGainK = 0.0;
        for (var row = 1; row + rows <= log.Length; row++)
        {
            gainK += LiftK(row + rows - 1) - LiftK(row - 1);
            if (gainK <= bestGainK)
                continue;

            bestGainK = gainK;
            bestRow = row;
        }

        return bestRow;

        double LiftK(int row) => (log.ZoneC(row) - log.At(Signal.OutdoorTemperature, row)) ?? 0;
    }

    private static ZoneSettings SettingsFor(Series log, Wishes wishes)
    {
        var defaults = new ZoneSettings();
        var peakKgPerS = log.Has(Signal.WaterFlow)
            ? log.Peak(Signal.WaterFlow)
            : log.Peak(Signal.Heat) / (UsualCoolingK * Physics.WaterJPerKgK);
        var peakInletC = log.Has(Signal.InletTemperature)
            ? Math.Ceiling(log.Peak(Signal.InletTemperature))
            : defaults.MaxInletTemperatureC;
        var plant = defaults with
        {
            Shadow = true,
            StepSeconds = Math.Clamp(log.StepSeconds, ZoneLimits.MinStepSeconds, ZoneLimits.MaxStepSeconds),
            Clock = wishes.TimeZone ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(log.Start.Offset)),
            Schedule = wishes.Occupied,
            MaxWaterFlowKgPerS = Math.Clamp(peakKgPerS, ZoneLimits.MinFullFlowKgPerS, ZoneLimits.MaxFullFlowKgPerS),
            MaxInletTemperatureC = Math.Clamp(peakInletC, defaults.MinInletTemperatureC, ZoneLimits.MaxInletC),
            ProtectScreed = false,
        };
        var setpointC = wishes.SetpointC ?? UsualC(log, plant);
        return plant with
        {
            SetpointC = setpointC,
            MaxZoneTemperatureC = Math.Max(defaults.MaxZoneTemperatureC, setpointC + LimitsApartK),
            FrostLimitC = Math.Min(defaults.FrostLimitC, setpointC - LimitsApartK),
        };
    }

    /// <summary>The room's median while it is in use.</summary>
    private static double UsualC(Series log, ZoneSettings zone)
    {
        var schedule = new Core.Forecasting.ComfortSchedule(zone);
        var readingsC = Enumerable
            .Range(0, log.Length)
            .Where(row => schedule.Before(log.TimeOf(row).ToUnixTimeSeconds(), log.At(Signal.Occupancy, row)).Occupied)
            .Select(log.ZoneC)
            .OfType<double>()
            .Order()
            .ToList();
        var medianC = readingsC.Count > 0 ? readingsC[readingsC.Count / 2] : zone.SetpointC;
        var roundedC = SetpointResolutionK * Math.Round(medianC / SetpointResolutionK);
        return Math.Clamp(roundedC, 0, ZoneLimits.MaxSetpointC);
    }

    /// <summary>Steps the zone through the log, and returns its past.</summary>
    private static List<RecordedStep[]> Shadow(ZoneController zone, Series log, CancellationToken cancellation)
    {
        List<RecordedStep[]> past = [];
        for (var row = 0; row < log.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var sent = log[row];
            if (!sent.Has(Signal.ZoneTemperature))
                continue;

            var time = log.TimeOf(row).ToUnixTimeSeconds();
            var restarts = !zone.HasStepped || time - zone.LastUnixSeconds > ZoneController.MaxJumpSeconds;
            var answer = zone.StepChecked(time, new ZoneInput(sent, Forecast: null, restarts));
            sent.Remove(answer.Faults.Rejected);
            past.Add([new RecordedStep(time, sent, zone.Schedule.Before(time, sent.Occupancy), answer)]);
        }

        return past;
    }
}
