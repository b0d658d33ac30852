using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Planning;
using MathNet.Numerics.Distributions;

namespace BuildingControl.Simulation.Bridging;

/// <summary>One zone's part in an exchange: read its sensors, ask, take the answer, record what was applied.</summary>
internal sealed class BridgedZone(ZoneTrace trace, RunSetup run, Forecaster forecaster, int index)
{
    /// <summary>Gives each zone a noise of its own from the scenario's one seed.</summary>
    private const int SeedStride = 7919;

    /// <summary>Solvers leave flows a rounding error from zero.</summary>
    private const double NegligibleFlowKgPerS = 1e-9;

    /// <summary>Those with a tolerance go further below it, in any signal that cannot be negative.</summary>
    private const double SolverNoise = 1e-4;

    /// <summary>Water this much hotter than the zone asked for was another zone's wish.</summary>
    private const double OutvotedK = 1;

    private const long OutvotedMemorySeconds = 7 * TimeSpan.SecondsPerDay;

    private const int ReadingDecimals = 9;

    private readonly ZoneSetup _zone = trace.Setup;
    private readonly bool _measuresFlow = trace.Setup.MeasuresFlow;
    private readonly Tariff? _tariff = run.Billing.TariffOf(trace.Setup);
    private readonly Random _random = new(unchecked((run.Scenario.Noise?.Seed ?? 0) + (SeedStride * index)));
    private readonly ForecastFeed _feed = new(trace, run, forecaster);
    private readonly IntervalMeans _means = new();
    private readonly ToldSchedule? _told =
        trace.Setup.Knowledge.Comfort == V1.Foresight.Perfect
            ? null
            : new(run, forecaster, trace.Setup.Senses(Signal.Occupancy));

    private ZoneSettings _settings = trace.Setup.Settings;
    private ComfortSchedule _schedule = new(trace.Setup.Settings);
    private ZoneStep _step;
    private long _unixSeconds;
    private long? _answeredUnixSeconds;
    private long? _outvotedUnixSeconds;
    private bool _restartPending;

    /// <summary>It outlasts a block that ends within a control step.</summary>
    private double _askedKgPerS;

    /// <summary>A circuit steps all its zones or none, so there a lost reading is replaced by the one before.</summary>
    private double? _sentC;

    private Measurement _sensed;

    public ref readonly ZoneStep Step => ref _step;

    /// <summary>What its sensors have shown over the last control step.</summary>
    public ref readonly Measurement Sensed => ref _sensed;

    /// <summary>The last reading of its temperature that was not lost.</summary>
    public double LastReadingC { get; private set; }

    /// <summary>The bounds of the control step that begins, if whoever is in stays.</summary>
    public V1.ComfortBounds ComfortAhead =>
        BoundsOf(_schedule.At(forecaster.ToldComfortTime(Now, controlStep: 0), _step.Truth.Occupancy));

    /// <summary>Those by which the step that has ended was scored.</summary>
    public V1.ComfortBounds ComfortBefore => BoundsOf(_step.Comfort);

    public int MostForecastSteps => forecaster.MostSteps;

    /// <summary>Whether an MPC has shut its valve. The inlet then only rests where it was, and is no demand.</summary>
    public bool Rests => _step.SetFlowKgPerS == 0 && _zone.Settings.Controller == ControllerNames.Mpc;

    /// <summary>The zone then rightly finds its inlet ignored, but nobody need look into that.</summary>
    private bool WasOutvotedLately => _unixSeconds - _outvotedUnixSeconds <= OutvotedMemorySeconds;

    /// <summary>
    /// The bridge plays the utility, so that a block holds under every controller and on every plant.
    /// </summary>
    private bool IsBlocked => UtilityBlock.HoldsAfter(_zone.Settings, _unixSeconds);

    private bool IsFirstExchange => trace.Steps.Count == 0;

    private Moment Now => new(trace.Steps.Count, _step.LocalTime, _unixSeconds, _schedule);

    public V1.ZoneForecast ForecastOf(int controlSteps) => forecaster.Whole(Now, controlSteps);

