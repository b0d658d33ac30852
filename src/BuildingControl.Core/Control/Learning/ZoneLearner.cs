using BuildingControl.Core.Control.Validation;
using BuildingControl.Core.Identification.Sources;

namespace BuildingControl.Core.Control.Learning;

/// <summary>
/// All that a zone learns: its model, how far to trust it, its plant and its habits. Keeps the model on an even grid
/// of steps.
/// </summary>
internal sealed class ZoneLearner(ThermalModel model, Tuning tuning)
{
    private const double BridgedHours = 1;
    private const int FilledSeconds = 6 * (int)TimeSpan.SecondsPerHour;

    /// <summary>
    /// Full output is that of an emitter that has run this long, with water at least this far above the room.
    /// </summary>
    private const double FullOutputHours = 1;
    private const double LeastExcessK = 2;

    private readonly Forecaster _forecaster = new(model.Shape.StepSeconds, model.Shape.NeighbourCount);
    private SavedZoneLearner _state = new();

    public ThermalModel Model { get; private set; } = model;

    public TrustMonitor Trust { get; private set; } = new(model.Shape.StepSeconds, tuning.Trust);

    public WaterSupply Supply { get; } = new(tuning.Supply);

    public HeatNeed Need { get; } = new(tuning.Need);

    public CopCorrection Cop { get; } = new();

    public PredictionErrors Errors { get; } = new(model.Shape.StepSeconds, tuning);

    /// <summary>The error of the 1-hour prediction that fell due in the last step, if one did.</summary>
    public double? DueErrorK { get; private set; }

    public Expectation Expectation => new(_state.ProvenCorrectionK, Trust.Rmse5hK ?? 0, Need.MissedHours);

    /// <summary>The last measurement, as validated.</summary>
    public Measurement Latest { get; private set; }

    /// <summary>Why the model must not control now, if it must not.</summary>
    public FallbackCause Objection =>
        Model switch
        {
            { IsTrained: false } => FallbackCause.ModelUntrained,
            { IsStable: false } => FallbackCause.ModelUnstable,
            // The paper uses its fitted models as they are. One learned from nothing must have proved itself once.
            PaperModel paper when paper.IsImported || Trust.WasEverTrusted => FallbackCause.None,
            _ when Trust.IsTrusted => FallbackCause.None,
            _ => Trust.WasEverTrusted ? FallbackCause.ModelInaccurate : FallbackCause.ModelUntrained,
        };

    private int StepSeconds => Model.Shape.StepSeconds;

    /// <summary>
    /// Learns from a validated step as far as it is sound. Returns whether steps were missed before it.
    /// </summary>
    /// <param name="now">The step.</param>
    /// <param name="elapsedHours">The time since the last step, however long.</param>
    /// <param name="heatIsMissing">Whether the heat that was asked for is known not to arrive.</param>
    public bool Observe(in StepContext now, double elapsedHours, bool heatIsMissing)
    {
        var restart = now.Restarts || !_state.Started;
        var steps = restart ? 1 : GridStepsUntil(now.UnixSeconds);
        _state.Started = true;
        DueErrorK = null;
        _state.ProvenCorrectionK = 0;
        Supply.Observe(now);
        if (steps > 0)
            AdvanceGrid(now, steps, restart, heatIsMissing);

        if (!heatIsMissing)
            Need.Observe(now, Model.Emitter.LastHeatW);

        if (now.Source is { Pump: { } pump, Peers: null } && now.Sensed.DeliveredHeatW is { } heatW)
            Cop.Observe(pump, now.Measurement with { HeatW = heatW }, now.Hours);
        LearnHabits(now, elapsedHours, intervalCounts: steps > 0 && !restart);
        return steps > 1;
    }

    /// <summary>Whether the model has proved itself on a room that it has not yet seen heated.</summary>
    public bool PredictsWithoutHeat(in StepContext now) => !Model.IsTrained && Trust.IsProven(now.Validity.ResolutionK);

    public bool PricesRewardStoring(KeptForecast sent) =>
        sent.HasSurplus || _forecaster.Prices.RewardStoring(sent.Prices);

