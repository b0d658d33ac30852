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

    /// <summary>The thermostat that starts ahead of each occupied period.</summary>
    Timer = 5,

    /// <summary>The heating curve that a PI loop trims.</summary>
    Steady = 6,
}
