namespace BuildingControl.Core.Settings;

/// <summary>Which settings a heat pump and a circuit's source may have.</summary>
internal sealed class SourceCheck : RangeCheck
{
    public const int MaxPoints = 200;
    private const double MaxHeatW = 1e8;

    /// <summary>No utility blocks for longer, but swapped times would.</summary>
    private const int MaxBlockedHours = 12;

    /// <summary>Less is a figure in kilowatts.</summary>
    private const double MinCapacityW = 100;

    public static List<Violation> FindViolations(CircuitSettings source)
    {
        var check = new SourceCheck();
        check.CheckRange("max_heat_w", source.MaxHeatW, MinCapacityW, MaxHeatW);
        check.CheckRange("inlet_changes_per_day", source.InletChangesPerDay, min: 2, max: TimeSpan.MinutesPerDay);
        if (source.InletResolutionK != 0)
            check.CheckRange("inlet_resolution_k", source.InletResolutionK, min: 0.1, max: 10);
        check.CheckRange("max_curve_offset_k", source.MaxCurveOffsetK, min: 1, max: 20);
        check.CheckCurve("source_curve", source.SourceCurve);
        if (source.HeatPump is { } pump)
            check.CheckHeatPump(pump);

        return check.Violations;
    }

    private void CheckHeatPump(HeatPump pump)
    {
        CheckRange("heat_pump.carnot_share", pump.CarnotShare, min: 0.1, max: 1);
        CheckRange("heat_pump.min_modulation", pump.MinModulation, min: 0, max: 1);
        if (pump.BackupW != 0)
            CheckRange("heat_pump.backup_w", pump.BackupW, MinCapacityW, MaxHeatW);

        CheckPoints(pump.Points);
        const string NeedsCapacity = "needs the heat pump's capacity. Give capacity_w in its points";
        var hasCapacity = pump.Points.Any(point => point.CapacityW is not null);
        if (pump.MinModulation > 0 && !hasCapacity)
            Report("heat_pump.min_modulation", NeedsCapacity);
        if (pump.BackupW > 0 && !hasCapacity)
            Report("heat_pump.backup_w", NeedsCapacity);

        CheckCount("heat_pump.blocked", pump.Blocked.Count, SettingsCheck.MaxSchedulePeriods, "periods");
        foreach (var (i, period) in pump.Blocked.Take(SettingsCheck.MaxSchedulePeriods).Index())
        {
            CheckDays($"heat_pump.blocked[{i}].days", period.Days);
            if (period.From == period.To || (period.To - period.From).TotalHours > MaxBlockedHours)
            {
                Report($"heat_pump.blocked[{i}]", $"lasts more than {MaxBlockedHours} hours. Check its from and to");
            }
        }
    }

    private void CheckPoints(IReadOnlyList<HeatPumpPoint> points)
    {
        CheckCount("heat_pump.points", points.Count, MaxPoints, "points");
        HashSet<(double OutdoorC, double InletC)> seen = [];
        foreach (var (i, point) in points.Take(MaxPoints).Index())
        {
            var field = $"heat_pump.points[{i}]";
            CheckRange($"{field}.outdoor_temperature_c", point.OutdoorTemperatureC, min: -50, max: 50);
            CheckRange($"{field}.inlet_temperature_c", point.InletTemperatureC, min: 15, ZoneLimits.MaxInletC);
            CheckRange($"{field}.cop", point.Cop, min: 1, max: 15);
            CheckRange($"{field}.capacity_w", point.CapacityW, MinCapacityW, MaxHeatW);
            if (point is { Cop: null, CapacityW: null })
                Report(field, "states nothing. Give it cop, capacity_w or both");
            if (!seen.Add((point.OutdoorTemperatureC, point.InletTemperatureC)))
                Report(field, "has the temperatures of an earlier point. Keep one of them");
        }
    }
}