    public FullOutput FullOutput(ZoneSettings zone, double zoneC) =>
        new(
            Model.Emitter.SustainedWPerK(Supply.FlowKgPerS(zone.MaxWaterFlowKgPerS), FullOutputHours),
            ExcessK(zone, zoneC)
        );

    /// <summary>How far above the room the hottest water is.</summary>
    public double ExcessK(ZoneSettings zone, double zoneC) => Math.Max(LeastExcessK, Supply.HottestC(zone) - zoneC);

    /// <summary>The heat that the last command delivers on a sound plant.</summary>
    public double ExpectedHeatW(in StepContext now)
    {
        var inletC = Math.Clamp(now.Last.InletTemperatureC, Supply.CoolestC(now.Zone), Supply.HottestC(now.Zone));
        var throttledKgPerS = now.MayBeThrottled ? now.Sensed.WaterFlowKgPerS : null;
        var flowKgPerS = throttledKgPerS ?? Supply.FlowKgPerS(now.Last.WaterFlowKgPerS);
        return Model.Emitter.HeatNowW(flowKgPerS, inletC - now.ZoneC);
    }

    /// <summary>The coming steps as far as they can be told, with their comfort, in this thread's outlook.</summary>
    public Outlook LookAhead(in StepContext now, int steps)
    {
        var outlook = LookAhead(now.UnixSeconds, steps, now.Measurement, now.Zone, now.Forecast);
        now.Schedule.Fill(outlook);
        return outlook;
    }

    /// <summary>The coming steps' signals and prices, in this thread's outlook.</summary>
    public Outlook LookAhead(long unixSeconds, int steps, in Measurement now, ZoneSettings zone, KeptForecast sent)
    {
        var outlook = Outlook.ForThisThread;
        outlook.Reset(steps);
        outlook.StartUnixSeconds = unixSeconds;
        WeekClock.FillAhead(unixSeconds, StepSeconds, zone.Clock, outlook.SecondOfWeek);
        var stepBefore = outlook.SecondOfWeek[0] - StepSeconds;
        var lastSecondOfWeek = (stepBefore + WeekClock.WeekSeconds) % WeekClock.WeekSeconds;
        _forecaster.Fill(outlook, lastSecondOfWeek, now, sent, zone.Tuning);
        return outlook;
    }

    /// <summary>Resets the part at fault after the MPC has lost control. Trust must then be earned again.</summary>
    /// <param name="zone">The zone's settings.</param>
    /// <param name="heatWasDelivered">Whether the plant gave what was planned, so the plan itself was wrong.</param>
    public void Recover(ZoneSettings zone, bool heatWasDelivered)
    {
        Trust.Revoke();
        if (heatWasDelivered)
        {
            Model.Doubt();
            return;
        }

        Model.Emitter.Reset(zone.Emitter);
        Supply.Reset();
    }

    /// <summary>
    /// Takes another model, or its own with other parameters. The habits stay, and trust must be earned again.
    /// </summary>
    public void PutOnTrial(ThermalModel next)
    {
        Model = next;
        Trust = new TrustMonitor(StepSeconds, tuning.Trust);
        Errors.Interrupt();
    }

    public SavedZoneLearner Save() =>
        new(_state)
        {
            Model = Model.Save(),
            Trust = Trust.Save(),
            Forecaster = _forecaster.Save(),
            Supply = Supply.Save(),
            Need = Need.Save(),
            Cop = Cop.Save(),
            Errors = Errors.Save(),
            Latest = Latest.Save(),
        };

    public void Load(SavedZoneLearner saved)
    {
        _state = saved.PlainValues();
        Model.Load(saved.Model ?? new());
        Trust.Load(saved.Trust ?? new());
        _forecaster.Load(saved.Forecaster ?? new());
        Supply.Load(saved.Supply ?? new());
        Need.Load(saved.Need ?? new());
        Cop.Load(saved.Cop ?? new());
        Errors.Load(saved.Errors ?? new());
        Latest = (saved.Latest ?? new()).ToMeasurement();
    }

