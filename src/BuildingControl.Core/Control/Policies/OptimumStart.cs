namespace BuildingControl.Core.Control.Policies;

/// <summary>
/// Starts a warm-up ahead of its time, by a lead in proportion to the kelvins that the room lacks. The hours for each
/// kelvin follow the warm-ups so far, as in a programmable thermostat's optimum start. It reads no thermal model.
/// </summary>
internal sealed class OptimumStart
{
    private const double LeastHoursPerK = 0.05;
    private const double MostHoursPerK = 24;

    /// <summary>
    /// A warm-up moves the estimate this far towards what it took, in ratio. Late is worse than early.
    /// </summary>
    private const double SlowerRate = 0.6;

    private const double FasterRate = 0.25;

    /// <summary>No single warm-up counts as more than this many times slower or faster than expected.</summary>
    private const double MostSurprise = 3;

    /// <summary>A smaller warm-up says more about the sensor than about the house.</summary>
    private const double LeastTellingK = 0.3;

    /// <summary>The room has arrived this near to its target.</summary>
    private const double ArrivedK = 0.2;

    private SavedOptimumStart _state = new();

    /// <summary>The temperature to hold now: the present target, or that of a warm-up which is due.</summary>
    /// <param name="now">The step.</param>
    /// <param name="presentC">The present target.</param>
    /// <param name="aheadC">The target in each coming step.</param>
    public double TargetC(in StepContext now, double presentC, ReadOnlySpan<double> aheadC)
    {
        Follow(now);
        var isCalledOff = _state.TargetC > Simd.Max(aheadC);
        if (isCalledOff)
            EndWarmUp();

        var heldC = Math.Max(presentC, _state.TargetC);
        var stepHours = (double)now.Zone.StepSeconds / TimeSpan.SecondsPerHour;

        for (var k = 0; k < aheadC.Length; k++)
        {
            var leadHours = _state.HoursPerK * (aheadC[k] - now.ZoneC);
            if (aheadC[k] <= heldC || leadHours < k * stepHours)
                continue;

            _state.StartUnixSeconds = now.UnixSeconds;
            _state.DueUnixSeconds = now.UnixSeconds + ((long)k * now.Zone.StepSeconds);
            _state.StartC = now.ZoneC;
            _state.TargetC = aheadC[k];
            return aheadC[k];
        }

        return heldC;
    }

    public SavedOptimumStart Save() => _state.Clone();

    public void Load(SavedOptimumStart saved) => _state = saved.PlainValues();

    /// <summary>Learns from a warm-up once it has arrived or is due, and ends it when it is due.</summary>
    private void Follow(in StepContext now)
    {
        var isDue = now.UnixSeconds >= _state.DueUnixSeconds;
        var hasArrived = now.ZoneC >= _state.TargetC - ArrivedK;
        var hadLead = _state.DueUnixSeconds > _state.StartUnixSeconds;
        var isTelling = hadLead && _state.TargetC - _state.StartC >= LeastTellingK;
        if (!now.Restarts && !now.Last.Shadow && isTelling && (isDue || hasArrived))
        {
            var hours = (double)(now.UnixSeconds - _state.StartUnixSeconds) / TimeSpan.SecondsPerHour;
            var risenK = Math.Max(double.Epsilon, now.ZoneC + ArrivedK - _state.StartC);
            var surprise = Math.Clamp(hours / risenK / _state.HoursPerK, 1 / MostSurprise, MostSurprise);
            var adapted = _state.HoursPerK * Math.Pow(surprise, surprise > 1 ? SlowerRate : FasterRate);
            _state.HoursPerK = Math.Clamp(adapted, LeastHoursPerK, MostHoursPerK);
            _state.StartC = _state.TargetC;
        }

        if (isDue || now.Restarts)
            EndWarmUp();
    }

    private void EndWarmUp()
    {
        _state.ClearStartUnixSeconds();
        _state.ClearDueUnixSeconds();
        _state.ClearStartC();
        _state.ClearTargetC();
    }
}
