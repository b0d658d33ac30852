using BuildingControl.Api.Messages;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Setups;
using MathNet.Numerics.Distributions;

namespace BuildingControl.Simulation.Bridging;

/// <summary>One zone's part in an exchange: read its sensors, ask, take the answer, and record what was applied.</summary>
internal sealed class BridgedZone(ZoneTrace trace, RunSetup run, ForecastFeed forecast, int index)
{
    private readonly ZoneSetup _zone = trace.Setup;
    private readonly ComfortSchedule _schedule = new(trace.Setup.Settings);
    private readonly Random _random = new(unchecked((run.Scenario.Noise?.Seed ?? 0) + (7919 * index)));
    private ZoneStep _step;
    private long _unixSeconds;
    private long? _answeredUnixSeconds;
    private bool _restartPending;

    public ref readonly ZoneStep Step => ref _step;

    /// <summary>Counts the interval that has ended, and returns the step to send, or null if there is none.</summary>
    public V1.StepRequest? Read(ReadOnlySpan<double> outputs, ClockReading clock)
    {
        var truth = default(Measurement);
        foreach (var wire in _zone.Wires.Sensors)
            truth[wire.Signal] = wire.Read(outputs);
        // Solvers leave flows a rounding error from zero.
        truth.WaterFlowKgPerS = Math.Abs(truth.WaterFlowKgPerS ?? 1) < 1e-9 ? 0 : truth.WaterFlowKgPerS;

        // A zone without these sensors learns from what was applied, which on a shared loop is not what it asked for.
        if (trace.Steps.Count > 0)
        {
            truth.WaterFlowKgPerS ??= _step.SetFlowKgPerS;
            truth.InletTemperatureC ??= _zone.Wires.Inlet is null ? null : _step.SetInletC;
        }

        _unixSeconds = run.Calendar.UnixSeconds(clock.Local);
        var comfort = _schedule.Before(_unixSeconds, truth.Occupancy);
        if (!clock.StartsPeriod)
            trace.Kpis.AddInterval(_zone.Settings, truth, comfort, clock.ElapsedSeconds / 3600, _step.PricePerKwh);
        _step = _step with
        {
            LocalTime = clock.Local,
            StartsPeriod = clock.StartsPeriod,
            Truth = truth,
            ReadingC = Disturb(truth.Or(Signal.ZoneTemperature, 0)),
            Comfort = comfort,
            PricePerKwh = run.Tariff?.At(clock.Local.AddSeconds(_zone.Settings.StepSeconds / 2)),
            PredictedInOneHourC = null,
        };

        _restartPending |= clock.Jumps || !(_unixSeconds - _answeredUnixSeconds <= ZoneController.MaxJumpSeconds);
        return _step.ReadingC is null || (!_restartPending && _unixSeconds == _answeredUnixSeconds)
            ? null
            : new()
            {
                Time = StepMessages.ToTimestamp(_unixSeconds),
                Measurement = (truth with { ZoneTemperatureC = _step.ReadingC }).ToMessage(),
                Forecast = forecast.At(trace.Steps.Count, clock.Local),
                RestartClock = _restartPending,
                IncludePlan = clock.Local.Minute == 0,
            };
    }

    /// <summary>Takes the service's answer. Without a reading the last command holds.</summary>
    public void Take(V1.StepResponse answer)
    {
        (_step.SetFlowKgPerS, _step.SetInletC) = (answer.Setpoints.WaterFlowKgPerS, answer.Setpoints.InletTemperatureC);
        (_step.Mode, _step.Reason, _step.IsFallback) = (
            answer.Mode,
            answer.Reason,
            answer.Fallback != V1.Fallback.Unspecified
        );
        trace.Alarms.Add(answer.WarningFlags(), _step.LocalTime);
        _step.PredictedInOneHourC = answer
            .Plan?.Points.FirstOrDefault(p => p.Time.Seconds == _unixSeconds + 3600)
            ?.ZoneTemperatureC;
        (_answeredUnixSeconds, _restartPending) = (_unixSeconds, false);
    }

    /// <summary>Decides in the place of a service that does not answer.</summary>
    public void UseOwnThermostat()
    {
        var settings = _zone.Settings;
        var command = Thermostat.Decide(
            settings,
            _step.Comfort.SetpointC,
            _step.ReadingC!.Value,
            _step.Truth.OutdoorTemperatureC,
            _step.SetFlowKgPerS > 0
        );
        (_step.SetFlowKgPerS, _step.SetInletC) = (
            command.WaterFlowKgPerS,
            Math.Clamp(command.InletTemperatureC, settings.MinInletTemperatureC, settings.MaxInletTemperatureC)
        );
        (_step.Mode, _step.Reason, _step.IsFallback) = (
            V1.Mode.Unspecified,
            (V1.Reason)command.Reason,
            ControllerNames.IsMpc(settings.Controller)
        );
    }

    /// <summary>Whether an MPC has shut its valve. The inlet then only rests where it was, and is no demand.</summary>
    public bool Rests => _step.SetFlowKgPerS == 0 && _zone.Settings.Controller == ControllerNames.Mpc;

    /// <summary>Writes its commands into the reply. On a shared loop the highest inlet that is a demand wins.</summary>
    public void Ask(Span<double> inputs)
    {
        inputs[_zone.Wires.Flow.Index] = _zone.Wires.Flow.ToSimulator(_step.SetFlowKgPerS);
        if (_zone.Wires.Inlet is not { } inlet)
            return;

        var isUnasked = double.IsNaN(inputs[inlet.Index]);
        if (isUnasked || (!Rests && inlet.Read(inputs) < _step.SetInletC))
            inputs[inlet.Index] = inlet.ToSimulator(_step.SetInletC);
    }

    /// <summary>Records the reply as it goes out, after sharing and overrides.</summary>
    public void Record(ReadOnlySpan<double> inputs)
    {
        _step.SetFlowKgPerS = _zone.Wires.Flow.Read(inputs);
        _step.SetInletC = _zone.Wires.Inlet?.Read(inputs) ?? _step.SetInletC;
        trace.Kpis.AddStep(_step.IsFallback);
        trace.Steps.Add(_step);
    }

    private double? Disturb(double zoneC)
    {
        if (run.Scenario.Noise is not { } noise)
            return zoneC;
        var (noisyC, lost) = (
            zoneC + (noise.DeviationK * Normal.Sample(_random, 0, 1)),
            _random.NextDouble() < noise.LostShare
        );
        return lost && trace.Steps.Count > 0 ? null
            : noise.ResolutionK > 0 ? Math.Round(Math.Round(noisyC / noise.ResolutionK) * noise.ResolutionK, 9)
            : noisyC;
    }
}
