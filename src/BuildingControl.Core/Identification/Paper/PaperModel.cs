using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Numerics;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Identification.Paper;

/// <summary>
/// One of the paper's zone predictors with its water predictor. Both run on from their own outputs, and predictions
/// add the present offset to the measurement: restarting an output-error model from measured temperatures throws it off.
/// </summary>
internal sealed class PaperModel : ThermalModel
{
    private const double SeedHours = 7 * 24;
    private const double SeedHeatedHours = 6;
    private const double SettleHours = 48;
    private const double MoveHours = 6;
    private const double DivergedK = 20;

    [ThreadStatic]
    private static Scratch<double>? _rollout;

    private readonly double[] _table; // The last Depth rows, and room for the next.
    private readonly double[] _trialOffsetsK = new double[TrialSlots];
    private double _forgetting = 1;
    private bool _started;
    private bool _seeded;
    private double _learnedHours;
    private double _heatedHours;
    private double _hoursSinceDiverged = SettleHours;
    private double _zoneC;
    private int _cleanSteps;

    public PaperModel(ModelShape shape)
        : base(shape)
    {
        var (zone, water) = Predictor.For(shape);
        Zone = new(zone, shape.FullFlowKgPerS, []);
        Water = new(water, shape.FullFlowKgPerS, WaterPrior(shape));
        _table = new double[(zone.Depth + 1) * zone.Width];
    }

    public OutputErrorEstimator Zone { get; }

    public OutputErrorEstimator Water { get; }

    /// <summary>Whether the parameters came from a batch fit or a saved model.</summary>
    public bool IsImported { get; private set; }

    public override bool HasStarted => _started;

    public override bool IsTrained => IsImported || (_seeded && _learnedHours >= SettleHours);

    public override bool IsStable => _hoursSinceDiverged >= SettleHours && Zone.IsStable && Water.IsStable;

    /// <summary>The measured temperature minus the model's own.</summary>
    public double OffsetK => _zoneC - History[^(Width - Columns.Zone)];

    /// <summary>The last rows. The newest holds the present outputs, and its inputs are yet to come.</summary>
    public ReadOnlySpan<double> History => _table.AsSpan(0, _table.Length - Width);

    private int Width => Zone.Predictor.Width;

    public override void Observe(long unixSeconds, in Measurement measurement, bool learn)
    {
        var offsetBeforeK = _started ? OffsetK : 0;
        _zoneC = measurement.Or(Signal.ZoneTemperature, _zoneC);
        if (!_started)
            Restart(measurement);
        var excessK = measurement.Or(Signal.InletTemperature, _zoneC) - _zoneC;
        Emitter.Observe(measurement.Or(Signal.WaterFlow, 0), excessK, inletRiseK: 0, measurement.DeliveredHeatW, learn);
        var (next, hours) = (_table.Length - Width, Shape.StepSeconds / 3600.0);
        Columns.WriteInputs(measurement, _table.AsSpan(next - Width, Width));
        var flowing = measurement.Or(Signal.WaterFlow, 0) > 0;
        _cleanSteps = learn ? Math.Min(_cleanSteps + 1, int.MaxValue - 1) : 0;
        _learnedHours += learn ? hours : 0;
        _heatedHours += learn && flowing ? hours : 0;
        _hoursSinceDiverged += hours;

        // With no flow the outlet sensor says nothing about the floor.
        var waterC = _table[next + Columns.Water] = Water.Step(_table, next);
        if (learn && flowing && measurement.OutletTemperatureC is { } outletC)
            Learn(Water, outletC - waterC, _heatedHours >= SeedHeatedHours);

        if (_seeded)
        {
            var zoneC = _table[next + Columns.Zone] = Zone.Step(_table, next);
            if (learn)
                Learn(Zone, _zoneC - zoneC, IsTrained);
        }
        else
        {
            _table[next + Columns.Zone] = _zoneC;
            if (_cleanSteps > Zone.Predictor.Depth)
                Zone.AbsorbEquationError(_table, next);
        }

        _table.AsSpan(Width).CopyTo(_table);
        if (
            !_seeded
            && _learnedHours >= SeedHours
            && _heatedHours >= SeedHeatedHours
            && (Zone.EstimateIsStable || _learnedHours >= 4 * SeedHours)
        )
        {
            Zone.SeedFromEquationError();
            (_seeded, _learnedHours) = (true, 0);
        }

        CorrectionK = OffsetK - offsetBeforeK;
        if (!(Math.Abs(OffsetK) < DivergedK && Math.Abs(waterC) < 500))
        {
            Restart(measurement);
            _hoursSinceDiverged = 0;
            CorrectionK = 0;
        }
    }

