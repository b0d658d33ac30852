namespace BuildingControl.Core.Control.Validation;

/// <summary>What says that a still reading should have moved.</summary>
/// <param name="CorrectionK">How far the last reading had to move a proven model, or else zero.</param>
/// <param name="UsualErrorK">How far that model is usually off after some hours.</param>
/// <param name="MissedHours">
/// The hours of usual heat that the zone has had too few or too many since it last moved.
/// </param>
internal readonly record struct Expectation(double CorrectionK, double UsualErrorK, double MissedHours);

/// <summary>
/// Judges the room's sensor by how long it stands still, and by how far the room should have moved meanwhile. Any
/// change of the reading clears it, so a wrong judgement lasts only while the room's temperature does not change.
/// </summary>
internal sealed class RoomSensorMonitor
{
    private const double LeastDriftK = 0.06;
    private const double UnlearnedAfterHours = 2;
    private const double LeastDoubtfulHours = 0.25;
    private const double DoubtfulShareOfStuck = 0.5;
    private const double LeastDeadHours = 2;
    private const double LeastDeadHoursInShadow = 48;

    /// <summary>A sensor that has not yet shown its resolution may be a coarse one.</summary>
    private const double NeverMovedDeadHours = 20;

    /// <summary>
    /// A doubted sensor is dead once it has cost this many hours of heat, or the doubt has lasted this long.
    /// </summary>
    private const double MostMissedHours = 4;
    private const double LongestDoubtHours = 12;
    private const double TimesUsualWhenOverdue = 4;

    /// <summary>Without any model: a thermostat's heat moves even a heavy house by a kelvin in this time.</summary>
    private const double HeatedHoursPerK = 10;

    /// <summary>
    /// Nor does any house keep its warmth without heat. The heaviest loses a kelvin with this many kelvin-hours of cold
    /// beyond what sun and people make up.
    /// </summary>
    private const double UnheatedKelvinHoursPerK = 400;
    private const double FreeWarmingK = 10;
    private const double UnseenCoolingK = 0.2;

    /// <summary>
    /// A reading that never rests this long only seems coarse, because its room moves far in each step.
    /// </summary>
    private const double RestlessHours = 0.5;

    /// <summary>
    /// Unseen movement casts doubt beyond this much, or beyond some of the model's usual errors if that is more, plus
    /// some steps of the resolution. A multiple of that condemns.
    /// </summary>
    private const double DoubtfulK = 0.4;
    private const double UsualErrorsExplained = 2;
    private const double ResolutionsExplained = 2;
    private const double CondemningDoubt = 2;

    /// <summary>A model drifts by itself over a longer time than this.</summary>
    private const double UnseenMemoryHours = 24;

    private FlatlineDetector _flatline = new();
    private SavedRoomSensorMonitor _state = new();
    private SensorHealth _health;

    public SensorHealth Health => _state.IsLost ? SensorHealth.Dead : _health;

    /// <summary>
    /// Whether the readings and the commands alone show it to be dead, so that no model's error can be the cause.
    /// </summary>
    public bool IsDeadBeyondDoubt => _state.IsDeadBeyondDoubt;

    /// <summary>Whether heat or a model says that the reading must have moved.</summary>
    public bool IsOverdue => _state.IsOverdue;

    public double StillHours => _flatline.StillHours;

    public double ResolutionK => _flatline.ResolutionK;

    public bool HasJustMoved => Health == SensorHealth.Sound && _flatline.StillHours == 0;

    /// <summary>Whether the reading is young enough to learn from.</summary>
    public bool IsFresh =>
        Health == SensorHealth.Sound
        && _flatline.StillHours <= Math.Max(UnlearnedAfterHours, _flatline.UsualStillHours);

    /// <summary>Takes a reading, or null if the sensor is gone.</summary>
    /// <param name="readingC">The reading.</param>
    /// <param name="now">The step.</param>
    /// <param name="expected">What says that the reading should have moved.</param>
    public void Observe(double? readingC, in StepContext now, Expectation expected)
    {
        _state.IsLost = readingC is null;
        if (readingC is null)
            return;

        _flatline.Observe(readingC.Value, now.Hours, now.Restarts, wasStuck: _health == SensorHealth.Dead);
        if (_flatline.StillHours == 0)
        {
            _state.UnseenK = 0;
            _state.HeatedInVainHours = 0;
            _state.UnheatedKelvinHours = 0;
            _state.IsOverdue = false;
            _state.IsDeadBeyondDoubt = false;
            _health = SensorHealth.Sound;
            return;
        }

        _state.UnseenK += expected.CorrectionK - (_state.UnseenK * now.Hours / UnseenMemoryHours);
        if (WasMeantToWarm(now))
            _state.HeatedInVainHours += now.Hours;

        var coldK = Math.Max(0, (readingC - now.OutdoorC - FreeWarmingK) ?? 0);
        var mayHaveHadHeat = now.WasOn || (now.Last.Shadow && !OtherControl.Shows(now.Sensed, now.Zone));
        _state.UnheatedKelvinHours = mayHaveHadHeat ? 0 : _state.UnheatedKelvinHours + (coldK * now.Hours);
        var verdict = Judge(
            expected,
            readsCold: readingC < now.Comfort.LowerC,
            wasOverridden: now.Last.Mode == ControlMode.Override
        );

        // Another control may hold a room within a coarse sensor's step for days, and no heat can put that to the test.
        if (now.Last.Shadow && StillHours < LeastDeadHoursInShadow && verdict == SensorHealth.Dead)
        {
            verdict = SensorHealth.Doubtful;
            _state.IsDeadBeyondDoubt = false;
        }

        if (verdict > _health)
            _health = verdict;
    }

