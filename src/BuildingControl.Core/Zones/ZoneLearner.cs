using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification;
using BuildingControl.Core.Identification.Paper;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Zones;

/// <summary>All that a zone learns: its model, how far to trust it, and its habits. Keeps the model on an even grid of steps.</summary>
internal sealed class ZoneLearner(ModelShape shape)
{
    private const double BridgedHours = 1;
    private const int FilledSeconds = 6 * 3600;

    private readonly MeasurementScreen _screen = new();
    private readonly Forecaster _forecaster = new(shape.StepSeconds, shape.NeighbourCount);
    private readonly double[] _latest = [.. Enumerable.Repeat(double.NaN, Measurement.SignalCount)];
    private long _gridUnixSeconds;
    private bool _started;
    private bool _sensorStuck;

    public ThermalModel Model { get; private set; } = ThermalModel.Create(shape);

    public TrustMonitor Trust { get; private set; } = new(shape.StepSeconds);

    /// <summary>The error of the 1-hour prediction that fell due in the last step, if one did.</summary>
    public double? DueErrorK { get; private set; }

    /// <summary>The last measurement, as screened.</summary>
    public Measurement Latest
    {
        get
        {
            var m = default(Measurement);
            for (var i = 0; i < _latest.Length; i++)
                m[(Signal)i] = double.IsNaN(_latest[i]) ? null : _latest[i];
            return m;
        }
    }

    /// <summary>Why the model must not control now, if it must not.</summary>
    public FallbackCause Objection => Model switch
    {
        _ when _sensorStuck => FallbackCause.SensorStuck,
        { IsTrained: false } => FallbackCause.ModelUntrained,
        { IsStable: false } => FallbackCause.ModelUnstable,
        // The paper uses its fitted models as they are. One learned from nothing must have proved itself once.
        PaperModel paper => paper.IsImported || Trust.WasEverTrusted ? FallbackCause.None : FallbackCause.ModelUntrained,
        _ when Trust.IsTrusted => FallbackCause.None,
        _ => Trust.WasEverTrusted ? FallbackCause.ModelInaccurate : FallbackCause.ModelUntrained,
    };

    /// <summary>Screens the measurement in place, and learns from it if it is sound.</summary>
    /// <param name="unixSeconds">The step's time.</param>
    /// <param name="m">The measurement.</param>
    /// <param name="zone">The zone's settings.</param>
    /// <param name="restart">Whether the clock starts anew. Such a step reports an interval that nobody commanded.</param>
    public MeasurementWarnings Observe(long unixSeconds, ref Measurement m, ZoneSettings zone, bool restart)
    {
        restart |= !_started;
        var stepSeconds = shape.StepSeconds;
        var steps = restart ? 1 : (int)Math.Round((double)(unixSeconds - _gridUnixSeconds) / stepSeconds);
        var hours = steps * stepSeconds / 3600.0;
        var screening = _screen.Apply(ref m, hours, restart, zone.MaxWaterFlowKgPerS);
        (_started, _sensorStuck, DueErrorK) = (true, screening.ZoneSensorStuck, null);
        if (steps <= 0)
            return screening.Warnings;

        _gridUnixSeconds = restart ? unixSeconds : _gridUnixSeconds + ((long)steps * stepSeconds);
        Model.Configure(zone, unixSeconds);
        if (steps > 1)
            Bridge(m, steps);
        if (restart || screening.Shifted || (steps > 1 && hours > BridgedHours + (stepSeconds / 3600.0)))
        {
            Model.Interrupt();
            Trust.Interrupt();
        }

        var learn = screening.Learn && !restart;
        Model.Observe(_gridUnixSeconds, m, learn);
        DueErrorK = Trust.Observe(Model, m.Or(Signal.ZoneTemperature, 0), learn);
        if (!restart && (screening.Warnings & (MeasurementWarnings.Spike | MeasurementWarnings.MissingSignal)) == 0)
            _forecaster.Observe(WeekClock.SecondOfWeek(unixSeconds - (stepSeconds / 2), zone.TimeZone), m);
        for (var i = 0; i < _latest.Length; i++)
            _latest[i] = m.Or((Signal)i, double.NaN);
        return screening.Warnings | (steps > 1 ? MeasurementWarnings.Gap : 0);
    }

    public void ObservePrice(int secondOfWeek, double pricePerKwh) => _forecaster.ObservePrice(secondOfWeek, pricePerKwh);

    /// <summary>The coming steps as far as they can be told, in this thread's outlook.</summary>
    public Outlook LookAhead(long unixSeconds, int steps, in Measurement now, ZoneSettings zone, Forecast? sent)
    {
        var outlook = Outlook.ForThisThread;
        outlook.Reset(steps);
        WeekClock.FillAhead(unixSeconds, shape.StepSeconds, zone.TimeZone, outlook.SecondOfWeek);
        _forecaster.Fill(outlook, (outlook.SecondOfWeek[0] - shape.StepSeconds + WeekClock.WeekSeconds) % WeekClock.WeekSeconds, now, sent);
        return outlook;
    }

    /// <summary>Changes the kind of model, or its parameters. The habits stay, and trust must be earned again.</summary>
    public void ReplaceModel(ModelShape next, IReadOnlyList<Estimate>? estimates)
    {
        // The same kind of model keeps its state, which is the zone's own past.
        if (next != Model.Shape || estimates is null)
            Model = ThermalModel.Create(next);
        if (estimates is not null)
            Model.Import(estimates);
        Trust = new(shape.StepSeconds);
    }

    public void Transfer(StateArchive archive)
    {
        Model.Transfer(archive);
        Trust.Transfer(archive);
        _screen.Transfer(archive);
        _forecaster.Transfer(archive);
        archive.Values<double>(_latest);
        archive.Value(ref _gridUnixSeconds);
        archive.Value(ref _started);
        archive.Value(ref _sensorStuck);
    }

    /// <summary>
    /// Carries the model through missed steps without learning. The last command held throughout, so the flows that
    /// are reported now stand for the gap, and temperatures are interpolated. One reading cannot stand for days,
    /// so only the last hours of a longer gap are filled.
    /// </summary>
    private void Bridge(in Measurement m, int steps)
    {
        var between = m;
        for (var step = Math.Max(1, steps - (FilledSeconds / shape.StepSeconds)); step < steps; step++)
        {
            foreach (var signal in (ReadOnlySpan<Signal>)[Signal.ZoneTemperature, Signal.OutdoorTemperature])
            {
                if (m[signal] is { } now && !double.IsNaN(_latest[(int)signal]))
                    between[signal] = double.Lerp(_latest[(int)signal], now, (double)step / steps);
            }

            Model.Observe(_gridUnixSeconds - ((long)(steps - step) * shape.StepSeconds), between, learn: false);
            Trust.Observe(Model, between.Or(Signal.ZoneTemperature, 0), clean: false);
        }
    }
}
