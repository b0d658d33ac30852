using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// How far above the band's lower edge the plan aims. How much is needed depends on the house, its sensors and its
/// forecasts, so it is learned: cold raises it, and it sinks while the band holds, until the cold meets a small allowance.
/// </summary>
internal sealed class ComfortMargin
{
    public static double AllowedMeanColdK = 0.003;
    public static double GainPerHour = 0.1;
    public static double StartK = 0.1;

    private const double MaxK = 0.6;

    private double _kelvin = StartK;
    private double _aboveEdgeK;

    public double Kelvin => _kelvin;

    /// <summary>Takes one step that the MPC decided.</summary>
    /// <param name="aboveEdgeK">The measured temperature minus the band's lower edge.</param>
    /// <param name="hours">The step's length.</param>
    /// <param name="counts">Whether the zone was occupied, with heating to spare.</param>
    public void Observe(double aboveEdgeK, double hours, bool counts)
    {
        // A warm spell says nothing about the margin, and one deep chill (an open window) should not say much.
        _aboveEdgeK = aboveEdgeK;
        if (counts && _aboveEdgeK < _kelvin + 1.5)
            _kelvin = Math.Clamp(_kelvin + (GainPerHour * hours * (Math.Clamp(-_aboveEdgeK, 0, 0.3) - AllowedMeanColdK)), 0, MaxK);
    }

    public void Transfer(StateArchive archive)
    {
        archive.Value(ref _kelvin);
        archive.Value(ref _aboveEdgeK);
    }
}
