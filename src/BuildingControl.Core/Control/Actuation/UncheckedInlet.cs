using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Planning;

namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// An inlet that no sensor checks. The source may not go as low as it is asked, or as high, and nothing would show it.
/// </summary>
internal static class UncheckedInlet
{
    /// <summary>Of the heating curve's excess over the room.</summary>
    private const double LikelyShareOfCurve = 2.0 / 3;

    /// <summary>An inlet that most sources give, whichever way they fall short.</summary>
    public static double LikelyC(in Situation now)
    {
        var curveC = Thermostat.HeatingCurveC(now.Comfort.SetpointC, now.OutdoorC);
        var likelyC = double.Lerp(now.Comfort.SetpointC, curveC, LikelyShareOfCurve);
        return Math.Clamp(likelyC, now.Zone.MinInletTemperatureC, now.Zone.MaxInletTemperatureC);
    }
}
