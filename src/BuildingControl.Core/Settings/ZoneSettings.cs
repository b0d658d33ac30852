using NodaTime;
using NodaTime.TimeZones;

namespace BuildingControl.Core.Zones;

/// <summary>
/// A zone's controller, comfort and limits. Immutable. The defaults suit a floor-heated living space.
/// </summary>
public sealed record ZoneSettings
{
    internal const string DefaultActuator = "valve-and-inlet";
    internal const double DefaultMaxCurveOffsetK = 5;

    private readonly double? _minInletTemperatureC;
    private readonly double? _maxInletTemperatureC;
    private readonly bool? _protectScreed;

    /// <summary>
    /// <c>mpc</c>, <c>mpc-nrm</c>, <c>mpc-lrm</c>, <c>thermostat</c>, <c>presence</c>, <c>timer</c> or <c>steady</c>.
    /// </summary>
    public string Controller { get; init; } = ControllerNames.Mpc;

    /// <summary>
    /// What the source takes: an inlet temperature under <c>valve-and-inlet</c>, or <c>curve-offset</c>, or
    /// <c>sg-ready</c>.
    /// </summary>
    public string Actuator { get; init; } = DefaultActuator;

    /// <summary>The source's own heating curve, which <c>curve-offset</c> and <c>sg-ready</c> need.</summary>
    public IReadOnlyList<HeatingCurvePoint> SourceCurve { get; init; } = [];

    /// <summary>
    /// How far the source leaves its own curve, K: either way under <c>curve-offset</c>, and up under <c>sg-ready</c>.
    /// </summary>
    public double MaxCurveOffsetK { get; init; } = DefaultMaxCurveOffsetK;

    /// <summary>
    /// The most new settings that the source gets in any 24 hours, unless a room's safety needs more. If null, a heat
    /// pump gets 18, and any other source has no limit.
    /// </summary>
    public int? InletChangesPerDay { get; init; }

    /// <summary>The source takes only whole multiples of this, K. Zero allows any inlet, and whole offsets.</summary>
    public double InletResolutionK { get; init; }

    /// <summary>The most moves of the valve in any 24 hours, unless the room needs more. Null is no limit.</summary>
    public int? ValveMovesPerDay { get; init; }

    /// <summary>Whether another control runs the plant, so that the zone only learns and advises.</summary>
    public bool Shadow { get; init; }

    /// <summary>
    /// Another of the paper's models for <c>mpc-nrm</c>: <c>lrm</c>, <c>nrm-fi</c>, <c>nrm-mi</c> or <c>nrm-li</c>.
    /// Null for the controller's own.
    /// </summary>
    public string? Model { get; init; }

    /// <summary>The time between steps, 60 to 3,600 seconds.</summary>
    public int StepSeconds { get; init; } = 300;

    /// <summary>The time zone of the schedule and of the habits that are learned.</summary>
    public TimeZoneInfo TimeZone
    {
        get => (Clock as BclDateTimeZone)?.OriginalZone ?? TimeZoneInfo.Utc;
        init => Clock = BclDateTimeZone.FromTimeZoneInfo(value);
    }

    /// <summary>
    /// The rules of the time zone. The service sets them from NodaTime's data, and a program by the system's.
    /// </summary>
    internal DateTimeZone Clock { get; init; } = DateTimeZone.Utc;

    /// <summary>The wanted temperature, °C.</summary>
    public double SetpointC { get; init; } = 21;

    /// <summary>How far below the setpoint an occupied zone may be, K.</summary>
    public double ComfortBandK { get; init; } = 0.5;

    /// <summary>
    /// The cold that <c>mpc</c> may accept on average to save energy, K·h a day. Zero holds the band as firmly as it
    /// can.
    /// </summary>
    public double ColdAllowanceKelvinHoursPerDay { get; init; } = 0.05;

    /// <summary>No controller heats past this, °C.</summary>
    public double MaxZoneTemperatureC { get; init; } = 24;

    /// <summary>The least temperature under any controller, and that of an empty zone, °C.</summary>
    public double FrostLimitC { get; init; } = 10;

    /// <summary>
    /// Times of the week with their own setpoint, band or occupancy. Of overlapping periods the last holds.
    /// </summary>
    public IReadOnlyList<SchedulePeriod> Schedule { get; init; } = [];

    /// <summary>
    /// Whether a zone without an occupancy signal is occupied where no period of the schedule says. If null it is,
    /// unless some period says that it is occupied.
    /// </summary>
    public bool? OccupiedOutsideSchedule { get; init; }

    /// <summary>
    /// Periods that happen once. They go before the schedule, and of overlapping ones the last holds.
    /// </summary>
    public IReadOnlyList<DatedPeriod> Dates { get; init; } = [];

