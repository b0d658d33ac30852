using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Control.Policies;

/// <summary>
/// How boldly an empty zone may cool. A model that has only seen a steady room says little about a warm-up, so the
/// setback starts shallow, deepens with each warm-up that ends in time, and shrinks after one that does not.
/// </summary>
internal sealed class SetbackRecord
{
    private const double MostBoldness = 8;

    /// <summary>Without an inlet sensor, the source may stop short unseen just when a warm-up needs it.</summary>
    private const double MostUncheckedBoldness = 1.5;

    /// <summary>For a plant that warms the room no faster in these first hours than over the whole day.</summary>
    private const double MostBoldnessAtEvenPace = 2;
    private const double FirstHours = 3;

    private const double PunctualGrowth = 2;
    private const double LateShrinkage = 0.4;

    /// <summary>A warm-up is late if the room is this far below its band when people come.</summary>
    private const double LateK = 0.5;

    /// <summary>It proves something only if the room has cooled by this share of what was allowed.</summary>
    private const double TellingShare = 0.7;

    private double _boldness = 1;
    private bool _wasEmpty;
    private bool _hasUsedSetback;

    /// <summary>The factor on the first, cautious setback and on the pace of the warm-up.</summary>
    public double Boldness => _boldness;

    /// <summary>
    /// The same for the setback's depth alone. A slow plant has no hours to spare if it is weaker than it seems, so it
    /// is held back by how much of a day's warming comes in the first hours.
    /// </summary>
    /// <param name="kelvinPerW">The warming from one watt after each step of a day, from none on.</param>
    /// <param name="stepSeconds">The length of a step.</param>
    public double BoldnessOfDepth(ReadOnlySpan<double> kelvinPerW, int stepSeconds)
    {
        var evenK = kelvinPerW[^1] * FirstHours / TimeSpan.HoursPerDay;
        var quickness = evenK > 0 ? kelvinPerW[StepCount.In(FirstHours, stepSeconds)] / evenK : 0;
        return Math.Clamp(MostBoldnessAtEvenPace * quickness, 1, _boldness);
    }

    /// <summary>Takes a step, and the setback that is allowed in it.</summary>
    public void Observe(in Situation now, double allowedK)
    {
        var arrives = _wasEmpty && now.Comfort.Occupied;
        _wasEmpty = !now.Comfort.Occupied;
        if (_wasEmpty)
            _hasUsedSetback |= now.Comfort.SetpointC - now.ZoneC > TellingShare * allowedK;

        if (!arrives)
            return;

        var mostBoldness = now.Sensed.InletTemperatureC is null ? MostUncheckedBoldness : MostBoldness;
        if (now.ZoneC < now.Comfort.LowerC - LateK - now.Findings.ResolutionK)
            _boldness = Math.Max(1, LateShrinkage * _boldness);
        else if (_hasUsedSetback)
            _boldness = Math.Min(mostBoldness, PunctualGrowth * _boldness);

        _hasUsedSetback = false;
    }

    public SavedSetbackRecord Save() =>
        new()
        {
            Boldness = _boldness,
            WasEmpty = _wasEmpty,
            HasUsedSetback = _hasUsedSetback,
        };

    public void Load(SavedSetbackRecord saved)
    {
        _boldness = saved.Boldness;
        _wasEmpty = saved.WasEmpty;
        _hasUsedSetback = saved.HasUsedSetback;
    }
}
