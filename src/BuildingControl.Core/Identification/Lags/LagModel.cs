using NodaTime;

namespace BuildingControl.Core.Identification.Lags;

/// <summary>
/// The default model: T = offset + θᵀx + periodic disturbance, where x holds lags of the inputs. The offset follows the
/// measurements, and ahead of them a part of it fades.
/// </summary>
internal sealed class LagModel : ThermalModel
{
    private const int Stages = LagBank.Stages;
    private const double OffsetHours = 0.15;
    private const double HeatedHoursToTrain = 1;
    private const int FirstRampStage = 3;
    private const int PeakStage = 2;
    private const double PeakMemoryHours = 365 * TimeSpan.HoursPerDay;
    private const double LeastPeakHeatW = 1;
    private const double SlowestWarmingKPerHour = 0.1;

    /// <summary>The heat's lags that are shorter than a day. A trained model has weight on one of them.</summary>
    private const int PromptHeatStages = Stages - 2;

    /// <summary>Stands in for the inlet temperature until one is measured.</summary>
    private const double AssumedInletC = 40;

    /// <summary>A start decay below this is set to zero.</summary>
    private const double SpentDecay = 1e-12;

    [ThreadStatic]
    private static Scratch<double>? _inputs;

    private readonly LagBank _bank;
    private readonly ChangeRegression _regression;
    private readonly PeriodicDisturbance _periodic = new();
    private readonly FadingError _fading;
    private readonly int _chains;
    private readonly double _offsetGain;
    private readonly double[] _decay;
    private readonly double[] _x;
    private readonly double[] _trials; // For each slot, θ and the offset as they were.
    private readonly long[] _trialStartUnixSeconds = new long[TrialSlots];
    private readonly double[] _trialFadingK = new double[TrialSlots]; // The part of the offset that was to fade.
    private HeatMeasure _heatMeasure;
    private SavedLagModel _state = new();

    public LagModel(ModelShape shape)
        : base(shape)
    {
        _chains = LagInputs.FirstNeighbour + shape.NeighbourCount;
        _bank = new LagBank(shape.StepSeconds);
        _regression = new ChangeRegression(LagInputs.Regularisation(shape), LagCount, shape.StepSeconds);
        _fading = new FadingError(shape.StepSeconds);
        _x = new double[LagCount + LagInputs.FreeTerms];
        _trials = new double[TrialSlots * TrialLength];
        _offsetGain = 1 - Math.Exp(-StepHours / OffsetHours);
        _decay = [.. LagInputs.DecayHours.ToArray().Select(hours => Math.Exp(-StepHours / hours))];
    }

    public override bool HasStarted => _state.Started;

    public override bool IsTrained
    {
        get
        {
            var hasSeenHeating = _state.Imported || _state.HeatedHours >= HeatedHoursToTrain;
            return hasSeenHeating && Theta[..PromptHeatStages].ContainsAnyExcept(0);
        }
    }

    public override bool IsStable => true;

    public override bool ReadsDeliveredHeat => _heatMeasure is HeatMeasure.Delivered or HeatMeasure.Meter;

    public override bool ReadsFlow => _heatMeasure != HeatMeasure.Supply;

    /// <summary>While set, it learns all but θ, and keeps up every regressor that a fit may want.</summary>
    public bool HoldsWeights { get; set; }

    /// <summary>The most heat that has lately been kept up for about an hour.</summary>
    public double PeakHeatW => _state.PeakHeatW;

    /// <summary>x: the lags, and then the free terms.</summary>
    public ReadOnlySpan<double> Regressors => _x;

    /// <summary>The present temperature with less of the sensor's noise.</summary>
    public double SmoothedZoneC => _state.OffsetK + Simd.Dot(_x, Theta) + _periodic.At(_state.UnixSeconds);

    /// <summary>The chains' states, chain after chain.</summary>
    public ReadOnlySpan<double> Lags => _x.AsSpan(0, LagCount);

    public ReadOnlySpan<double> LagWeights => Theta[..LagCount];

    /// <summary>
    /// The sum of the outdoor air's weights. In the end the room follows that air in full, but the model is fitted to
    /// changes over hours. It sees this share of the loss, and takes heat that has only gone into the mass for lost.
    /// </summary>
    public double OutdoorShare
    {
        get
        {
            var share = 0.0;
            foreach (var weight in Theta.Slice(LagInputs.Outdoor * Stages, Stages))
                share += weight;
            return share;
        }
    }

    private ReadOnlySpan<double> Theta => _regression.Theta;

