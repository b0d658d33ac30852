namespace BuildingControl.Core.Zones;

/// <summary>What passes the water's heat to the room.</summary>
public enum EmitterKind
{
    /// <summary>
    /// Not named. The inlet's default limits are 25 and 60 °C, but see <see cref="ZoneSettings.ProtectScreed"/>.
    /// </summary>
    Unspecified,

    /// <summary>Pipes in a screed or a dry floor. The inlet's default limits are 25 and 45 °C.</summary>
    Floor,

    /// <summary>Pipes in the building's concrete. The inlet's default limits are 22 and 40 °C.</summary>
    Slab,

    /// <summary>Radiators, convectors or baseboards. The inlet's default limits are 30 and 60 °C.</summary>
    Radiator,

    /// <summary>A coil with a fan. The inlet's default limits are 35 and 60 °C.</summary>
    FanCoil,
}