    /// <summary>Counts the interval that has ended, and returns the step to send, or null if there is none.</summary>
    public V1.StepRequest? Read(
        in Measurement truth,
        SourceLoad? circuit,
        ReadOnlySpan<double> outputs,
        ClockReading clock,
        bool isControlStep
    )
    {
        _unixSeconds = clock.UnixSeconds;
        FollowSetpoints();
        var comfort = _schedule.At(_unixSeconds - (run.Calendar.StepSeconds / 2), truth.Occupancy);
        if (!clock.StartsPeriod)
        {
            var elapsedHours = clock.ElapsedSeconds / TimeSpan.SecondsPerHour;
            trace.Kpis.AddInterval(_settings, truth, comfort, elapsedHours, _step.PricePerKwh, circuit);
            trace.OtherHeatKwh += elapsedHours * (_zone.Wires.OtherHeat?.Read(outputs) ?? 0) / Physics.WattsPerKw;
            if (truth.HeatW is not null)
            {
                trace.WaterHeatKwh +=
                    elapsedHours * ((truth with { HeatW = null }).DeliveredHeatW ?? 0) / Physics.WattsPerKw;
            }

            // EnergyPlus stops a heater whose water would cool the room.
            var couldHeat = _step.SetFlowKgPerS == 0 || !(_step.SetInletC <= truth.ZoneTemperatureC);
            if (_measuresFlow && couldHeat)
                trace.Obedience.Add(_step.SetFlowKgPerS, truth.WaterFlowKgPerS!.Value);
        }

        _step = _step with
        {
            LocalTime = clock.Local,
            StartsPeriod = clock.StartsPeriod,
            Truth = truth,
            ReadingC = Disturb(truth.Or(Signal.ZoneTemperature, absent: 0)),
            Comfort = comfort,
            PricePerKwh = _tariff?.At(clock.Local.AddSeconds(run.Calendar.StepSeconds / 2)),
            PredictedInOneHourC = null,
        };

        var wasAnsweredLately =
            _answeredUnixSeconds is { } answered && _unixSeconds - answered <= ZoneController.MaxJumpSeconds;
        if (clock.StartsPeriod || !wasAnsweredLately)
            _restartPending = true;

        LastReadingC = _step.ReadingC ?? LastReadingC;
        if (run.Episode.StepsPerControl > 1)
            _means.Add(truth);
        if (!isControlStep)
            return null;

        _sensed = _means.Take(truth) with { ZoneTemperatureC = _step.ReadingC };
        var repeatsAnsweredStep = !_restartPending && _unixSeconds == _answeredUnixSeconds;
        _sentC = _step.ReadingC ?? (circuit is null ? null : _sentC);
        if (_sentC is null || repeatsAnsweredStep)
            return null;
        return MakeRequest();
    }

    /// <summary>Takes the service's answer. Without a reading the last command holds.</summary>
    public void Take(V1.StepResponse answer)
    {
        _askedKgPerS = answer.Setpoints.WaterFlowKgPerS;
        _step.SetFlowKgPerS = _askedKgPerS;
        _step.SetInletC = answer.Setpoints.InletTemperatureC;
        _step.IsWarmUp = false;
        _step.Mode = answer.Mode;
        _step.Reason = answer.Reason;
        _step.IsFallback = answer.Fallback != V1.Fallback.Unspecified;
        var excused = WasOutvotedLately ? MeasurementWarnings.InletIgnored : default;
        trace.Alarms.Add(answer.WarningFlags() & ~excused, _step.LocalTime);
        if (answer.Warnings.Contains(V1.Warning.ValueLeftOut))
            trace.Alarms.AddSetAside(answer.LeftOut.Describe(), _step.LocalTime);

        var inOneHour = answer.Plan?.Points.FirstOrDefault(IsOneHourAhead);
        _step.PredictedInOneHourC = inOneHour?.ZoneTemperatureC;
        _answeredUnixSeconds = _unixSeconds;
        _restartPending = false;
    }

    /// <summary>Decides in a warm-up, and in the place of a service that does not answer.</summary>
    public void UseOwnThermostat(bool warmsUp)
    {
        // Only the service can tell that an emitter is no screed.
        var settings = _settings.ProtectScreed ? _settings.ForScreed() : _settings;
        var command = Thermostat.Decide(
            settings,
            _step.Comfort.SetpointC,
            _sentC!.Value,
            _step.Truth.OutdoorTemperatureC,
            wasOn: _step.SetFlowKgPerS > 0
        );
        _askedKgPerS = command.WaterFlowKgPerS;
        _step.SetFlowKgPerS = _askedKgPerS;
        _step.SetInletC = Math.Clamp(
            command.InletTemperatureC,
            settings.MinInletTemperatureC,
            settings.MaxInletTemperatureC
        );
        _step.IsWarmUp = warmsUp;
        _step.Mode = V1.Mode.Unspecified;
        _step.Reason = (V1.Reason)command.Reason;
        _step.IsFallback = Registry.IsMpc(settings.Controller);
    }