    /// <summary>The time of day stands in for a sun that is not measured, or that a fit has doubted.</summary>
    private bool UsesHarmonics =>
        !_state.SunMeasured || HoldsWeights || Theta[^LagInputs.Harmonics..].ContainsAnyExcept(0);

    private double StepHours => (double)Shape.StepSeconds / TimeSpan.SecondsPerHour;

    /// <summary>The lags of all chains, which come first in x and θ. The free terms follow.</summary>
    private int LagCount => _chains * Stages;

    /// <summary>The two decays of the unknown starting state follow the lags.</summary>
    private int FastDecayTerm => LagCount;

    private int SlowDecayTerm => LagCount + 1;

    /// <summary>A trial holds θ, and then the offset.</summary>
    private int TrialOffset => _x.Length;

    private int TrialLength => TrialOffset + 1;

    public override void Observe(long unixSeconds, in Measurement measurement, bool learn)
    {
        var zoneC = measurement.Or(Signal.ZoneTemperature, _state.ZoneC);
        if (!_state.Started)
            Start(measurement, zoneC);

        var flowKgPerS = measurement.Or(Signal.WaterFlow, 0);
        var inletC = measurement.Or(Signal.InletTemperature, _state.InletC);
        var excessK = inletC - _state.ZoneC;
        var inletRiseK = inletC - _state.InletC;
        var measuredW = ReadsDeliveredHeat ? measurement.DeliveredHeatW : null;
        var heatW = Emitter.Observe(flowKgPerS, excessK, inletRiseK, measuredW, learn);
        if (learn && heatW > 0)
            _state.HeatedHours += StepHours;

        _state.SunMeasured = measurement.Has(Signal.SolarGain);
        Advance(_x, unixSeconds, measurement, heatW, _state.ZoneC);
        _state.UnixSeconds = unixSeconds;
        _state.ZoneC = zoneC;
        _state.InletC = inletC;

        var modelledC = Simd.Dot(_x, Theta);
        if (measurement.Has(Signal.ZoneTemperature))
            FollowReading(modelledC, learn);

        _fading.Observe(_state.OffsetK, learn && IsTrained);
        _state.PeakHeatW = Math.Max(_x[PeakStage], _state.PeakHeatW * (1 - (StepHours / PeakMemoryHours)));
        if (!HoldsWeights)
            UpdateWeights(modelledC, learn);
    }

    public override void Configure(ZoneSettings zone, long unixSeconds)
    {
        var utcOffset = zone.Clock.GetUtcOffset(Instant.FromUnixTimeSeconds(unixSeconds)).ToTimeSpan();
        _periodic.KeepLocalTime((int)utcOffset.TotalSeconds);
    }

    public override void Interrupt()
    {
        _regression.Interrupt();
        _fading.Interrupt();
        _state.Anchored = false;
    }

    public override void Doubt() => _regression.Doubt();

    public override void Predict(ReadOnlySpan<Measurement> inputs, Span<double> zoneTemperaturesC)
    {
        Span<double> x = stackalloc double[_x.Length];
        _x.CopyTo(x);
        var zoneC = _state.ZoneC;
        var inletC = _state.InletC;
        var fadingK = _fading.OfK(_state.OffsetK);
        var lastingK = _state.OffsetK - fadingK;
        for (var k = 0; k < zoneTemperaturesC.Length; k++)
        {
            ref readonly var input = ref inputs[k];
            var inletRiseK = input.Or(Signal.InletTemperature, inletC) - inletC;
            inletC += inletRiseK;
            var heatW = input.WaterFlowKgPerS is { } flowKgPerS
                ? Emitter.HeatW(flowKgPerS, inletC - zoneC, inletRiseK, x)
                : input.Or(Signal.Heat, 0);
            Advance(x, TimeAfter(k), input, heatW, zoneC);
            fadingK *= _fading.KeptPerStep;
            zoneC = lastingK + fadingK + Simd.Dot(x, Theta) + _periodic.At(TimeAfter(k));
            zoneTemperaturesC[k] = zoneC;
        }
    }

    /// <summary>The temperature ahead with no more heat.</summary>
    public void FreeResponse(Outlook outlook, Span<double> temperaturesC)
    {
        var width = LagBank.PaddedWidth(_chains);
        var inputs = TakeInputs(width * temperaturesC.Length);
        LagInputs.ReadAhead(outlook, Shape.NeighbourCount, Lags, inputs, width);
        LevelAhead(temperaturesC);
        _bank.AddResponse(Lags, LagWeights, inputs, temperaturesC);
    }

