namespace BuildingControl.Core.Control.Learning;

/// <summary>
/// What the plant makes of a command: the flow that comes for the flow asked, and the coolest and hottest water that
/// the source gives. A fixed inlet is the case in which those two meet.
/// </summary>
internal sealed class WaterSupply(SupplyTuning tuning)
{
    private SavedWaterSupply _state = new();
    private InletRange _reach = InletRange.Any;

    /// <summary>The last inlet less the one asked for: zero if that is no miss, null if the step cannot tell.</summary>
    public double? InletMissK { get; private set; }

    /// <summary>Whether the source has been found not to go as low as the zone may ask.</summary>
    public bool StaysHot => _state.RaisedMinK > tuning.LeastMissK;

    public double FlowKgPerS(double askedKgPerS) => _state.FlowRatio * askedKgPerS;

    public double HottestC(ZoneSettings zone) =>
        double.MinNative(zone.MaxInletTemperatureC - _state.LoweredMaxK, _reach.HottestC);

    public double CoolestC(ZoneSettings zone) =>
        Math.Min(double.MaxNative(zone.MinInletTemperatureC + _state.RaisedMinK, _reach.CoolestC), HottestC(zone));

    /// <summary>What the source gives in any weather.</summary>
    public InletRange Limits(ZoneSettings zone)
    {
        var hottestC = zone.MaxInletTemperatureC - _state.LoweredMaxK;
        return new InletRange(Math.Min(zone.MinInletTemperatureC + _state.RaisedMinK, hottestC), hottestC);
    }

    public void Observe(in StepContext now)
    {
        var askedKgPerS = now.Last.WaterFlowKgPerS;
        var askedC = now.Last.InletTemperatureC;
        var flowKgPerS = now.Measurement.WaterFlowKgPerS ?? askedKgPerS;
        var inletC = now.Measurement.InletTemperatureC ?? askedC;

        // A valve and its pipes need a step to follow a command, or a small part of a long one.
        var hadTime = _state.AskedBeforeKgPerS > 0 || now.Hours >= tuning.LongStepHours;
        var hasSettled = !now.Restarts && askedKgPerS > 0 && hadTime;
        var isOutage = flowKgPerS < tuning.OutageFlowShare * askedKgPerS || inletC < now.ZoneC + tuning.OutageExcessK;
        _reach = now.Reach;
        InletMissK = null;
        if (hasSettled && !isOutage && !now.Last.Shadow && now.Source is { WasPaused: false, HasResumed: false })
        {
            var opening = now.MayBeThrottled ? 0 : askedKgPerS / now.Zone.MaxWaterFlowKgPerS;
            var shownKgPerS = now.Sensed.Has(Signal.WaterFlow) ? flowKgPerS : UnmeasuredKgPerS(now, flowKgPerS, inletC);
            var shownRatio = shownKgPerS / askedKgPerS;
            _state.FlowRatio += Rate(opening * now.Hours, tuning.FlowMemoryHours) * (shownRatio - _state.FlowRatio);
            InletMissK = Miss(inletC, askedC, now.ZoneC);
            LearnLimits(now, inletC, InletMissK.Value);
        }

        _state.AskedBeforeKgPerS = askedKgPerS;
        _state.AskedBeforeC = askedC;
    }

    /// <summary>Takes the valve and the source to obey again.</summary>
    public void Reset()
    {
        _state.FlowRatio = 1;
        _state.RaisedMinK = 0;
        _state.LoweredMaxK = 0;
    }

    /// <summary>Keeps what was found of the source when the zone's limits change.</summary>
    public void Rebase(ZoneSettings before, ZoneSettings after)
    {
        if (_state.RaisedMinK > 0)
        {
            _state.RaisedMinK = Math.Max(
                0,
                before.MinInletTemperatureC + _state.RaisedMinK - after.MinInletTemperatureC
            );
        }
        var ceilingC = before.MaxInletTemperatureC - _state.LoweredMaxK;
        if (_state.LoweredMaxK > 0)
            _state.LoweredMaxK = Math.Max(0, after.MaxInletTemperatureC - ceilingC);
        else if (_state.LoweredMaxK < 0)
            _state.LoweredMaxK = Math.Min(0, after.MaxInletTemperatureC - ceilingC);
    }

    public SavedWaterSupply Save() => _state.Clone();

    public void Load(SavedWaterSupply saved) => _state = saved.PlainValues();

    private static double Rate(double hours, double memoryHours) => 1 - Math.Exp(-hours / memoryHours);

    /// <summary>
    /// The least flow that a heat meter's reading proves. A flow that it no longer proves fades slowly.
    /// </summary>
    private double UnmeasuredKgPerS(in StepContext now, double assumedKgPerS, double inletC)
    {
        var excessK = inletC - now.ZoneC;
        var heatW = now.Measurement.HeatW ?? 0;
        var provenKgPerS =
            excessK > tuning.ClearExcessK ? heatW / (tuning.MostEffectiveness * Physics.WaterJPerKgK * excessK) : 0;
        var fadedKgPerS = double.Lerp(
            assumedKgPerS,
            now.Last.WaterFlowKgPerS,
            tuning.FlowMemoryHours / tuning.LimitFadeHours
        );
        return Math.Max(provenKgPerS, fadedKgPerS);
    }

    /// <summary>An inlet between the last two that were asked for is on its way, and no miss.</summary>
    private double Miss(double inletC, double askedC, double zoneC)
    {
        var lowestAskedC = Math.Min(askedC, _state.AskedBeforeC);
        var highestAskedC = Math.Max(askedC, _state.AskedBeforeC);
        var missK = inletC - Math.Clamp(inletC, lowestAskedC, highestAskedC);
        var toleranceK = Math.Max(tuning.LeastMissK, tuning.LeastMissShare * (inletC - zoneC));
        return Math.Abs(missK) > toleranceK ? missK : 0;
    }

    private void LearnLimits(in StepContext now, double inletC, double missK)
    {
        var aboveMinK = inletC - now.Zone.MinInletTemperatureC;
        var belowMaxK = now.Zone.MaxInletTemperatureC - inletC;
        var learning = Rate(now.Hours, tuning.LimitMemoryHours);
        var fading = Rate(now.Hours, tuning.LimitFadeHours);
        var ceilingFading = Rate(now.Hours, tuning.CeilingFadeHours);
        _state.RaisedMinK =
            missK > 0 ? double.Lerp(_state.RaisedMinK, aboveMinK, learning) : (1 - fading) * _state.RaisedMinK;
        _state.LoweredMaxK =
            missK < 0 ? double.Lerp(_state.LoweredMaxK, belowMaxK, learning) : (1 - ceilingFading) * _state.LoweredMaxK;

        // Whatever water has come, the source can give. Below the zone's least inlet it is never asked to.
        _state.RaisedMinK = Math.Min(_state.RaisedMinK, Math.Max(0, aboveMinK));
        _state.LoweredMaxK = Math.Min(_state.LoweredMaxK, belowMaxK);
    }
}
