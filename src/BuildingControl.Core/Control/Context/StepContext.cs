namespace BuildingControl.Core.Control.Context;

/// <summary>One step as every link of the control chain sees it.</summary>
internal struct StepContext
{
    public required long UnixSeconds;

    /// <summary>The time since the last step: zero at a restart, and an hour for any longer gap.</summary>
    public required double Hours;

    /// <summary>Whether the clock starts anew. Such a step reports an interval that nobody commanded.</summary>
    public required bool Restarts;

    public required ZoneSettings Zone;

    /// <summary>Whether its hottest inlet is lowered, since an emitter that is not named may be a screed.</summary>
    public bool IsLimitedForScreed;

    public required ComfortSchedule Schedule;

    /// <summary>What is wanted in the interval that begins.</summary>
    public Comfort Comfort;

    /// <summary>The readings that have come in this step, less those that are set aside.</summary>
    public required Measurement Sensed;

    /// <summary>
    /// As validation leaves it, with the last command in the place of water sensors that do not exist.
    /// </summary>
    public required Measurement Measurement;

    public required KeptForecast Forecast;

    /// <summary>What the caller had forecast of the sun in the interval that has ended.</summary>
    public double? ForecastSunW;

    /// <summary>
    /// The answer that held in the interval that has ended. After advice, it has the water that the plant really gave.
    /// </summary>
    public required Decision Last;

    /// <summary>Where the heat comes from.</summary>
    public HeatSource Source;

    /// <summary>The water that its actuator can ask of it in this weather.</summary>
    public InletRange Reach;

    /// <summary>
    /// Whether the source did not serve the rooms in the interval that has ended: the utility blocked it, or it paused.
    /// </summary>
    public bool WasBlocked;

    /// <summary>What validation made of the measurement.</summary>
    public Validity Validity;

    public readonly Tuning Tuning => Zone.Tuning;

    public readonly double ZoneC => Measurement.Or(Signal.ZoneTemperature, Comfort.SetpointC);

    public readonly double? OutdoorC => Measurement.OutdoorTemperatureC;

    public readonly double CurveC => HeatingCurve.InletC(Zone, Comfort.SetpointC, OutdoorC);

    public readonly bool WasOn => Last.WaterFlowKgPerS > 0;

    public readonly bool WasBlockedByUtility => WasBlocked && !Source.WasPaused;

    /// <summary>Whether the room is warm enough for a thermostat of its own to have held the water back.</summary>
    public readonly bool MayBeThrottled =>
        Zone.Valve == ValveKind.None && ZoneC > Comfort.SetpointC - Zone.ComfortBandK;

    /// <summary>What is wanted in the interval that begins, by who is in as the measurement now stands.</summary>
    public readonly Comfort ComfortAhead() =>
        Schedule.At(UnixSeconds + (Zone.StepSeconds / 2), Forecast.PeopleIn(UnixSeconds, Measurement));
}