    /// <summary>How the flow can be set.</summary>
    public ValveKind Valve { get; init; }

    /// <summary>The least share of its full flow that a modulating valve can hold. Less heat comes in pulses.</summary>
    public double MinValveOpening { get; init; } = 0.1;

    /// <summary>The flow with the valve fully open, kg/s.</summary>
    public double MaxWaterFlowKgPerS { get; init; } = 0.0787;

    /// <summary>What passes the water's heat to the room. It gives the inlet's default limits.</summary>
    public EmitterKind Emitter { get; init; }

    /// <summary>The coolest inlet that may be asked for, °C. The default is the emitter's, or else 25.</summary>
    public double MinInletTemperatureC
    {
        get => _minInletTemperatureC ?? EmitterTraits.Of(Emitter).MinInletC;
        init => _minInletTemperatureC = value;
    }

    /// <summary>The hottest inlet that may be asked for, °C. The default is the emitter's, or else 60.</summary>
    public double MaxInletTemperatureC
    {
        get => _maxInletTemperatureC ?? EmitterTraits.Of(Emitter).MaxInletC;
        init => _maxInletTemperatureC = value;
    }

    /// <summary>
    /// Whether the inlet stays at 45 °C until the zone's own response shows that it is no screed. By default it does if
    /// neither the emitter nor an inlet limit above that is stated.
    /// </summary>
    public bool ProtectScreed
    {
        get => _protectScreed ?? MayBeScreed(Emitter, _minInletTemperatureC, _maxInletTemperatureC);
        init => _protectScreed = value;
    }

    /// <summary>
    /// The inlet that the thermostat and the supervisor ask for, by the weather: 2 to 20 points, which hold at
    /// <see cref="SetpointC"/>. Empty for the emitter's own curve.
    /// </summary>
    public IReadOnlyList<HeatingCurvePoint> HeatingCurve { get; init; } = [];

    /// <summary>Signals that the zone goes without, whether they are sent or not, such as <c>heat_w</c>.</summary>
    public IReadOnlyList<string> IgnoredSignals { get; init; } = [];

    /// <summary>Once opened, the valve stays open this long, minutes.</summary>
    public double MinOnMinutes { get; init; }

    /// <summary>Once shut, the valve stays shut this long, minutes.</summary>
    public double MinOffMinutes { get; init; }

    /// <summary>The heat pump that makes the heat, or null if a kWh of heat costs a kWh.</summary>
    public HeatPump? HeatPump { get; init; }

    /// <summary>
    /// The circulation pump's electricity at full flow, W. It counts in proportion to the flow. Null if it is not
    /// known, or if the heat pump's meter has it.
    /// </summary>
    public double? PumpW { get; init; }

    /// <summary>The weights of the paper's MPC.</summary>
    public PaperSettings Paper { get; init; } = new();

    /// <summary>Only a benchmark varies it.</summary>
    internal Tuning Tuning { get; init; } = Tuning.Default;

    /// <summary>The pump's electricity at full flow by the paper's γ.</summary>
    internal double PaperPumpW =>
        Physics.WattsPerKw * Paper.PumpKwPerM3PerS * MaxWaterFlowKgPerS / Physics.WaterKgPerM3;

    /// <summary>Null unless a pump is stated, by its power or by a γ other than the paper's.</summary>
    internal double? StatedPumpW =>
        PumpW ?? (Paper.PumpKwPerM3PerS == PaperSettings.PapersPumpKwPerM3PerS ? null : PaperPumpW);

    /// <summary>The changes a day that the source may get, or null if every step may bring one.</summary>
    internal int? InletChangeLimit =>
        Binding(InletChangesPerDay ?? (HeatPump is null ? null : ZoneLimits.HeatPumpChangesPerDay));

    /// <summary>The same for the valve.</summary>
    internal int? ValveMoveLimit => Binding(ValveMovesPerDay);

    /// <summary>Whether nothing that is stated says how hot the water may be.</summary>
    internal static bool MayBeScreed(EmitterKind emitter, double? minInletC, double? maxInletC) =>
        emitter == EmitterKind.Unspecified && maxInletC is null && !(minInletC > ZoneLimits.ScreedInletC);

    /// <summary>The same, with inlet limits that do a screed no harm.</summary>
    internal ZoneSettings ForScreed() =>
        this with
        {
            MinInletTemperatureC = Math.Min(MinInletTemperatureC, ZoneLimits.ScreedInletC),
            MaxInletTemperatureC = Math.Min(MaxInletTemperatureC, ZoneLimits.ScreedInletC),
        };

    private int? Binding(int? timesPerDay) => timesPerDay < TimeSpan.SecondsPerDay / StepSeconds ? timesPerDay : null;
}
