using BuildingControl.Core.Decisions;

namespace BuildingControl.Core.Zones;

/// <summary>Who decided a step.</summary>
public enum ControlMode
{
    /// <summary>The thermostat: as the zone's controller, or in an MPC's place.</summary>
    Thermostat = 1,

    /// <summary>The thermostat that heats only while someone is in.</summary>
    Presence = 2,

    /// <summary>The zone's MPC.</summary>
    Mpc = 3,

    /// <summary>A manual override.</summary>
    Override = 4,
}

/// <summary>Why the heating is on or off.</summary>
public enum DecisionReason
{
    /// <summary>On: the zone is below its setpoint.</summary>
    BelowSetpoint = 1,

    /// <summary>Off: the zone is warm enough.</summary>
    WarmEnough = 2,

    /// <summary>Off: nobody is in.</summary>
    ZoneEmpty = 3,

    /// <summary>On: the empty zone is at its frost limit.</summary>
    FrostProtection = 4,

    /// <summary>On: the zone is empty, and heat is needed for later.</summary>
    Preheating = 5,

    /// <summary>On: the occupied zone would otherwise leave its band.</summary>
    HoldingComfort = 6,

    /// <summary>On: heat is stored for a colder or dearer time.</summary>
    StoringHeat = 7,

    /// <summary>Off: the zone is empty, and heat can wait.</summary>
    Coasting = 8,

    /// <summary>Off: the zone has reached its upper limit.</summary>
    TooWarm = 9,

    /// <summary>As before: the valve's minimum on or off time has not passed.</summary>
    MinimumTime = 10,

    /// <summary>As a manual override says.</summary>
    Overridden = 11,

    /// <summary>On or off: without a zone temperature, the zone gets the heat that such weather has needed.</summary>
    FollowingWeather = 12,
}

/// <summary>Why the thermostat decided in an MPC's place.</summary>
public enum FallbackCause
{
    /// <summary>It did not.</summary>
    None = 0,

    /// <summary>The model has not seen enough, or has not proved itself yet.</summary>
    ModelUntrained = 1,

    /// <summary>The model's recent predictions were poor.</summary>
    ModelInaccurate = 2,

    /// <summary>The model is unstable.</summary>
    ModelUnstable = 3,

    /// <summary>The zone's temperature sensor seems stuck, or is lost.</summary>
    SensorStuck = 4,

    /// <summary>The zone stayed too cold or too warm under the MPC, so the supervisor overruled it.</summary>
    ComfortMissed = 5,
}

/// <summary>What looked wrong at a step. Those called alarms stay raised until their cause ends.</summary>
[Flags]
public enum MeasurementWarnings
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>Steps were missed before this one.</summary>
    Gap = 1,

    /// <summary>A signal jumped too far, and its last value was used.</summary>
    Spike = 2,

    /// <summary>Alarm: the zone or outdoor temperature has stood still for too long, or the zone's is lost.</summary>
    StuckSensor = 4,

    /// <summary>A signal that used to come is missing.</summary>
    MissingSignal = 8,

    /// <summary>The measured flow is far from the one asked for. The measured one is learned from.</summary>
    ValveDisobeyed = 16,

    /// <summary>Alarm: heat is asked for, and does not arrive.</summary>
    NoHeat = 32,

    /// <summary>Alarm: the zone stays cold at full output.</summary>
    Underheated = 64,

    /// <summary>Alarm: the water does not have the inlet temperature asked for.</summary>
    InletIgnored = 128,
}

/// <summary>The answer to a step. It holds until the next one.</summary>
public readonly record struct Decision
{
    /// <summary>The flow to set, kg/s: from zero to the zone's full flow.</summary>
    public double WaterFlowKgPerS { get; init; }

    /// <summary>The inlet temperature to set, °C: within the zone's limits.</summary>
    public double InletTemperatureC { get; init; }

    /// <summary>Who decided.</summary>
    public ControlMode Mode { get; init; }

    /// <summary>Why the heating is on or off.</summary>
    public DecisionReason Reason { get; init; }

    /// <summary>Why the MPC did not decide, if it should have.</summary>
    public FallbackCause Fallback { get; init; }

    /// <summary>What looked wrong in the measurement.</summary>
    public MeasurementWarnings Warnings { get; init; }

    /// <summary>The reason, the fallback's cause and the alarms in words, for people. The wording may change.</summary>
    public string Explanation => Explanations.Of(Reason, Fallback, Warnings);
}
