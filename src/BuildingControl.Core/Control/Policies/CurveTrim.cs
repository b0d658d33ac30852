namespace BuildingControl.Core.Control.Policies;

/// <summary>
/// A heating curve with a PI loop on the room: inlet = target + slope · (target − outdoor) + Kp · error. The integral
/// acts on the slope, so that it need not start again when the weather changes.
/// </summary>
internal sealed class CurveTrim
{
    private const double GainKPerK = 4;

    /// <summary>Mild weather still leaves the slope this much to act on.</summary>
    private const double LeastLiftK = 4;

    /// <summary>Anti-windup: a warm-up or a sunny afternoon counts for no more than this error.</summary>
    private const double MostIntegratedK = 1;

    private const double MostSlope = 5;

    private double _slope = double.NaN;

    /// <summary>Takes a step, and gives the inlet before the zone's limits.</summary>
    public double InletC(in StepContext now, double targetC)
    {
        var traits = EmitterTraits.Of(now.Zone.Emitter);
        if (double.IsNaN(_slope))
            _slope = traits.CurveSlope;

        var errorK = targetC - now.ZoneC;
        var liftK = Math.Max(LeastLiftK, targetC - (now.OutdoorC ?? 0));
        var inletC = targetC + (_slope * liftK) + (GainKPerK * errorK) + StatedK(now, targetC, liftK);
        var isSaturated =
            errorK > 0 ? inletC >= now.Zone.MaxInletTemperatureC : inletC <= now.Zone.MinInletTemperatureC;
        if (!isSaturated && !now.WasBlocked && !now.Last.Shadow)
        {
            var trimK =
                GainKPerK * Math.Clamp(errorK, -MostIntegratedK, MostIntegratedK) * now.Hours / traits.ResetHours;
            _slope = Math.Clamp(_slope + (trimK / liftK), 0, MostSlope);
        }

        return inletC;
    }

    public SavedCurveTrim Save() => new() { Slope = _slope };

    public void Load(SavedCurveTrim saved) => _slope = saved.Slope;

    /// <summary>How far a curve that the zone states lies above the emitter's first one.</summary>
    private static double StatedK(in StepContext now, double targetC, double liftK)
    {
        if (now.Zone.HeatingCurve.Count == 0)
            return 0;

        var firstC = targetC + (EmitterTraits.Of(now.Zone.Emitter).CurveSlope * liftK);
        return HeatingCurve.InletC(now.Zone, targetC, now.OutdoorC) - firstC;
    }
}
