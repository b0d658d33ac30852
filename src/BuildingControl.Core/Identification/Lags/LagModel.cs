using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Emitters;
using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Numerics;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Identification.Lags;

/// <summary>The default model: T = offset + θᵀx + daily ripple, where x holds lags of the inputs and the offset follows the measurements.</summary>
internal sealed class LagModel : ThermalModel
{
    private const int Stages = LagBank.Stages;
    private const double OffsetHours = 0.15;
    private const double HeatedHoursToTrain = 1;
    private const int FirstRampStage = 3;
    private const int PeakStage = 2;
    private const double PeakMemoryHours = 365 * 24;
    private const double SlowestWarmingKPerHour = 0.1;

    [ThreadStatic]
    private static Scratch<double>? _inputs;

    private readonly LagBank _bank;
    private readonly ChangeRegression _regression;
    private readonly DailyRipple _ripple = new();
    private readonly int _chains;
    private readonly double _offsetGain;
    private readonly double[] _decay;
    private readonly double[] _x;
    private readonly double[] _trials; // For each slot, θ and the offset as they were.
    private bool _started;
    private bool _anchored;
    private bool _imported;
    private bool _sunMeasured;
    private long _unixSeconds;
    private double _zoneC;
    private double _inletC;
    private double _offsetK;
    private double _heatedHours;
    private double _peakHeatW;

    public LagModel(ModelShape shape)
        : base(shape)
    {
        _chains = LagInputs.FirstNeighbour + shape.NeighbourCount;
        _bank = new(shape.StepSeconds);
        _regression = new(LagInputs.Regularisation(shape), _chains * Stages, shape.StepSeconds);
        _x = new double[(_chains * Stages) + LagInputs.FreeTerms];
        _trials = new double[TrialSlots * (_x.Length + 1)];
        _offsetGain = 1 - Math.Exp(-StepHours / OffsetHours);
        _decay = [.. LagInputs.DecayHours.ToArray().Select(hours => Math.Exp(-StepHours / hours))];
    }

    public override bool HasStarted => _started;

    public override bool IsTrained =>
        (_imported || _heatedHours >= HeatedHoursToTrain) && Theta[..(Stages - 2)].ContainsAnyExcept(0);

    public override bool IsStable => true;

    /// <summary>The present temperature with less of the sensor's noise.</summary>
    public double SmoothedZoneC => _offsetK + Simd.Dot(_x, Theta) + _ripple.At(_unixSeconds);

    /// <summary>The chains' states, chain after chain.</summary>
    public ReadOnlySpan<double> Lags => _x.AsSpan(0, _chains * Stages);

    public ReadOnlySpan<double> LagWeights => Theta[..(_chains * Stages)];

    private ReadOnlySpan<double> Theta => _regression.Theta;

    private double StepHours => Shape.StepSeconds / 3600.0;

    public override void Observe(long unixSeconds, in Measurement measurement, bool learn)
    {
        var zoneC = measurement.Or(Signal.ZoneTemperature, _zoneC);
        if (!_started)
            Start(measurement, zoneC);

        var flowKgPerS = measurement.Or(Signal.WaterFlow, 0);
        var inletC = measurement.Or(Signal.InletTemperature, _inletC);
        var heatW = Emitter.Observe(flowKgPerS, inletC - _zoneC, inletC - _inletC, measurement.DeliveredHeatW, learn);
        if (learn && heatW > 0)
            _heatedHours += StepHours;

        _sunMeasured |= measurement.Has(Signal.SolarGain);
        Advance(_x, unixSeconds, measurement, heatW, _zoneC);
        (_unixSeconds, _zoneC, _inletC) = (unixSeconds, zoneC, inletC);

        var modelledC = Simd.Dot(_x, Theta);
        if (measurement.Has(Signal.ZoneTemperature))
        {
            var errorK = zoneC - modelledC - _ripple.At(unixSeconds) - _offsetK;
            CorrectionK = _anchored && !IgnoresReadings ? _offsetGain * errorK : 0;
            _offsetK += _anchored ? CorrectionK : errorK;
            _ripple.Observe(unixSeconds, Shape.StepSeconds, zoneC - modelledC, learn && _anchored && IsTrained);
            _anchored = true;
        }

        _peakHeatW = Math.Max(_x[PeakStage], _peakHeatW * (1 - (StepHours / PeakMemoryHours)));
        Span<double> leastHeatWeights = stackalloc double[Stages];
        FillLeastHeatWeights(leastHeatWeights);
        if (!_regression.Observe(_x, zoneC, learn, leastHeatWeights))
            return;
        var shiftK = modelledC - Simd.Dot(_x, Theta);
        _offsetK += shiftK;
        _ripple.Shift(shiftK);
    }