    public SavedRoomSensorMonitor Save() => new(_state) { FlatlineDetector = _flatline.Save(), Health = (int)_health };

    public void Load(SavedRoomSensorMonitor saved)
    {
        _flatline.Load(saved.FlatlineDetector ?? new());
        _health = (SensorHealth)saved.Health;
        _state = saved.PlainValues();
    }

    /// <summary>
    /// A thermostat or a person has opened the valve. An MPC or a PI loop opens it to hold the room still.
    /// </summary>
    private static bool WasMeantToWarm(in StepContext now)
    {
        var isHysteresis =
            now.Last.Reason == DecisionReason.HoldingComfort
            && now.Last.Mode is not (ControlMode.Mpc or ControlMode.Steady)
            && now.Source.Pump is null;
        return now.WasOn
            && (
                isHysteresis
                || now.Last.Reason
                    is DecisionReason.BelowSetpoint
                        or DecisionReason.FrostProtection
                        or DecisionReason.Overridden
            );
    }

    private SensorHealth Judge(Expectation expected, bool readsCold, bool wasOverridden)
    {
        var explainedK =
            Math.Max(DoubtfulK, UsualErrorsExplained * expected.UsualErrorK) + (ResolutionsExplained * ResolutionK);
        var doubt = Math.Abs(_state.UnseenK) / explainedK;
        var shareOfStuck = _flatline.ShareOfStuck(LeastDriftK);
        var hasHadFarTooMuch = _state.HeatedInVainHours > MostMissedHours + (HeatedHoursPerK * ResolutionK);
        var hiddenK = _flatline.UsualStillHours < RestlessHours ? 0 : ResolutionK;
        var hasHadFarTooLittle = _state.UnheatedKelvinHours > UnheatedKelvinHoursPerK * (UnseenCoolingK + hiddenK);
        var isOverdue = (doubt > 1 || hasHadFarTooMuch || hasHadFarTooLittle) && StillHours > LeastDoubtfulHours;
        _state.IsOverdue |= isOverdue;
        if (!_state.IsOverdue && shareOfStuck <= DoubtfulShareOfStuck)
            return SensorHealth.Sound;

        var hasStoodLong = StillHours > Math.Max(LongestDoubtHours, _flatline.UsualStillHours);
        var defiesHeat = (hasHadFarTooMuch && readsCold) || (hasHadFarTooLittle && !readsCold);
        var isHeatFarOff = hasHadFarTooMuch || Math.Abs(expected.MissedHours) > MostMissedHours;
        var hasMissedMuch = isOverdue && (doubt > CondemningDoubt || isHeatFarOff);
        var leastDeadHours = Math.Max(LeastDeadHours, _flatline.UsualStillHours / 2);

        // Only a cold reading makes the supervisor heat, so only there is a quick verdict worth a false alarm.
        var isUrgent = readsCold && hasMissedMuch && StillHours > leastDeadHours;
        var isStuck = shareOfStuck > 1 && (_flatline.HasMoved || StillHours > NeverMovedDeadHours);

        // An override drives the room one way, with nothing but this reading to stop it.
        var isUnguarded = wasOverridden && _state.IsOverdue;
        _state.IsDeadBeyondDoubt |= isStuck || (hasStoodLong && defiesHeat);
        // Heating by the weather holds the room still, and so lets the model's doubt fade.
        var byHabitHours = TimesUsualWhenOverdue * _flatline.UsualStillHours;
        var byResolutionHours = LongestDoubtHours + (HeatedHoursPerK * ResolutionK);
        var staysOverdue = _state.IsOverdue && StillHours > Math.Max(byHabitHours, byResolutionHours);
        var isDead =
            _state.IsDeadBeyondDoubt || (hasStoodLong && (doubt > 1 || staysOverdue)) || isUrgent || isUnguarded;
        return isDead ? SensorHealth.Dead : SensorHealth.Doubtful;
    }
}
