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

    /// <summary>The zone's temperature sensor seems stuck.</summary>
    SensorStuck = 4,
}

/// <summary>What looked wrong in a step's measurement. Nothing doubtful is learned from.</summary>
[Flags]
public enum MeasurementWarnings
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>Steps were missed before this one.</summary>
    Gap = 1,

    /// <summary>A signal jumped too far, and its last value was used.</summary>
    Spike = 2,

    /// <summary>The zone or outdoor temperature has not moved for hours.</summary>
    StuckSensor = 4,

    /// <summary>A signal that used to come is missing.</summary>
    MissingSignal = 8,

    /// <summary>The measured flow is far from the one asked for. The measured one is learned from.</summary>
    ValveDisobeyed = 16,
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

    /// <summary>The reason and the fallback's cause in words, for people. The wording may change.</summary>
    public string Explanation => Fallback switch
    {
        FallbackCause.None => ReasonText,
        FallbackCause.ModelUntrained => ReasonText + " The thermostat decides while the model is learning.",
        FallbackCause.ModelInaccurate => ReasonText + " The thermostat decides because the model's recent predictions were poor.",
        FallbackCause.ModelUnstable => ReasonText + " The thermostat decides because the model is unstable.",
        _ => ReasonText + " The thermostat decides because the temperature sensor seems stuck.",
    };

    private string ReasonText => Reason switch
    {
        DecisionReason.BelowSetpoint => "Heating is on because the zone is below its setpoint.",
        DecisionReason.WarmEnough => "Heating is off because the zone is warm enough.",
        DecisionReason.ZoneEmpty => "Heating is off because nobody is in.",
        DecisionReason.FrostProtection => "Heating is on to keep the empty zone above its frost limit.",
        DecisionReason.Preheating => "Heating is on so that the zone is warm enough when it is needed.",
        DecisionReason.HoldingComfort => "Heating is on because the zone would otherwise fall below its comfort band.",
        DecisionReason.StoringHeat => "Heating is on to store heat for a colder or dearer time.",
        DecisionReason.Coasting => "Heating is off because the zone is empty and heat can wait.",
        DecisionReason.TooWarm => "Heating is off because the zone has reached its upper limit.",
        DecisionReason.MinimumTime => "The valve stays as it is until its minimum on or off time has passed.",
        _ => "A manual override sets the heating.",
    };
}