    public override void Configure(ZoneSettings zone, long unixSeconds) =>
        _ripple.UtcOffsetSeconds = (int)
            zone.TimeZone.GetUtcOffset(DateTimeOffset.FromUnixTimeSeconds(unixSeconds)).TotalSeconds;

    public override void Interrupt()
    {
        _regression.Interrupt();
        _anchored = false;
    }

    public override void Doubt() => _regression.Doubt();

    public override void Predict(ReadOnlySpan<Measurement> inputs, Span<double> zoneTemperaturesC)
    {
        Span<double> x = stackalloc double[_x.Length];
        _x.CopyTo(x);
        var zoneC = _zoneC;
        var inletC = _inletC;
        for (var k = 0; k < zoneTemperaturesC.Length; k++)
        {
            ref readonly var m = ref inputs[k];
            var inletRiseK = m.Or(Signal.InletTemperature, inletC) - inletC;
            inletC += inletRiseK;
            var heatW = m.WaterFlowKgPerS is { } flowKgPerS
                ? Emitter.HeatW(flowKgPerS, inletC - zoneC, inletRiseK, x)
                : m.Or(Signal.Heat, 0);
            Advance(x, TimeAfter(k), m, heatW, zoneC);
            zoneTemperaturesC[k] = zoneC = _offsetK + Simd.Dot(x, Theta) + _ripple.At(TimeAfter(k));
        }
    }

    /// <summary>The temperature ahead with no more heat.</summary>
    public void FreeResponse(Outlook outlook, Span<double> temperaturesC)
    {
        var width = LagBank.PaddedWidth(_chains);
        var inputs = (_inputs ??= new()).Take(width * temperaturesC.Length);
        LagInputs.ReadAhead(outlook, Shape.NeighbourCount, inputs, width);
        LevelAhead(temperaturesC);
        _bank.AddResponse(Lags, LagWeights, inputs, temperaturesC);
    }

    /// <summary>All of the prediction that does not come from the lags.</summary>
    public void LevelAhead(Span<double> temperaturesC)
    {
        var lagCount = _chains * Stages;
        var (first, second) = (_x[lagCount] * Theta[lagCount], _x[lagCount + 1] * Theta[lagCount + 1]);
        for (var k = 0; k < temperaturesC.Length; k++)
        {
            (first, second) = (first * _decay[0], second * _decay[1]);
            temperaturesC[k] = _offsetK + first + second + _ripple.At(TimeAfter(k));
        }

        Span<double> harmonics = stackalloc double[LagInputs.Harmonics];
        for (var k = 0; !_sunMeasured && k < temperaturesC.Length; k++)
        {
            LagInputs.DayHarmonics(TimeAfter(k), harmonics);
            temperaturesC[k] += Simd.Dot(harmonics, Theta[^LagInputs.Harmonics..]);
        }
    }

    /// <summary>Element k is the warming after k steps of one watt.</summary>
    public void StepResponse(Span<double> kelvinPerW)
    {
        var width = LagBank.PaddedWidth(1);
        var inputs = (_inputs ??= new()).Take(width * kelvinPerW.Length);
        inputs.Fill(1);
        kelvinPerW.Clear();
        _bank.AddResponse(stackalloc double[Stages], Theta[..Stages], inputs, kelvinPerW[1..]);
    }

    public override void BeginTrial(int slot)
    {
        var trial = _trials.AsSpan(slot * (_x.Length + 1), _x.Length + 1);
        Theta.CopyTo(trial);
        trial[^1] = _offsetK;
    }

