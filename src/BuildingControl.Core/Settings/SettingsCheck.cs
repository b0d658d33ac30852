using System.Globalization;

namespace BuildingControl.Core.Settings;

/// <summary>
/// The one statement of which values a zone's settings may have, for the API, scenarios and the library alike.
/// </summary>
internal sealed class SettingsCheck : RangeCheck
{
    public const int MaxSchedulePeriods = 100;

    private const double MaxComfortBandK = 10;

    private const string MinInletField = "min_inlet_temperature_c";
    private const string MaxInletField = "max_inlet_temperature_c";
    private const string MaxZoneField = "max_zone_temperature_c";
    private const string FrostLimitField = "frost_limit_c";

    private readonly ZoneSettings _settings;

    private SettingsCheck(ZoneSettings settings) => _settings = settings;

    public static List<Violation> FindViolations(ZoneSettings settings)
    {
        var check = new SettingsCheck(settings);

        check.CheckKinds();
        check.CheckPlainRanges();
        check.CheckInletLimits();
        check.CheckCurve("heating_curve", settings.HeatingCurve);
        check.CheckValveMoves();
        check.CheckIgnoredSignals();

        var zoneLimitsAreValid = check.CheckZoneLimits();
        check.CheckSetpoint("setpoint_c", settings.SetpointC, zoneLimitsAreValid);
        check.CheckSchedule(zoneLimitsAreValid);

        check.CheckDates(zoneLimitsAreValid);
        check.Violations.AddRange(SourceCheck.FindViolations(CircuitSettings.Of(settings)));
        check.CheckPaper();
        return check.Violations;
    }

    private void CheckKinds()
    {
        if (!Enum.IsDefined(_settings.Valve))
            Report("valve", "must be on-off, modulating, thermostatic or none");
        if (!Enum.IsDefined(_settings.Emitter))
            Report("emitter", "must be one of the kinds of emitter, or left out");
    }

    /// <summary>The numbers whose range depends on no other setting.</summary>
    private void CheckPlainRanges()
    {
        CheckRange("step_seconds", _settings.StepSeconds, ZoneLimits.MinStepSeconds, ZoneLimits.MaxStepSeconds);
        CheckRange("comfort_band_k", _settings.ComfortBandK, min: 0, max: MaxComfortBandK);
        CheckRange("cold_allowance_kelvin_hours_per_day", _settings.ColdAllowanceKelvinHoursPerDay, min: 0, max: 24);
        CheckRange(
            "max_water_flow_kg_per_s",
            _settings.MaxWaterFlowKgPerS,
            ZoneLimits.MinFullFlowKgPerS,
            ZoneLimits.MaxFullFlowKgPerS
        );
        CheckRange("min_valve_opening", _settings.MinValveOpening, min: 0.001, max: 1);
        CheckRange("min_on_minutes", _settings.MinOnMinutes, min: 0, max: 720);
        CheckRange("min_off_minutes", _settings.MinOffMinutes, min: 0, max: 720);
        CheckRange("pump_w", _settings.PumpW, min: 0, max: 1e6);
    }

    private void CheckInletLimits()
    {
        var minC = _settings.MinInletTemperatureC;
        var maxC = _settings.MaxInletTemperatureC;
        var minIsValid = CheckRange(MinInletField, minC, ZoneLimits.MinInletC, ZoneLimits.MaxInletC);
        var maxIsValid = CheckRange(MaxInletField, maxC, ZoneLimits.MinInletC, ZoneLimits.MaxInletC);
        if (minIsValid && maxIsValid && minC > maxC)
            ReportOrder(MinInletField, minC, "at most", MaxInletField, maxC);
    }

    private void CheckValveMoves()
    {
        const string Field = "valve_moves_per_day";
        CheckRange(Field, _settings.ValveMovesPerDay, min: 2, max: TimeSpan.MinutesPerDay);
        if (_settings is { Valve: ValveKind.None, ValveMovesPerDay: not null })
            Report(Field, "is for a valve, and this zone has none. Spare its pump by min_on_minutes");
    }

