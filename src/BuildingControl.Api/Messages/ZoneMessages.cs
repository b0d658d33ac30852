using BuildingControl.Core.Catalogue;
using BuildingControl.Core.Zones;
using BuildingControl.Formats.Input;
using NodaTime;

namespace BuildingControl.Api.Messages;

/// <summary>A zone's settings, from the API's message, which scenarios fill too.</summary>
internal static class ZoneMessages
{
    private const int MaxNameLength = 200;
    private const int MaxCurrencyLength = 8;

    private static readonly ZoneSettings Defaults = new();

    /// <summary>
    /// Adds every mistake to <paramref name="violations"/>; the result is usable only if there is none.
    /// </summary>
    public static ZoneSettings ToSettings(this V1.Zone zone, List<Violation> violations)
    {
        var full = zone.WithDefaults();
        CheckName(zone.DisplayName, violations);
        if (zone.Currency.Length > MaxCurrencyLength)
            violations.Add(new Violation("currency", "is too long. Use a code or a sign, such as EUR"));

        var timeZone = TimeZones.Find(full.TimeZone);
        if (timeZone is null)
            violations.Add(new Violation("time_zone", $"is not known. It must be {TimeZones.Expected}"));

        var settings = new ZoneSettings
        {
            Controller = full.Controller,
            Actuator = full.Actuator,
            SourceCurve = ToCurve("source_curve", full.SourceCurve, violations),
            MaxCurveOffsetK = full.HasMaxCurveOffsetK ? full.MaxCurveOffsetK : Defaults.MaxCurveOffsetK,
            InletChangesPerDay = full.HasInletChangesPerDay ? full.InletChangesPerDay : null,
            InletResolutionK = full.InletResolutionK,
            ValveMovesPerDay = full.HasValveMovesPerDay ? full.ValveMovesPerDay : null,
            Shadow = full.Shadow,
            Model = full.Model.Length > 0 ? full.Model : null,
            StepSeconds = full.StepSeconds,
            Clock = timeZone ?? DateTimeZone.Utc,
            SetpointC = full.SetpointC,
            ComfortBandK = full.ComfortBandK,
            ColdAllowanceKelvinHoursPerDay = full.ColdAllowanceKelvinHoursPerDay,
            MaxZoneTemperatureC = full.MaxZoneTemperatureC,
            FrostLimitC = full.FrostLimitC,
            Schedule = ScheduleMessages.ToSchedule(full.Schedule, violations),
            OccupiedOutsideSchedule = full.HasOccupiedOutsideSchedule ? full.OccupiedOutsideSchedule : null,
            Dates = ScheduleMessages.ToDates(full.Dates, timeZone ?? DateTimeZone.Utc, violations),
            Valve = (ValveKind)(full.Valve - V1.Valve.OnOff),
            Emitter = (EmitterKind)full.Emitter,
            MinValveOpening = full.MinValveOpening,
            MaxWaterFlowKgPerS = full.MaxWaterFlowKgPerS,
            MinInletTemperatureC = full.MinInletTemperatureC,
            MaxInletTemperatureC = full.MaxInletTemperatureC,
            ProtectScreed = full.ProtectScreed,
            HeatingCurve = ToCurve("heating_curve", full.HeatingCurve, violations),
            IgnoredSignals = [.. full.IgnoredSignals],
            MinOnMinutes = full.MinOnMinutes,
            MinOffMinutes = full.MinOffMinutes,
            PumpW = full.HasPumpW ? full.PumpW : null,
            HeatPump = full.HeatPump?.ToSettings(violations),
            Paper = new PaperSettings
            {
                ComfortWeight = full.Paper.ComfortWeight,
                HeatKwPerK = full.Paper.HeatKwPerK,
                PumpKwPerM3PerS = full.Paper.PumpKwPerM3PerS,
                ReplanMinutes = full.Paper.ReplanMinutes,
                Forgetting = full.Paper.Forgetting,
                HeatingCurve = full.Paper.HeatingCurve,
            },
        };
        violations.AddRange(Registry.FindViolations(settings));
        return settings;
    }

    public static void CheckName(string displayName, List<Violation> violations)
    {
        if (displayName.Length <= MaxNameLength)
            return;

        var description = $"has {displayName.Length} characters, but at most {MaxNameLength} are allowed";
        violations.Add(new Violation("display_name", description));
    }

    /// <summary>A copy in which every setting has its value.</summary>
    public static V1.Zone WithDefaults(this V1.Zone zone)
    {
        var emitter = EmitterTraits.Of((EmitterKind)zone.Emitter);
        var full = new V1.Zone
        {
            Controller = Defaults.Controller,
            Actuator = Defaults.Actuator,
            StepSeconds = Defaults.StepSeconds,
            TimeZone = "UTC",
            SetpointC = Defaults.SetpointC,
            ComfortBandK = Defaults.ComfortBandK,
            ColdAllowanceKelvinHoursPerDay = Defaults.ColdAllowanceKelvinHoursPerDay,
            MaxZoneTemperatureC = Defaults.MaxZoneTemperatureC,
            FrostLimitC = Defaults.FrostLimitC,
            Valve = V1.Valve.OnOff,
            MinValveOpening = Defaults.MinValveOpening,
            MaxWaterFlowKgPerS = Defaults.MaxWaterFlowKgPerS,
            MinInletTemperatureC = emitter.MinInletC,
            MaxInletTemperatureC = emitter.MaxInletC,
            ProtectScreed = zone.MayBeScreed(),
            MinOnMinutes = Defaults.MinOnMinutes,
            MinOffMinutes = Defaults.MinOffMinutes,
            HeatPump = zone.HeatPump is null ? null : new V1.HeatPump().WithDefaults(),
            Paper = new V1.PaperSettings
            {
                ComfortWeight = Defaults.Paper.ComfortWeight,
                HeatKwPerK = Defaults.Paper.HeatKwPerK,
                PumpKwPerM3PerS = Defaults.Paper.PumpKwPerM3PerS,
                ReplanMinutes = Defaults.Paper.ReplanMinutes,
                Forgetting = Defaults.Paper.Forgetting,
            },
        };
        full.MergeFrom(zone);
        return full;
    }

    /// <summary>Whether nothing that the message states says how hot the water may be.</summary>
    public static bool MayBeScreed(this V1.Zone zone) =>
        ZoneSettings.MayBeScreed(
            (EmitterKind)zone.Emitter,
            zone.HasMinInletTemperatureC ? zone.MinInletTemperatureC : null,
            zone.HasMaxInletTemperatureC ? zone.MaxInletTemperatureC : null
        );

    public static List<HeatingCurvePoint> ToCurve(
        string name,
        IEnumerable<V1.HeatingCurvePoint> points,
        List<Violation> violations
    )
    {
        List<HeatingCurvePoint> curve = [];
        foreach (var (i, point) in points.Take(RangeCheck.MaxCurvePoints + 1).Index())
        {
            if (!point.HasOutdoorTemperatureC)
                violations.Add(new Violation($"{name}[{i}]", "needs its outdoor_temperature_c"));
            curve.Add(
                new HeatingCurvePoint
                {
                    OutdoorTemperatureC = point.OutdoorTemperatureC,
                    InletTemperatureC = point.InletTemperatureC,
                }
            );
        }

        return curve;
    }
}