    private void LearnHabits(in StepContext now, double elapsedHours, bool intervalCounts)
    {
        var halfStepSeconds = StepSeconds / 2;
        var timeZone = now.Zone.Clock;
        var usual = now.Measurement;

        // A holiday says nothing of the usual week.
        if (now.Schedule.DatedAt(now.UnixSeconds - halfStepSeconds) is not null)
            usual = usual with { Occupancy = null, InternalGainW = null, AirFlowM3PerS = null };

        if (intervalCounts && !now.Validity.HoldsValues)
            _forecaster.Observe(WeekClock.SecondOfWeek(now.UnixSeconds - halfStepSeconds, timeZone), usual);

        var aheadSecondOfWeek = WeekClock.SecondOfWeek(now.UnixSeconds + halfStepSeconds, timeZone);
        _forecaster.Prices.Observe(aheadSecondOfWeek, now.Forecast.PricePerKwh(now.UnixSeconds), elapsedHours);
    }

    /// <summary>Moves the grid on by so many steps, and the model with it.</summary>
    private void AdvanceGrid(in StepContext now, int steps, bool restart, bool heatIsMissing)
    {
        var measurement = now.Measurement with { ZoneTemperatureC = now.ZoneC };
        if (heatIsMissing && measurement.DeliveredHeatW is null)
            measurement.WaterFlowKgPerS = 0;

        var validity = now.Validity with
        {
            Learn = now.Validity.Learn && !restart && !heatIsMissing,
            Breaks = now.Validity.Breaks || restart,
        };
        _state.GridUnixSeconds = restart ? now.UnixSeconds : _state.GridUnixSeconds + ((long)steps * StepSeconds);
        Model.Configure(now.Zone, now.UnixSeconds);
        var expectedW = now.WasBlocked ? 0 : ExpectedHeatW(now);
        AdvanceModel(measurement, steps, validity);
        if (steps > 1 || validity.Breaks || heatIsMissing)
            Errors.Interrupt();
        if (Model is LagModel lags)
            Errors.Observe(lags.SmoothedZoneC, expectedW, judges: validity.Learn);
    }

    private int GridStepsUntil(long unixSeconds)
    {
        double elapsedSeconds = unixSeconds - _state.GridUnixSeconds;
        return (int)Math.Round(elapsedSeconds / StepSeconds);
    }

    private void AdvanceModel(in Measurement measurement, int steps, in Validity validity)
    {
        Model.IgnoresReadings = validity.ReadingMisleads;
        if (steps > 1)
            CarryThroughGap(measurement, steps, validity);
        var missedSeconds = (steps - 1) * StepSeconds;
        var missedHours = (double)missedSeconds / TimeSpan.SecondsPerHour;
        if (validity.Breaks || missedHours > BridgedHours)
        {
            Model.Interrupt();
            Trust.Interrupt();
        }

        Model.Observe(_state.GridUnixSeconds, measurement, validity.Learn);
        var zoneC = measurement.Or(Signal.ZoneTemperature, absent: 0);
        DueErrorK = Trust.Observe(Model, zoneC, validity.Learn, validity.ResolutionK);
        _state.ProvenCorrectionK = Trust.WasEverTrusted ? Model.CorrectionK : 0;
        Latest = measurement;
    }

    /// <summary>
    /// Carries the model through missed steps without learning. The last command held throughout, so the flows that
    /// are reported now stand for the gap, and temperatures are interpolated. One reading cannot stand for days,
    /// so only the last hours of a longer gap are filled.
    /// </summary>
    private void CarryThroughGap(in Measurement measurement, int steps, in Validity validity)
    {
        var between = measurement;
        var isShort = (steps - 1) * StepSeconds <= BridgedHours * TimeSpan.SecondsPerHour;
        var firstStep = Math.Max(1, steps - (FilledSeconds / StepSeconds));
        for (var step = firstStep; step < steps; step++)
        {
            foreach (var signal in (ReadOnlySpan<Signal>)[Signal.ZoneTemperature, Signal.OutdoorTemperature])
            {
                if (measurement[signal] is { } now && Latest[signal] is { } before)
                    between[signal] = double.Lerp(before, now, (double)step / steps);
            }

            var unixSeconds = _state.GridUnixSeconds - ((long)(steps - step) * StepSeconds);
            Model.Observe(unixSeconds, between, learn: false);
            var betweenC = between.Or(Signal.ZoneTemperature, absent: 0);
            Trust.Observe(Model, betweenC, validity.Learn && isShort, validity.ResolutionK);
        }
    }
}
