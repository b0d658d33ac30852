namespace BuildingControl.Core.Zones;

/// <summary>What a heat pump's two SG-Ready contacts tell it. The numbers are those of that interface.</summary>
public enum SgReadyState
{
    /// <summary>The source is not driven by SG-Ready.</summary>
    None = 0,

    /// <summary>It stands.</summary>
    Blocked = 1,

    /// <summary>It follows its own curve.</summary>
    Normal = 2,

    /// <summary>It runs above that curve.</summary>
    Boost = 3,
}
