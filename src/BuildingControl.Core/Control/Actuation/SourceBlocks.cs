namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// Keeps the blocks of a heat pump within what the SG-Ready label promises that it takes. A block stops the hot water
/// too.
/// </summary>
internal sealed class SourceBlocks
{
    private const int MostPerDay = 3;
    private const double LongestHours = 2;

    /// <summary>The least time for a block, and between two.</summary>
    private const double ShortestHours = 10.0 / TimeSpan.MinutesPerHour;

    /// <summary>Covers the rounding error of a sum of steps.</summary>
    private const double SlackHours = 1e-6;

    private readonly ChangeBudget _starts = new();
    private SavedSourceBlocks _state = new();

    /// <summary>Takes the interval that has ended.</summary>
    public void Observe(in StepContext now)
    {
        var wasBlocked = now.Last.SgReady == SgReadyState.Blocked;
        if (wasBlocked && _state.BlockedHours == 0)
            _starts.Spend();

        _starts.Advance(now.Hours);
        _state.BlockedHours = wasBlocked ? _state.BlockedHours + now.Hours : 0;
        _state.FreeHours = wasBlocked ? 0 : _state.FreeHours + now.Hours;
    }

    /// <summary>Whether the source is blocked in the interval that begins.</summary>
    /// <param name="now">The step.</param>
    /// <param name="wantsHeat">Whether some room wants heat now.</param>
    /// <param name="wantsHeatSoon">Whether one will before a block has been worth its start.</param>
    public bool Blocks(in StepContext now, bool wantsHeat, bool wantsHeatSoon)
    {
        if (_state.BlockedHours > 0)
        {
            var stepHours = (double)now.Zone.StepSeconds / TimeSpan.SecondsPerHour;
            var mayGoOn = _state.BlockedHours + stepHours <= LongestHours + SlackHours;
            return mayGoOn && (!wantsHeat || _state.BlockedHours < ShortestHours - SlackHours);
        }

        var hasRested = _state.FreeHours >= ShortestHours - SlackHours;
        return !wantsHeat && !wantsHeatSoon && hasRested && _starts.Left(MostPerDay) > 0;
    }

    public SavedSourceBlocks Save() => new(_state) { Starts = _starts.Save() };

    public void Load(SavedSourceBlocks saved)
    {
        _starts.Load(saved.Starts ?? new());
        _state = saved.PlainValues();
    }
}