    /// <summary>All of the prediction that does not come from the lags.</summary>
    public void LevelAhead(Span<double> temperaturesC)
    {
        var fastDecayK = _x[FastDecayTerm] * Theta[FastDecayTerm];
        var slowDecayK = _x[SlowDecayTerm] * Theta[SlowDecayTerm];
        var fadingK = _fading.OfK(_state.OffsetK);
        var lastingK = _state.OffsetK - fadingK;
        for (var k = 0; k < temperaturesC.Length; k++)
        {
            fastDecayK *= _decay[0];
            slowDecayK *= _decay[1];
            fadingK *= _fading.KeptPerStep;
            temperaturesC[k] = lastingK + fadingK + fastDecayK + slowDecayK + _periodic.At(TimeAfter(k));
        }

        if (!UsesHarmonics)
            return;

        LagInputs.AddDayHarmonics(TimeAfter(0), Shape.StepSeconds, Theta[^LagInputs.Harmonics..], temperaturesC);
    }

    /// <summary>Element k is the warming after k steps of one watt.</summary>
    public void StepResponse(Span<double> kelvinPerW)
    {
        kelvinPerW.Clear();
        StageResponses.ForThisThread.Add(_bank, Theta[..Stages], kelvinPerW[1..]);
    }

    public override void BeginTrial(int slot)
    {
        var trial = Trial(slot);
        Theta.CopyTo(trial);
        trial[TrialOffset] = _state.OffsetK;
        _trialStartUnixSeconds[slot] = _state.UnixSeconds;
        _trialFadingK[slot] = _fading.OfK(_state.OffsetK);
    }

    public override double TrialErrorK(int slot)
    {
        var trial = Trial(slot);
        var hours = (double)(_state.UnixSeconds - _trialStartUnixSeconds[slot]) / TimeSpan.SecondsPerHour;
        var offsetK = trial[TrialOffset] - (_trialFadingK[slot] * (1 - FadingError.Kept(Math.Abs(hours))));
        return _state.ZoneC - offsetK - Simd.Dot(_x, trial) - _periodic.At(_state.UnixSeconds);
    }

    public override IReadOnlyList<Estimate> Export()
    {
        var terms = LagInputs.TermNames(Shape.NeighbourCount);
        var zone = new Estimate("zone", terms, Theta.ToArray(), _regression.ExportInformation());
        return [zone, Emitter.Export()];
    }

    public override void Import(IReadOnlyList<Estimate> estimates)
    {
        // The decays' weights describe how some other run started.
        _x.AsSpan(LagCount, LagInputs.Decays).Clear();
        _regression.Import(estimates[0]);
        Emitter.Import(estimates[1]);
        _state.OffsetK = _state.ZoneC - Simd.Dot(_x, Theta) - _periodic.At(_state.UnixSeconds);
        _state.Anchored = false;
        _state.Imported = true;
        _regression.Interrupt();
    }

    public LagDetails ExportDetails() => new(_heatMeasure, _periodic.Export(), _fading.Share);

    /// <summary>Comes before <see cref="Import"/>, which sets the offset to suit both.</summary>
    public void ImportDetails(LagDetails details)
    {
        _heatMeasure = details.HeatMeasure;
        _periodic.Import(details.DailyResidualK);
        _fading.Import(details.FadingShare);
    }

    /// <summary>
    /// Says that the imported model is about to replay the very log it was fitted to, from the same start. It then
    /// counts as fitted here, and so keeps the decays that an imported model drops.
    /// </summary>
    public void KeepStartDecays() => _state.Imported = false;

    public override SavedThermalModel Save() =>
        new()
        {
            Emitter = Emitter.Save(),
            Lag = new SavedLagModel(_state)
            {
                Regression = _regression.Save(),
                Periodic = _periodic.Save(),
                Fading = _fading.Save(),
                X = { _x },
                Trials = { _trials },
                TrialStartUnixSeconds = { _trialStartUnixSeconds },
                TrialFadingK = { _trialFadingK },
                HeatMeasure = (int)_heatMeasure,
            },
        };

    public override void Load(SavedThermalModel saved)
    {
        Emitter.Load(saved.Emitter ?? new());
        var lag = saved.Lag ?? new();
        _regression.Load(lag.Regression ?? new());
        _periodic.Load(lag.Periodic ?? new());
        _fading.Load(lag.Fading ?? new());
        lag.X.LoadInto(_x);
        lag.Trials.LoadInto(_trials);
        lag.TrialStartUnixSeconds.LoadInto(_trialStartUnixSeconds);
        lag.TrialFadingK.LoadInto(_trialFadingK);
        _heatMeasure = (HeatMeasure)lag.HeatMeasure;
        _state = lag.PlainValues();
    }

