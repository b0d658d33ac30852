namespace BuildingControl.Core.Control.Alarms;

/// <summary>What a person must look at, and since when.</summary>
internal sealed class AlarmPanel
{
    private const long NotRaised = long.MinValue;

    private readonly NoHeatAlarm _noHeat = new();
    private readonly UnderheatedAlarm _underheated = new();
    private readonly InletIgnoredAlarm _inletIgnored = new();
    private readonly ValveStuckOpenAlarm _valve = new();
    private readonly long[] _sinceUnixSeconds = [.. Enumerable.Repeat(NotRaised, Explanations.Alarms.Length)];

    public bool CurveFallsShort => _underheated.CurveFallsShort;

    public bool NoHeat => _noHeat.IsRaised;

    public bool ValveStuckOpen => _valve.IsRaised;

    /// <summary>The time of the step that raised an alarm, or null if it is not raised.</summary>
    public long? SinceUnixSeconds(MeasurementWarnings alarm)
    {
        var since = _sinceUnixSeconds[Explanations.Alarms.IndexOf(alarm)];
        return since == NotRaised ? null : since;
    }

    /// <summary>Takes a step, and returns the alarms that are raised after it.</summary>
    public MeasurementWarnings Observe(in StepContext now, ZoneLearner learner)
    {
        if (now.Last.Shadow || now.Zone.Shadow)
        {
            WithdrawThoseOfCommands();
            return LimitAlarms.After(now);
        }

        var validation = now.Validity;
        var roomTells = validation.RoomSensor == SensorHealth.Sound && !validation.WindowOpen;

        if (validation.MeterFailed)
            _noHeat.Withdraw();
        if (!now.WasBlockedByUtility && (NoHeat || !now.MayBeThrottled))
            WatchForHeat(now, learner, roomTells);

        if (roomTells && !NoHeat)
            _underheated.Observe(now);
        if (learner.Supply.InletMissK is { } missK)
            _inletIgnored.Observe(now, missK);

        // A head that is told to shut still opens in a cold room.
        if (!(now.Last.TargetTemperatureC > now.ZoneC - Physics.ProportionalBandK))
            _valve.Observe(now);

        var raised = LimitAlarms.After(now);
        if (_valve.IsRaised)
            raised |= MeasurementWarnings.ValveStuckOpen;
        if (_noHeat.IsRaised)
            raised |= MeasurementWarnings.NoHeat;
        if (_underheated.IsRaised)
            raised |= MeasurementWarnings.Underheated;
        if (_inletIgnored.IsRaised)
            raised |= MeasurementWarnings.InletIgnored;

        return raised;
    }

    /// <summary>Takes the warnings that a step was answered with.</summary>
    public void NoteTimes(MeasurementWarnings raised, long unixSeconds)
    {
        for (var i = 0; i < _sinceUnixSeconds.Length; i++)
        {
            if ((raised & Explanations.Alarms[i]) == 0)
                _sinceUnixSeconds[i] = NotRaised;
            else if (_sinceUnixSeconds[i] == NotRaised)
                _sinceUnixSeconds[i] = unixSeconds;
        }
    }

    public SavedAlarmPanel Save()
    {
        var saved = new SavedAlarmPanel
        {
            NoHeat = _noHeat.Save(),
            Underheated = _underheated.Save(),
            InletIgnored = _inletIgnored.Save(),
            ValveStuckOpen = _valve.Save(),
        };
        foreach (var alarm in Explanations.Alarms)
        {
            if (SinceUnixSeconds(alarm) is { } since)
                saved.SinceUnixSeconds[(int)alarm] = since;
        }

        return saved;
    }

    public void Load(SavedAlarmPanel saved)
    {
        LoadWatches(saved);
        for (var i = 0; i < _sinceUnixSeconds.Length; i++)
            _sinceUnixSeconds[i] = saved.SinceUnixSeconds.GetValueOrDefault((int)Explanations.Alarms[i], NotRaised);
    }

    /// <summary>These alarms hold the plant to the zone's commands, which in shadow mode it never gets.</summary>
    private void WithdrawThoseOfCommands()
    {
        if (_noHeat.IsRaised || _underheated.CurveFallsShort || _inletIgnored.IsRaised || _valve.IsRaised)
            LoadWatches(new SavedAlarmPanel());
    }

    private void LoadWatches(SavedAlarmPanel saved)
    {
        _noHeat.Load(saved.NoHeat ?? new());
        _underheated.Load(saved.Underheated ?? new());
        _inletIgnored.Load(saved.InletIgnored ?? new());
        _valve.Load(saved.ValveStuckOpen ?? new());
    }

    private void WatchForHeat(in StepContext now, ZoneLearner learner, bool roomTells)
    {
        var expectedW = learner.ExpectedHeatW(now);
        if (_noHeat.WaterTells(now))
            _noHeat.ObserveWater(now, expectedW);
        else if (roomTells)
            _noHeat.ObserveRoom(now, expectedW, learner.Need.HeatW(now.Comfort.LowerC, now.OutdoorC));
    }
}