    public override double TrialErrorK(int slot)
    {
        var trial = _trials.AsSpan(slot * (_x.Length + 1), _x.Length + 1);
        return _zoneC - trial[^1] - Simd.Dot(_x, trial) - _ripple.At(_unixSeconds);
    }

    public override IReadOnlyList<Estimate> Export() =>
        [
            new("zone", LagInputs.TermNames(Shape.NeighbourCount), Theta.ToArray(), _regression.ExportInformation()),
            Emitter.Export(),
        ];

    public override void Import(IReadOnlyList<Estimate> estimates)
    {
        // The decays' weights describe how some other run started.
        _x.AsSpan(_chains * Stages, LagInputs.Decays).Clear();
        _regression.Import(estimates[0]);
        Emitter.Import(estimates[1]);
        _offsetK = _zoneC - Simd.Dot(_x, Theta) - _ripple.At(_unixSeconds);
        _anchored = false;
        _imported = true;
        _regression.Interrupt();
    }

    /// <summary>Says that the imported model is about to replay the very log it was fitted to, from the same start.</summary>
    public void KeepStartDecays() => _imported = false;

    public override void Transfer(StateArchive archive)
    {
        _regression.Transfer(archive);
        if (archive.Version == 1)
            Emitter.Import(FormatOneEmitter.Read(archive, Shape));
        else
            Emitter.Transfer(archive);
        _ripple.Transfer(archive);
        archive.Values<double>(_x);
        archive.Values<double>(_trials);
        archive.Value(ref _started);
        archive.Value(ref _anchored);
        archive.Value(ref _imported);
        archive.Value(ref _sunMeasured);
        archive.Value(ref _unixSeconds);
        archive.Value(ref _zoneC);
        archive.Value(ref _inletC);
        archive.Value(ref _offsetK);
        archive.Value(ref _heatedHours);
        if (archive.Version == 1)
            Emitter.RememberPastHeat(_x.AsSpan(0, Stages));
        else
            archive.Value(ref _peakHeatW);
    }

    /// <summary>
    /// Heat runs when the sun does not shine, so in a closed loop with unmeasured sun it can seem to do nothing.
    /// These weights give the slow ramp with which the peak heat warms even the heaviest house.
    /// </summary>
    private void FillLeastHeatWeights(Span<double> kelvinPerW)
    {
        if (_heatedHours < HeatedHoursToTrain || _peakHeatW < 1)
            return;
        for (var l = FirstRampStage; l < Stages - 1; l++)
            kelvinPerW[l] = SlowestWarmingKPerHour * LagBank.TimeConstantsHours[l] / _peakHeatW;
    }

    private long TimeAfter(int step) => _unixSeconds + ((step + 1L) * Shape.StepSeconds);

    private void Start(in Measurement first, double zoneC)
    {
        // Temperatures are taken to have stood at their first reading, and gains at zero. The decays absorb the difference.
        Span<double> inputs = stackalloc double[_chains];
        LagInputs.Read(first, zoneC, inputs);
        for (var c = 0; c < _chains; c++)
            _x.AsSpan(c * Stages, Stages).Fill(c is LagInputs.Outdoor or >= LagInputs.FirstNeighbour ? inputs[c] : 0);
        _x.AsSpan(_chains * Stages, LagInputs.Decays).Fill(_imported ? 0 : 1);
        (_started, _zoneC, _inletC) = (true, zoneC, first.Or(Signal.InletTemperature, 40));
    }

    private void Advance(Span<double> x, long unixSeconds, in Measurement m, double heatW, double zoneBeforeC)
    {
        Span<double> inputs = stackalloc double[_chains];
        LagInputs.Read(m, zoneBeforeC, inputs);
        inputs[LagInputs.Heat] = heatW;
        for (var c = 0; c < _chains; c++)
            _bank.Advance(x.Slice(c * Stages, Stages), inputs[c]);

        var free = x[(_chains * Stages)..];
        for (var i = 0; i < LagInputs.Decays; i++)
            free[i] = free[i] < 1e-12 ? 0 : free[i] * _decay[i];
        if (_sunMeasured)
            free[LagInputs.Decays..].Clear();
        else
            LagInputs.DayHarmonics(unixSeconds, free[LagInputs.Decays..]);
    }
}