    private static Span<double> TakeInputs(int length)
    {
        _inputs ??= new Scratch<double>();
        return _inputs.Take(length);
    }

    private Span<double> Trial(int slot) => _trials.AsSpan(slot * TrialLength, TrialLength);

    /// <summary>Moves the offset towards the zone's reading: all the way for the first reading after a break.</summary>
    private void FollowReading(double modelledC, bool learn)
    {
        var errorK = _state.ZoneC - modelledC - _periodic.At(_state.UnixSeconds) - _state.OffsetK;
        var corrects = _state.Anchored && !IgnoresReadings;
        CorrectionK = corrects ? _offsetGain * errorK : 0;
        _state.OffsetK += _state.Anchored ? CorrectionK : errorK;

        var learnsRipple = learn && _state.Anchored && IsTrained;
        _periodic.Observe(_state.UnixSeconds, Shape.StepSeconds, _state.ZoneC - modelledC, learnsRipple);
        _state.Anchored = true;
    }

    /// <summary>
    /// Gives the step to the regression. If θ changes, the offset keeps the model's temperature where it was.
    /// </summary>
    private void UpdateWeights(double modelledC, bool learn)
    {
        Span<double> leastHeatWeights = stackalloc double[Stages];
        FillLeastHeatWeights(leastHeatWeights);
        var thetaChanged = _regression.Observe(_x, _state.ZoneC, learn, leastHeatWeights);
        if (!thetaChanged)
            return;

        var shiftK = modelledC - Simd.Dot(_x, Theta);
        _state.OffsetK += shiftK;
        _periodic.Shift(shiftK);
        _fading.Shift(shiftK);
    }

    /// <summary>
    /// Heat runs when the sun does not shine, so in a closed loop with unmeasured sun it can seem to do nothing.
    /// These weights give the slow ramp with which the peak heat warms even the heaviest house.
    /// </summary>
    private void FillLeastHeatWeights(Span<double> kelvinPerW)
    {
        if (_state.HeatedHours < HeatedHoursToTrain || _state.PeakHeatW < LeastPeakHeatW)
            return;
        for (var l = FirstRampStage; l < Stages - 1; l++)
            kelvinPerW[l] = SlowestWarmingKPerHour * LagBank.TimeConstantsHours[l] / _state.PeakHeatW;
    }

    private long TimeAfter(int step) => _state.UnixSeconds + ((step + 1L) * Shape.StepSeconds);

    private void Start(in Measurement first, double zoneC)
    {
        // Temperatures are taken to have stood at their first reading, and gains at zero.
        // The decays absorb the difference.
        Span<double> inputs = stackalloc double[_chains];
        LagInputs.Read(first, zoneC, inputs);
        for (var chain = 0; chain < _chains; chain++)
        {
            var level = LagInputs.IsTemperature(chain) ? inputs[chain] : 0;
            _x.AsSpan(chain * Stages, Stages).Fill(level);
        }

        _x.AsSpan(LagCount, LagInputs.Decays).Fill(_state.Imported ? 0 : 1);
        _state.Started = true;
        _state.ZoneC = zoneC;
        _state.InletC = first.Or(Signal.InletTemperature, AssumedInletC);
    }

    private void Advance(Span<double> x, long unixSeconds, in Measurement measurement, double heatW, double zoneBeforeC)
    {
        Span<double> inputs = stackalloc double[_chains];
        LagInputs.Read(measurement, zoneBeforeC, inputs);
        inputs[LagInputs.Heat] = heatW;
        LagInputs.RestAbsentTemperatures(measurement.Signals, x, inputs);
        for (var chain = 0; chain < _chains; chain++)
            _bank.Advance(x.Slice(chain * Stages, Stages), inputs[chain]);

        var freeTerms = x[LagCount..];
        for (var i = 0; i < LagInputs.Decays; i++)
            freeTerms[i] = freeTerms[i] < SpentDecay ? 0 : freeTerms[i] * _decay[i];
        if (UsesHarmonics)
            LagInputs.DayHarmonics(unixSeconds, freeTerms[LagInputs.Decays..]);
        else
            freeTerms[LagInputs.Decays..].Clear();
    }
}