    public override void Configure(ZoneSettings zone, long unixSeconds) => _forgetting = zone.Paper.Forgetting;

    public override void Interrupt() => _started = false;

    /// <summary>The paper keeps its parameters, so only the state starts again from the measurement.</summary>
    public override void Doubt() => Interrupt();

    public override void Predict(ReadOnlySpan<Measurement> inputs, Span<double> zoneTemperaturesC)
    {
        var table = (_rollout ??= new()).Take(History.Length + (zoneTemperaturesC.Length * Width));
        History.CopyTo(table);
        var offsetK = OffsetK;
        for (int k = 0, row = History.Length; k < zoneTemperaturesC.Length; k++, row += Width)
        {
            Columns.WriteInputs(inputs[k], table.Slice(row - Width, Width));
            zoneTemperaturesC[k] = offsetK + Advance(table, row);
        }
    }

    /// <summary>Fills a row's outputs from the rows before it, and returns T̂r.</summary>
    public double Advance(Span<double> table, int row)
    {
        table[row + Columns.Water] = Water.Predictor.Predict(table, row, Water.Theta);
        return table[row + Columns.Zone] = Zone.Predictor.Predict(table, row, Zone.Theta);
    }

    public override void BeginTrial(int slot) => _trialOffsetsK[slot] = _seeded ? OffsetK : double.NaN;

    public override double TrialErrorK(int slot) => OffsetK - _trialOffsetsK[slot];

    public override IReadOnlyList<Estimate> Export() => [Zone.Export("zone"), Water.Export("water")];

    public override void Import(IReadOnlyList<Estimate> estimates)
    {
        Zone.Import(estimates[0]);
        Water.Import(estimates[1]);
        // One that was exported before its first fit has no parameters yet, and goes on gathering data.
        IsImported = _seeded = Zone.Theta.AsSpan().ContainsAnyExcept(0);
        (_learnedHours, _heatedHours, _hoursSinceDiverged) = (0, IsImported ? SeedHeatedHours : 0, SettleHours);
    }

    public override void Transfer(StateArchive archive)
    {
        Zone.Transfer(archive);
        Water.Transfer(archive);
        archive.Values<double>(_table);
        archive.Values<double>(_trialOffsetsK);
        var imported = IsImported;
        archive.Value(ref imported);
        IsImported = imported;
        archive.Value(ref _started);
        archive.Value(ref _seeded);
        archive.Value(ref _learnedHours);
        archive.Value(ref _heatedHours);
        archive.Value(ref _hoursSinceDiverged);
        archive.Value(ref _zoneC);
        archive.Value(ref _cleanSteps);
        if (archive.Version > 1)
            Emitter.Transfer(archive);
    }

    /// <summary>A floor that the water warms within an hour, and that cools towards the room within two.</summary>
    private static double[] WaterPrior(ModelShape shape)
    {
        var hours = shape.StepSeconds / 3600.0;
        var (toRoom, fromInlet) = (
            0.5 * (1 - Math.Exp(-hours)),
            0.5 * (1 - Math.Exp(-2 * hours)) / shape.FullFlowKgPerS
        );
        return [1 - toRoom, -fromInlet, fromInlet, toRoom];
    }

    private void Learn(OutputErrorEstimator estimator, double errorK, bool move)
    {
        estimator.Absorb(errorK, _forgetting);
        // Spread over some hours, since the gradient holds only near the θ that it was made with.
        if (move)
            estimator.MoveTowardsEstimate(Shape.StepSeconds / (MoveHours * 3600.0), _table, _table.Length - Width);
    }

    private void Restart(in Measurement measurement)
    {
        for (var row = 0; row < _table.Length; row += Width)
        {
            Columns.WriteInputs(measurement, _table.AsSpan(row, Width));
            _table[row + Columns.Zone] = _table[row + Columns.Water] = _zoneC;
        }

        Zone.ForgetGradient();
        Water.ForgetGradient();
        (_started, _cleanSteps) = (true, 0);
    }
}
