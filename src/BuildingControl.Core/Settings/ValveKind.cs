namespace BuildingControl.Core.Zones;

/// <summary>How the flow can be set.</summary>
public enum ValveKind
{
    /// <summary>Shut or fully open.</summary>
    OnOff,

    /// <summary>Any flow up to the full one.</summary>
    Modulating,
}
