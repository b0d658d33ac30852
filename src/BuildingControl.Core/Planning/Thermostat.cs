using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning;

/// <summary>The paper's hysteresis controller and heating curve.</summary>
internal static class Thermostat
{
    private const double BandK = 0.1;

    /// <summary>Tw⁺ = ρ₀ + ρ₁ (Tset − Tout)^ζ. Without an outdoor sensor, 0 °C is assumed.</summary>
    public static double HeatingCurveC(double setpointC, double? outdoorC) =>
        29.3 + (0.8 * Math.Pow(Math.Max(0, setpointC - (outdoorC ?? 0)), 0.97));

    public static Command Decide(ZoneSettings zone, double setpointC, double zoneC, double? outdoorC, bool wasOn)
    {
        var on = wasOn ? zoneC <= setpointC + BandK : zoneC < setpointC - BandK;
        return new(
            on ? zone.MaxWaterFlowKgPerS : 0,
            HeatingCurveC(setpointC, outdoorC),
            on ? DecisionReason.BelowSetpoint : DecisionReason.WarmEnough
        );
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
