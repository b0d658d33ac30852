using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning;

/// <summary>The paper's hysteresis controller and heating curve.</summary>
internal static class Thermostat
{
    private const double BandK = 0.1;

    /// <summary>Tw⁺ = ρ₀ + ρ₁ (Tset − Tout)^ζ. Without an outdoor sensor, 0 °C is assumed.</summary>
    public static double HeatingCurveC(double setpointC, double? outdoorC)
    {
        const double Rho0 = 29.3;
        const double Rho1 = 0.8;
        const double Zeta = 0.97;
        var liftK = Math.Max(0, setpointC - (outdoorC ?? 0));
        return Rho0 + (Rho1 * Math.Pow(liftK, Zeta));
    }

    public static Command Decide(ZoneSettings zone, double setpointC, double zoneC, double? outdoorC, bool wasOn)
    {
        var isOn = wasOn ? zoneC <= setpointC + BandK : zoneC < setpointC - BandK;
        var inletC = HeatingCurveC(setpointC, outdoorC);
        return isOn
            ? new Command(zone.MaxWaterFlowKgPerS, inletC, DecisionReason.BelowSetpoint)
            : new Command(WaterFlowKgPerS: 0, inletC, DecisionReason.WarmEnough);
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
            InletTemperatureC = HeatingCurveC(comfort.SetpointC, outdoorC),
            Reason = frost.WaterFlowKgPerS > 0 ? DecisionReason.FrostProtection : DecisionReason.ZoneEmpty,
        };
    }
}
