namespace BuildingControl.Core.Control.Validation;

/// <summary>
/// Checks the water's sensors against the room. One that has shown no heat through a cold day, in which the room has
/// stayed in its band and lost nothing, is wrong.
/// </summary>
internal sealed class DryReadings
{
    /// <summary>
    /// No heat is less than the full flow gives when it cools this much, and no flow this share of the one asked.
    /// </summary>
    private const double LeastCoolingK = 0.1;
    private const double LeastFlowShare = 0.02;

    /// <summary>Water that is asked to be twice this far above the room, and is not even this far, is cold.</summary>
    private const double LeastExcessK = 3;

    private const double ColdDayHours = 24;
    private const double ColdDayLiftK = 10;
    private const double LeastOpenHours = 3;

    /// <summary>A room this far below its band bears the sensor out after all.</summary>
    private const double BearingOutK = 1;

    private SignalSet _dry;
    private SavedDryReadings _state = new();

    public SignalSet Contradicted => _state.IsRefuted ? _dry : default;

    public static double LeastFlowKgPerS(double askedKgPerS) => LeastFlowShare * askedKgPerS;

    public static double LeastHeatW(ZoneSettings zone) =>
        LeastCoolingK * zone.MaxWaterFlowKgPerS * Physics.WaterJPerKgK;

    /// <summary>Takes the readings as they came, in a step with a sound one of the room.</summary>
    public void Observe(in StepContext now)
    {
        var isRunning = now.WasOn && !now.WasBlocked && !now.MayBeThrottled;
        var dry = isRunning ? DryIn(now) : _dry;
        if (now.Comfort.Occupied && now.ZoneC < now.Comfort.LowerC - BearingOutK)
            dry = default;
        if (dry != _dry)
            Begin(dry, now.ZoneC);
        if (dry.IsEmpty)
            return;

        _state.OpenHours += isRunning ? now.Hours : 0;
        _state.ColdHours += now.ZoneC - (now.OutdoorC ?? 0) >= ColdDayLiftK ? now.Hours : 0;
        var hasLostNothing = now.ZoneC >= Math.Max(_state.StartC, now.Comfort.LowerC);
        _state.IsRefuted |= _state.ColdHours >= ColdDayHours && _state.OpenHours >= LeastOpenHours && hasLostNothing;
    }

    public SavedDryReadings Save() => new(_state) { Dry = { _dry.Names } };

    public void Load(SavedDryReadings saved)
    {
        _dry = SignalSet.Named(saved.Dry);
        _state = saved.PlainValues();
    }

    /// <summary>The sensors that say that an open valve has brought no heat.</summary>
    private SignalSet DryIn(in StepContext now)
    {
        var sensed = now.Sensed;
        var hasNoFlow = sensed.WaterFlowKgPerS < LeastFlowKgPerS(now.Last.WaterFlowKgPerS);
        var dry = default(SignalSet).With(Signal.WaterFlow, onlyIf: hasNoFlow);

        // Water that is asked to be cool gives little heat in all honesty.
        if (now.Last.InletTemperatureC - now.ZoneC < 2 * LeastExcessK)
            return dry | (_dry - SignalSet.Of(Signal.WaterFlow));

        return dry.With(Signal.Heat, onlyIf: sensed.HeatW < LeastHeatW(now.Zone))
            .With(Signal.InletTemperature, onlyIf: sensed.InletTemperatureC - now.ZoneC < LeastExcessK)
            .With(
                Signal.OutletTemperature,
                onlyIf: sensed.InletTemperatureC - sensed.OutletTemperatureC < LeastCoolingK
            );
    }

    private void Begin(SignalSet dry, double zoneC)
    {
        _dry = dry;
        _state.StartC = zoneC;
        _state.ColdHours = 0;
        _state.OpenHours = 0;
        _state.IsRefuted = false;
    }
}
