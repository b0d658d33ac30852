namespace BuildingControl.Core.Settings;

/// <summary>
/// The inlet temperature by the weather, before the zone's limits. Without an outdoor sensor it is 0 °C out.
/// </summary>
internal static class HeatingCurve
{
    /// <summary>A default curve reaches the zone's hottest inlet in this weather.</summary>
    private const double DesignOutdoorC = -10;

    /// <summary>
    /// EN 442: a radiator's heat grows with its excess over the room to this power. A fan coil's is linear.
    /// </summary>
    private const double RadiatorExponent = 1.3;

    /// <summary>The zone's own curve, for a room that is to be at this temperature.</summary>
    public static double InletC(ZoneSettings zone, double targetC, double? outdoorC)
    {
        // A room that is to be a kelvin warmer loses what it does in weather that is a kelvin colder.
        if (zone.HeatingCurve.Count > 0)
            return Stated(zone.HeatingCurve, (outdoorC ?? 0) - (targetC - zone.SetpointC));

        var papersC = PapersC(targetC, outdoorC);
        if (zone.Paper.HeatingCurve || zone.Emitter is EmitterKind.Floor or EmitterKind.Slab)
            return papersC;

        // An emitter with a low limit may be sized for a milder design day, so no default is cooler than the paper's.
        return Math.Max(papersC, ToDesignDay(zone, targetC, outdoorC));
    }

    /// <summary>Tw⁺ = ρ₀ + ρ₁ (Tset − Tout)^ζ.</summary>
    public static double PapersC(double setpointC, double? outdoorC)
    {
        const double Rho0 = 29.3;
        const double Rho1 = 0.8;
        const double Zeta = 0.97;
        return Rho0 + (Rho1 * Math.Pow(LiftK(setpointC, outdoorC), Zeta));
    }

    private static double LiftK(double targetC, double? outdoorC) => Math.Max(0, targetC - (outdoorC ?? 0));

    private static double ToDesignDay(ZoneSettings zone, double targetC, double? outdoorC)
    {
        var load = LiftK(targetC, outdoorC) / LiftK(zone.SetpointC, DesignOutdoorC);
        var exponent = zone.Emitter == EmitterKind.FanCoil ? 1 : RadiatorExponent;
        var designExcessK = zone.MaxInletTemperatureC - zone.SetpointC;
        return targetC + (designExcessK * Math.Pow(load, 1 / exponent));
    }

    /// <summary>The points may be in any order.</summary>
    public static double Stated(IReadOnlyList<HeatingCurvePoint> points, double outdoorC)
    {
        HeatingCurvePoint? colder = null;
        HeatingCurvePoint? warmer = null;
        for (var i = 0; i < points.Count; i++)
        {
            var pointC = points[i].OutdoorTemperatureC;
            if (pointC <= outdoorC && (colder is null || pointC > colder.OutdoorTemperatureC))
                colder = points[i];
            if (pointC > outdoorC && (warmer is null || pointC < warmer.OutdoorTemperatureC))
                warmer = points[i];
        }

        if (colder is null || warmer is null)
            return (colder ?? warmer)!.InletTemperatureC;

        var share = (outdoorC - colder.OutdoorTemperatureC) / (warmer.OutdoorTemperatureC - colder.OutdoorTemperatureC);
        return double.Lerp(colder.InletTemperatureC, warmer.InletTemperatureC, share);
    }
}
