namespace BuildingControl.Core.Planning;

/// <summary>The paper's hysteresis controller, on the zone's heating curve.</summary>
internal static class Thermostat
{
    public const double HysteresisK = 0.1;

    public static Command Decide(ZoneSettings zone, double setpointC, double zoneC, double? outdoorC, bool wasOn)
    {
        var isOn = wasOn ? zoneC <= setpointC + HysteresisK : zoneC < setpointC - HysteresisK;
        var inletC = HeatingCurve.InletC(zone, setpointC, outdoorC);
        var command = isOn
            ? new Command(zone.MaxWaterFlowKgPerS, inletC, DecisionReason.BelowSetpoint)
            : new Command(WaterFlowKgPerS: 0, inletC, DecisionReason.WarmEnough);
        return command with { AimC = setpointC };
    }

    /// <summary>The same while someone is in. An empty zone is only kept from frost.</summary>
    public static Command DecideOnPresence(
        ZoneSettings zone,
        Comfort comfort,
        double zoneC,
        double? outdoorC,
        bool wasOn
    )
    {
        if (comfort.Occupied)
            return Decide(zone, comfort.SetpointC, zoneC, outdoorC, wasOn);

        var frost = Decide(zone, zone.FrostLimitC, zoneC, outdoorC, wasOn);
        return frost with
        {
            InletTemperatureC = HeatingCurve.InletC(zone, comfort.SetpointC, outdoorC),
            Reason = frost.WaterFlowKgPerS > 0 ? DecisionReason.FrostProtection : DecisionReason.ZoneEmpty,
        };
    }
}