    private void CheckIgnoredSignals()
    {
        var allowed = SignalInfo.Names.Skip(1).ToList();
        for (var i = 0; i < _settings.IgnoredSignals.Count; i++)
        {
            if (!allowed.Contains(_settings.IgnoredSignals[i]))
                Report($"ignored_signals[{i}]", $"must be one of {string.Join(", ", allowed)}");
        }
    }

    /// <summary>Returns whether both limits are valid, and so fit to judge a setpoint by.</summary>
    private bool CheckZoneLimits()
    {
        var maxIsValid = CheckRange(MaxZoneField, _settings.MaxZoneTemperatureC, min: 0, max: 50);
        var frostLimitIsValid = CheckRange(FrostLimitField, _settings.FrostLimitC, ZoneLimits.NoFrostLimitC, max: 40);
        return maxIsValid && frostLimitIsValid;
    }

    private void CheckSetpoint(string field, double? value, bool zoneLimitsAreValid)
    {
        if (value is not { } setpointC)
            return;

        var isInRange = CheckRange(field, setpointC, ZoneLimits.NoFrostLimitC, ZoneLimits.MaxSetpointC);
        if (!isInRange || !zoneLimitsAreValid)
            return;

        if (setpointC > _settings.MaxZoneTemperatureC)
            ReportOrder(field, setpointC, "at most", MaxZoneField, _settings.MaxZoneTemperatureC);
        if (setpointC < _settings.FrostLimitC)
            ReportOrder(field, setpointC, "at least", FrostLimitField, _settings.FrostLimitC);
    }

    private void CheckSchedule(bool zoneLimitsAreValid)
    {
        var schedule = _settings.Schedule;
        CheckCount("schedule", schedule.Count, MaxSchedulePeriods, "periods");

        foreach (var (i, period) in schedule.Take(MaxSchedulePeriods).Index())
        {
            CheckSetpoint($"schedule[{i}].setpoint_c", period.SetpointC, zoneLimitsAreValid);
            CheckRange($"schedule[{i}].comfort_band_k", period.ComfortBandK, min: 0, max: MaxComfortBandK);
            CheckDays($"schedule[{i}].days", period.Days);
        }
    }

    private void CheckDates(bool zoneLimitsAreValid)
    {
        CheckCount("dates", _settings.Dates.Count, MaxSchedulePeriods, "periods");
        foreach (var (i, period) in _settings.Dates.Take(MaxSchedulePeriods).Index())
        {
            CheckSetpoint($"dates[{i}].setpoint_c", period.SetpointC, zoneLimitsAreValid);
            CheckRange($"dates[{i}].comfort_band_k", period.ComfortBandK, min: 0, max: MaxComfortBandK);
            if (period.Until <= period.From)
                Report($"dates[{i}].until", "must be later than from. A date alone is the start of that day");
        }
    }

    private void CheckPaper()
    {
        var paper = _settings.Paper;
        CheckRange("paper.comfort_weight", paper.ComfortWeight, min: 0, max: 1e12);
        CheckRange("paper.heat_kw_per_k", paper.HeatKwPerK, min: 0, max: 1e6);
        CheckRange("paper.pump_kw_per_m3_per_s", paper.PumpKwPerM3PerS, min: 0, max: 1e9);
        CheckRange("paper.replan_minutes", paper.ReplanMinutes, min: 0, max: 60);
        CheckRange("paper.forgetting", paper.Forgetting, min: 0.99, max: 1);
    }

    private void ReportOrder(string field, double value, string relation, string limitField, double limit)
    {
        var description = string.Create(
            CultureInfo.InvariantCulture,
            $"is {value:G6}, but must be {relation} {limitField}, which is {limit:G6}"
        );
        Report(field, description);
    }
}
