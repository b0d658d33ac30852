namespace BuildingControl.Core.Control.Validation;

/// <summary>The chain's first link: keeps spikes, gaps, failed sensors and open windows away from the rest.</summary>
internal sealed class SensorValidation
{
    /// <summary>A valve has disobeyed when its flow is off by more than this share of the full one.</summary>
    private const double DisobedientShare = 0.5;

    private readonly SwapMonitor _swap = new();
    private readonly SignalTracks _tracks = new();
    private readonly RoomPlausibility _plausibility = new();
    private readonly RoomSensorMonitor _room = new();
    private readonly OutdoorMonitor _outdoor = new();
    private readonly WaterCrossCheck _water = new();
    private readonly DryReadings _dry = new();
    private readonly MeterScale _flowScale = new();
    private readonly MeterScale _heatScale = new();
    private readonly WindowMonitor _window = new();

    public SensorHealth RoomSensor
    {
        get
        {
            if (_plausibility.HasFailed)
                return SensorHealth.Dead;
            return _plausibility.IsAway && _room.Health == SensorHealth.Sound ? SensorHealth.Doubtful : _room.Health;
        }
    }

    private SignalSet Contradicted => _water.Contradicted | _dry.Contradicted;

    /// <summary>Mends the situation's measurement in place.</summary>
    /// <param name="now">The step.</param>
    /// <param name="elapsedHours">The time since the last step, however long.</param>
    /// <param name="ignored">The signals that the zone goes without.</param>
    /// <param name="expected">What says that a still reading should have moved.</param>
    public Validity Apply(ref StepContext now, double elapsedHours, SignalSet ignored, Expectation expected)
    {
        var wasDead = RoomSensor == SensorHealth.Dead;
        var contradictedBefore = Contradicted;
        var outdoorBeforeC = _tracks.Last(Signal.OutdoorTemperature);
        var sent = now.Sensed.Signals;

        // 1. Every signal is sound, held or gone.
        Drop(ref now, ignored.With(Signal.ZoneTemperature, onlyIf: now.Sensed.ZoneSensorLost));
        _swap.Mend(ref now, elapsedHours);
        _tracks.Forget(ignored);
        var mending = _tracks.Mend(ref now, elapsedHours);
        if (now.Sensed.ZoneSensorLost)
        {
            // The caller knows, and the last value is not to be held.
            now.Measurement.ZoneTemperatureC = null;
            mending.Missing -= SignalSet.Of(Signal.ZoneTemperature);
        }

        // 2. What has come may still be wrong.
        JudgeRoom(now, mending, expected);
        JudgeOutdoors(now, mending, outdoorBeforeC);
        JudgeWater(now);
        var faults = FaultsOf(now, mending) with { Ignored = ignored & sent };

        // 3. The rest of the chain goes without that.
        var readingC = _plausibility.IsImpossible ? null : now.Measurement.ZoneTemperatureC;
        _window.Observe(now, _room);
        var isDead = RoomSensor == SensorHealth.Dead;
        Drop(ref now, faults.SetAside.With(Signal.ZoneTemperature, onlyIf: isDead));

        var isFresh =
            _room.IsFresh && RoomSensor == SensorHealth.Sound && !mending.Held.Contains(Signal.ZoneTemperature);
        var isWhole = mending.Spiked.IsEmpty && !mending.AwaitsInput && !_outdoor.IsStuck;
        return new Validity
        {
            Warnings = WarningsOf(now, faults),
            Faults = faults,
            HoldsValues = !mending.Held.IsEmpty,
            MeterFailed = !(Contradicted - contradictedBefore).IsEmpty,
            ReadingC = readingC,
            LimitReadingC = _plausibility.HasFailed || _room.IsDeadBeyondDoubt ? null : readingC,
            Learn = isWhole && isFresh && !_window.IsOpen,
            Breaks = (mending.Shifted.Contains(Signal.ZoneTemperature) && !_window.IsOpen) || (wasDead && !isDead),
            RoomSensor = RoomSensor,
            MayBeFahrenheit = _plausibility.MayBeFahrenheit,
            ReadingIsOverdue = _room.IsOverdue,
            ResolutionK = _room.ResolutionK,
            ReadingMoved = _room.HasJustMoved && RoomSensor == SensorHealth.Sound,
            ReadingIsFresh = isFresh,
            WindowOpen = _window.IsOpen,
        };
    }

    /// <summary>Goes on as if these had never come.</summary>
    public void Forget(SignalSet signals) => _tracks.Forget(signals);

    public SavedSensorValidation Save() =>
        new()
        {
            Swap = _swap.Save(),
            Tracks = _tracks.Save(),
            Plausibility = _plausibility.Save(),
            Room = _room.Save(),
            Outdoor = _outdoor.Save(),
            Water = _water.Save(),
            Dry = _dry.Save(),
            FlowScale = _flowScale.Save(),
            HeatScale = _heatScale.Save(),
            Window = _window.Save(),
        };