    /// <summary>Writes its commands into the reply. On a shared loop the highest inlet that is a demand wins.</summary>
    public void Ask(Span<double> inputs)
    {
        inputs[_zone.Wires.Flow.Index] = _zone.Wires.Flow.ToSimulator(IsBlocked ? 0 : _askedKgPerS);
        if (_zone.Wires.Inlet is not { } inlet)
            return;

        var isUnasked = double.IsNaN(inputs[inlet.Index]);
        var demandsHotter = !Rests && inlet.Read(inputs) < _step.SetInletC;
        if (isUnasked || demandsHotter)
            inputs[inlet.Index] = inlet.ToSimulator(_step.SetInletC);
    }

    /// <summary>No override opens a valve during a block.</summary>
    public void KeepBlock(Span<double> inputs)
    {
        if (IsBlocked)
            inputs[_zone.Wires.Flow.Index] = _zone.Wires.Flow.ToSimulator(0);
    }

    /// <summary>Records the reply as it goes out, after sharing and overrides.</summary>
    public void Record(ReadOnlySpan<double> inputs)
    {
        _step.SetFlowKgPerS = _zone.Wires.Flow.Read(inputs);
        if (IsBlocked && _step.SetFlowKgPerS == 0)
            _step.Reason = V1.Reason.SourceBlocked;

        var appliedC = _zone.Wires.Inlet?.Read(inputs) ?? _step.SetInletC;
        if (appliedC > _step.SetInletC + OutvotedK)
            _outvotedUnixSeconds = _unixSeconds;
        _step.SetInletC = appliedC;
        trace.Kpis.AddStep(_step.IsFallback);
        trace.Steps.Add(_step);
    }

    public Measurement ReadSensors(ReadOnlySpan<double> outputs)
    {
        var truth = default(Measurement);
        foreach (var wire in _zone.Wires.Sensors)
        {
            var value = wire.Read(outputs);
            var isNoise = value is < 0 and > -SolverNoise && SignalInfo.Of(wire.Signal).Min == 0;
            truth[wire.Signal] = isNoise ? 0 : value;
        }

        if (_zone.Wires.OtherHeat is { } otherHeat)
            truth.InternalGainW = (truth.InternalGainW ?? 0) + otherHeat.Read(outputs);
        if (truth.WaterFlowKgPerS is { } flowKgPerS && Math.Abs(flowKgPerS) < NegligibleFlowKgPerS)
            truth.WaterFlowKgPerS = 0;
        if (IsFirstExchange)
            return truth;

        // A zone without these sensors learns from what was applied, which on a shared loop is not what it asked for.
        truth.WaterFlowKgPerS ??= _step.SetFlowKgPerS;
        if (_zone.Wires.Inlet is not null)
            truth.InletTemperatureC ??= _step.SetInletC;
        return truth;
    }

    private void FollowSetpoints()
    {
        if (!_zone.LaterWeeks.TryGetValue(trace.Steps.Count, out var week))
            return;

        if (_told is null)
            trace.Week = week;
        _settings = week.ApplyTo(_zone.Settings);
        _schedule = new ComfortSchedule(_settings);
    }

    /// <summary>The zone temperature as the scenario's noisy sensor reads it, or null if the reading is lost.</summary>
    private double? Disturb(double zoneC)
    {
        if (run.Scenario.Noise is not { } noise)
            return zoneC;

        var noisyC = zoneC + (noise.DeviationK * Normal.Sample(_random, mean: 0, stddev: 1));
        var isLost = _random.NextDouble() < noise.LostShare;
        if (isLost && !IsFirstExchange)
            return null;
        return noise.ResolutionK > 0 ? Quantise(noisyC, noise.ResolutionK) : noisyC;
    }

    private static double Quantise(double temperatureC, double resolutionK)
    {
        var counts = Math.Round(temperatureC / resolutionK);
        return Math.Round(counts * resolutionK, ReadingDecimals);
    }

    private V1.ComfortBounds BoundsOf(Comfort comfort) =>
        new()
        {
            Occupied = comfort.Occupied,
            SetpointC = comfort.SetpointC,
            LowerC = comfort.LowerC,
            UpperC = _settings.MaxZoneTemperatureC,
        };

    private V1.StepRequest MakeRequest()
    {
        var measurement = _sensed with { ZoneTemperatureC = _sentC };
        var isForService = run.Outside is null && !run.IsUnderOwnControl;
        if (isForService && _told is not null)
            trace.Week = _told.At(Now, _settings);

        return new V1.StepRequest
        {
            Time = StepMessages.ToTimestamp(_unixSeconds),
            Measurement = measurement.ToMessage(),
            Forecast = isForService ? _feed.At(Now) : null,
            RestartClock = _restartPending,
            IncludePlan = _step.LocalTime.Minute == 0,
        };
    }

    private bool IsOneHourAhead(V1.PlanPoint point) => point.Time.Seconds == _unixSeconds + TimeSpan.SecondsPerHour;
}
