using NodaTime;
using NodaTime.TimeZones;

namespace BuildingControl.Core.Settings;

/// <summary>The source that the zones of a circuit share. Immutable.</summary>
/// <param name="HeatPump">The heat pump, or null if a kWh of heat costs a kWh.</param>
/// <param name="MaxHeatW">The most heat that the source gives, or null.</param>
internal sealed record CircuitSettings(HeatPump? HeatPump = null, double? MaxHeatW = null)
{
    public const int MaxZones = 200;

    /// <summary>Two time zones count as one if their clocks agree in these years, whatever their past.</summary>
    private static readonly ZoneEqualityComparer SameClocks = ZoneEqualityComparer.ForInterval(
        new Interval(Instant.FromUtc(2025, 1, 1, 0, 0), Instant.FromUtc(2040, 1, 1, 0, 0))
    );

    // These mean what a zone's of the same names do.
    public string Actuator { get; init; } = ZoneSettings.DefaultActuator;

    public IReadOnlyList<HeatingCurvePoint> SourceCurve { get; init; } = [];

    public double MaxCurveOffsetK { get; init; } = ZoneSettings.DefaultMaxCurveOffsetK;

    public int? InletChangesPerDay { get; init; }

    public double InletResolutionK { get; init; }

    public bool Shadow { get; init; }

    /// <summary>The source of a zone that has its own.</summary>
    public static CircuitSettings Of(ZoneSettings zone) =>
        new(zone.HeatPump)
        {
            Actuator = zone.Actuator,
            SourceCurve = zone.SourceCurve,
            MaxCurveOffsetK = zone.MaxCurveOffsetK,
            InletChangesPerDay = zone.InletChangesPerDay,
            InletResolutionK = zone.InletResolutionK,
            Shadow = zone.Shadow,
        };

    /// <summary>
    /// The zones' settings as the circuit runs them: with its source, and with inlet limits that suit them all.
    /// Where none do, the lowest upper limit holds, since that is what protects a floor.
    /// </summary>
    public List<ZoneSettings> Join(IReadOnlyList<ZoneSettings> zones)
    {
        var maxC = zones.Min(zone => zone.MaxInletTemperatureC);
        var minC = Math.Min(maxC, zones.Max(zone => zone.MinInletTemperatureC));
        return
        [
            .. zones.Select(zone =>
                zone with
                {
                    HeatPump = HeatPump,
                    Actuator = Actuator,
                    SourceCurve = SourceCurve,
                    MaxCurveOffsetK = MaxCurveOffsetK,
                    InletChangesPerDay = InletChangesPerDay,
                    InletResolutionK = InletResolutionK,
                    Shadow = Shadow,
                    ProtectScreed = zone.ProtectScreed,
                    MinInletTemperatureC = minC,
                    MaxInletTemperatureC = maxC,
                }
            ),
        ];
    }

    /// <summary>Why a zone cannot be in a circuit with the first one, worded to follow its name, or null.</summary>
    public static string? FindObstacle(ZoneSettings zone, ZoneSettings first)
    {
        if (OwnSourceSetting(zone) is { } setting)
            return $"has {setting} of its own. Give that to the circuit instead";
        if (zone.StepSeconds != first.StepSeconds)
            return $"has another step than the circuit's {first.StepSeconds} s. Give all its zones one step_seconds";

        var isInOneTimeZone = SameClocks.Equals(zone.Clock, first.Clock);
        return isInOneTimeZone ? null : "has another time_zone than the circuit. Give all its zones the same";
    }

    private static string? OwnSourceSetting(ZoneSettings zone) =>
        zone switch
        {
            { HeatPump: not null } => "a heat_pump",
            { Actuator: not ZoneSettings.DefaultActuator } => "an actuator",
            { InletChangesPerDay: not null } => "inlet_changes_per_day",
            { InletResolutionK: not 0 } => "an inlet_resolution_k",
            { Shadow: true } => "a shadow mode",
            _ => null,
        };
}
