namespace BuildingControl.Core.Zones;

/// <summary>How the flow can be set.</summary>
public enum ValveKind
{
    /// <summary>Shut or fully open.</summary>
    OnOff,

    /// <summary>Any flow up to the full one.</summary>
    Modulating,

    /// <summary>
    /// The room is only watched. It gets water whenever the pump runs, unless a thermostat of its own throttles that.
    /// </summary>
    None,

    /// <summary>A thermostatic head, which takes a target temperature and moves its valve itself.</summary>
    Thermostatic,
}
