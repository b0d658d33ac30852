using BuildingControl.Core.Settings;

namespace BuildingControl.Core.Zones;

/// <summary>How the flow can be set.</summary>
public enum ValveKind
{
    /// <summary>Shut or fully open.</summary>
    OnOff,

    /// <summary>Any flow up to the full one.</summary>
    Modulating,
}

/// <summary>A zone's controller, comfort and limits. Immutable. The defaults suit a floor-heated living space.</summary>
public sealed record ZoneSettings
{
    private readonly double? _minInletTemperatureC;
    private readonly double? _maxInletTemperatureC;

    /// <summary><c>mpc</c>, <c>mpc-nrm</c>, <c>mpc-lrm</c>, <c>thermostat</c> or <c>presence</c>.</summary>
    public string Controller { get; init; } = ControllerNames.Mpc;

    /// <summary>Another of the paper's models for <c>mpc-nrm</c>: <c>lrm</c>, <c>nrm-fi</c>, <c>nrm-mi</c> or <c>nrm-li</c>. Null for the controller's own.</summary>
    public string? Model { get; init; }

    /// <summary>The time between steps, 60 to 3,600 seconds.</summary>
    public int StepSeconds { get; init; } = 300;

    /// <summary>The time zone of the schedule and of the habits that are learned.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>The wanted temperature, °C.</summary>
    public double SetpointC { get; init; } = 21;

    /// <summary>How far below the setpoint an occupied zone may be, K.</summary>
    public double ComfortBandK { get; init; } = 0.5;

    /// <summary>The cold that <c>mpc</c> may accept on average to save energy, K·h a day. Zero holds the band as firmly as it can.</summary>
    public double ColdAllowanceKelvinHoursPerDay { get; init; } = 0.05;

    /// <summary>An MPC does not heat past this, °C.</summary>
    public double MaxZoneTemperatureC { get; init; } = 24;

    /// <summary>The least temperature of an empty zone, °C.</summary>
    public double FrostLimitC { get; init; } = 10;

    /// <summary>Times of the week with their own setpoint, band or occupancy. Of overlapping periods the last holds.</summary>
    public IReadOnlyList<SchedulePeriod> Schedule { get; init; } = [];

    /// <summary>How the flow can be set.</summary>
    public ValveKind Valve { get; init; }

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

    /// <summary>Once opened, the valve stays open this long, minutes.</summary>
    public double MinOnMinutes { get; init; }

    /// <summary>Once shut, the valve stays shut this long, minutes.</summary>
    public double MinOffMinutes { get; init; }

    /// <summary>The heat pump that makes the heat, or null if a kWh of heat costs a kWh.</summary>
    public HeatPump? HeatPump { get; init; }

    /// <summary>The weights of the paper's MPC.</summary>
    public PaperSettings Paper { get; init; } = new();

    internal string ModelName => Model ?? ControllerNames.OwnModel(Controller);
}

/// <summary>A stretch of the week.</summary>
public sealed record SchedulePeriod
{
    /// <summary>The days on which it starts. Empty means every day.</summary>
    public IReadOnlyList<DayOfWeek> Days { get; init; } = [];

    /// <summary>The local time at which it starts.</summary>
    public TimeOnly From { get; init; }

    /// <summary>The local time at which it ends. At or before <see cref="From"/>, that is on the next day.</summary>
    public TimeOnly To { get; init; }

    /// <summary>The setpoint in this period, °C, or null for the zone's.</summary>
    public double? SetpointC { get; init; }

    /// <summary>The comfort band in this period, K, or null for the zone's.</summary>
    public double? ComfortBandK { get; init; }

    /// <summary>
    /// Whether the zone counts as occupied, whatever its sensor says; null leaves that open. Once any period says true,
    /// a zone without an occupancy signal is empty outside such periods.
    /// </summary>
    public bool? Occupied { get; init; }
}

/// <summary>A heat pump that reaches a fixed share of Carnot's efficiency between the outdoor air and the inlet.</summary>
public sealed record HeatPump
{
    /// <summary>That share, 0.1 to 1.</summary>
    public double CarnotShare { get; init; } = 0.45;

    /// <summary>Heat for each unit of electricity. The lift is taken as 15 K at least, and the result as 1 at least.</summary>
    internal double Cop(double inletC, double outdoorC) =>
        Math.Max(1, CarnotShare * (inletC + Signals.Physics.ZeroCelsiusK) / Math.Max(15, inletC - outdoorC));
}

/// <summary>The weights and options of the paper's MPC. The defaults are the paper's, but for planning at every step.</summary>
public sealed record PaperSettings
{
    /// <summary>α: the weight of the mean squared comfort error against kWh.</summary>
    public double ComfortWeight { get; init; } = 1e6;

    /// <summary>β: the heat at full flow for each kelvin between inlet and outlet, kW/K.</summary>
    public double HeatKwPerK { get; init; } = 0.3333;

    /// <summary>γ: the pump's power for each m³/s, kW.</summary>
    public double PumpKwPerM3PerS { get; init; } = 527.8;

    /// <summary>The time between plans, minutes. Zero plans at every step; the paper has 60.</summary>
    public double ReplanMinutes { get; init; }

    /// <summary>The factor on old data at each step of online learning, 0.99 to 1.</summary>
    public double Forgetting { get; init; } = 1;
}