    public void Load(SavedSensorValidation saved)
    {
        _swap.Load(saved.Swap ?? new());
        _tracks.Load(saved.Tracks ?? new());
        _plausibility.Load(saved.Plausibility ?? new());
        _room.Load(saved.Room ?? new());
        _outdoor.Load(saved.Outdoor ?? new());
        _water.Load(saved.Water ?? new());
        _dry.Load(saved.Dry ?? new());
        _flowScale.Load(saved.FlowScale ?? new());
        _heatScale.Load(saved.HeatScale ?? new());
        _window.Load(saved.Window ?? new());
    }

    private static void Drop(ref StepContext now, SignalSet signals)
    {
        now.Sensed.Remove(signals);
        now.Measurement.Remove(signals);
    }

    private static bool DisobeyedLastCommand(in StepContext now)
    {
        var hadWater = !now.WasBlocked && !now.Source.HasResumed;
        var wasFree = now.Restarts || !hadWater || now.Last.Shadow || now.Zone.Valve == ValveKind.None;
        if (wasFree || now.Sensed.WaterFlowKgPerS is not { } measuredKgPerS)
            return false;

        var missKgPerS = Math.Abs(measuredKgPerS - now.Last.WaterFlowKgPerS);
        return missKgPerS > DisobedientShare * now.Zone.MaxWaterFlowKgPerS;
    }

    private void JudgeRoom(in StepContext now, in Mending mending, Expectation expected)
    {
        if (now.Measurement.ZoneTemperatureC is not { } readingC)
        {
            _room.Observe(readingC: null, now, expected);
            return;
        }

        if (mending.Held.Contains(Signal.ZoneTemperature))
            return;

        _plausibility.Observe(readingC, hasJumped: mending.Shifted.Contains(Signal.ZoneTemperature), now);
        _room.Observe(readingC, now, expected);
    }

    private void JudgeOutdoors(in StepContext now, in Mending mending, double? beforeC)
    {
        if (now.OutdoorC is not { } outdoorC)
        {
            _outdoor.Forget();
            return;
        }

        if (mending.Held.Contains(Signal.OutdoorTemperature))
            return;

        var jumpK = mending.Shifted.Contains(Signal.OutdoorTemperature) ? outdoorC - beforeC : 0;
        _outdoor.Observe(outdoorC, jumpK ?? 0, now);
    }

    private void JudgeWater(in StepContext now)
    {
        _flowScale.Observe(
            now.Measurement.WaterFlowKgPerS,
            DryReadings.LeastFlowKgPerS(now.Zone.MaxWaterFlowKgPerS),
            now
        );
        _heatScale.Observe(now.Measurement.HeatW, DryReadings.LeastHeatW(now.Zone), now);
        if (RoomSensor != SensorHealth.Sound)
            return;

        _water.Observe(now);
        _dry.Observe(now);
    }

    private SignalFaults FaultsOf(in StepContext now, in Mending mending)
    {
        var implausible = default(SignalSet)
            .With(Signal.ZoneTemperature, onlyIf: _plausibility.HasFailed)
            .With(Signal.OutdoorTemperature, onlyIf: _outdoor.IsImplausible)
            .With(Signal.WaterFlow, onlyIf: _flowScale.IsOff)
            .With(Signal.Heat, onlyIf: _heatScale.IsOff);
        var present = now.Measurement.Signals;
        return new SignalFaults
        {
            Missing = mending.Missing,
            Spiked = mending.Spiked,
            Swapped = _swap.Swapped,
            Stuck = default(SignalSet).With(Signal.OutdoorTemperature, onlyIf: _outdoor.IsStuck),
            Implausible = implausible & present,
            Contradicted = Contradicted & present,
        };
    }

    private MeasurementWarnings WarningsOf(in StepContext now, in SignalFaults faults)
    {
        var warnings = MeasurementWarnings.None;
        if (DisobeyedLastCommand(now))
            warnings |= MeasurementWarnings.ValveDisobeyed;
        if (!faults.Spiked.IsEmpty)
            warnings |= MeasurementWarnings.Spike;
        if (!faults.Missing.IsEmpty)
            warnings |= MeasurementWarnings.MissingSignal;
        if (!(faults.SetAside | faults.Swapped).IsEmpty)
            warnings |= MeasurementWarnings.ValueLeftOut;

        var roomNeedsLook = RoomSensor == SensorHealth.Dead || _plausibility.NeedsAlarm || !faults.Swapped.IsEmpty;
        if (roomNeedsLook || _outdoor.IsStuck || _outdoor.IsImplausible)
            warnings |= MeasurementWarnings.StuckSensor;
        return warnings;
    }
}
