namespace BuildingControl.Core.Control.Alarms;

/// <summary>The room stays cold at full output, and is not catching up.</summary>
internal sealed class UnderheatedAlarm
{
    private const double ColdK = 0.5;
    private const double CatchingUpK = 0.5;
    private const double HoursAtHottestInlet = 8;

    /// <summary>
    /// A thermostat's full output is its heating curve, on which a heavy house takes this long to respond.
    /// </summary>
    private const double HoursOnHeatingCurve = 36;

    /// <summary>A night's setback does not end the cause. A day in which the room was never cold does.</summary>
    private const double ContentHoursToClear = 24;

    /// <summary>
    /// The alarm ends once hotter water has helped, while the curve stays too little for such weather.
    /// </summary>
    private const double ShortfallHours = 7 * TimeSpan.HoursPerDay;

    private SavedUnderheatedAlarm _state = new();

    public bool IsRaised => _state.Raised;

    /// <summary>Whether it is raised, or lately was.</summary>
    public bool CurveFallsShort => _state.Raised || _state.ShortfallHoursLeft > 0;

    /// <summary>Takes a step with a sound reading of the room.</summary>
    public void Observe(in StepContext now)
    {
        var isCold = now.ZoneC < now.Comfort.LowerC - ColdK;
        _state.ContentHours = isCold ? 0 : _state.ContentHours + now.Hours;
        _state.ShortfallHoursLeft = _state.Raised ? ShortfallHours : Math.Max(0, _state.ShortfallHoursLeft - now.Hours);
        if (_state.Raised)
        {
            _state.Raised = now.ZoneC < _state.MissedC && _state.ContentHours < ContentHoursToClear;
            return;
        }

        var isOpen = now.Last.WaterFlowKgPerS >= now.Zone.MaxWaterFlowKgPerS && now.Last.Mode != ControlMode.Override;
        var hottestC = Math.Min(now.Zone.MaxInletTemperatureC, now.Reach.HottestC);
        var isHottest = now.Last.InletTemperatureC > hottestC - CommandLimiter.LeastInletMoveK;

        // Each day's sun looks like catching up, so a curve also has a time in which to end the cold.
        var followsCurve = isOpen && now.Last.Mode != ControlMode.Mpc;
        _state.ColdOnCurveHours = isCold ? _state.ColdOnCurveHours + (followsCurve ? now.Hours : 0) : 0;
        if (_state.ColdOnCurveHours >= HoursOnHeatingCurve)
        {
            Raise(now);
            return;
        }

        var isCatchingUp = now.ZoneC > _state.LowestC + CatchingUpK;
        if (!isCold || !isOpen || isCatchingUp)
        {
            // A room that is used for a few hours at a time keeps its evidence while it is empty.
            var pauses = !now.Comfort.Occupied && !isCold;
            _state.Evidence = pauses ? _state.Evidence : 0;
            _state.LowestC = pauses ? double.PositiveInfinity : now.ZoneC;
            return;
        }

        _state.LowestC = Math.Min(_state.LowestC, now.ZoneC);
        _state.Evidence += now.Hours / (isHottest ? HoursAtHottestInlet : HoursOnHeatingCurve);
        if (_state.Evidence >= 1)
            Raise(now);
    }

    public SavedUnderheatedAlarm Save() => _state.Clone();

    public void Load(SavedUnderheatedAlarm saved) => _state = saved.PlainValues();

    private void Raise(in StepContext now)
    {
        _state.Raised = true;
        _state.Evidence = 0;
        _state.ColdOnCurveHours = 0;
        _state.MissedC = now.Comfort.LowerC;
    }
}
