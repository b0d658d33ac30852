using BuildingControl.Core.Control.Alarms;
using BuildingControl.Core.Fitting;
using BuildingControl.Core.Kpis;

namespace BuildingControl.Core.Zones;

// What the service does to a zone between its steps.
public sealed partial class ZoneController
{
    internal bool HasStepped => _unixSeconds != NeverUnixSeconds;

    internal long LastUnixSeconds => _unixSeconds;

    internal Decision LastDecision => _decision;

    internal Plan Plan => _chain.Plan;

    internal bool IsBlind => _chain.SensorValidation.RoomSensor == SensorHealth.Dead;

    internal AlarmPanel Alarms => _chain.Alarms;

    /// <summary>Whether an MPC on this zone's model would be allowed to decide.</summary>
    internal bool MayPlan => _learner is not null && _chain.Objection(_learner) == FallbackCause.None;

    internal ComfortSchedule Schedule => _schedule;

    internal SignalSet IgnoredSignals => _ignored;

    /// <summary>Who was in at the last step, by the caller's forecast.</summary>
    internal double? ForecastPeople => _forecast.PeopleIn(_unixSeconds, measurement: default);

    /// <summary>Whether a sensor or a forecast says who is in.</summary>
    internal bool KnowsPeople => _forecast.HasPeople || _learner?.Latest.Occupancy is not null;

    internal ZoneLearner? Learner => _learner;

    internal ManualOverride? Override
    {
        get => _override.At(_unixSeconds);
        set => _override.Set(value, HasStepped ? _unixSeconds : null);
    }

    /// <summary>The price of the interval that has begun, if it is known.</summary>
    internal double? PricePerKwh => _forecast.PricePerKwh(_unixSeconds);

    /// <summary>The surplus of solar power that was forecast for it, and what that would earn.</summary>
    internal Surplus? Surplus =>
        _forecast.SurplusPowerW(_unixSeconds) is > 0 and var powerW
            ? new Surplus(powerW, _forecast.FeedInPricePerKwh)
            : null;

    /// <summary>The changes that its source has left, if they are limited.</summary>
    internal int? InletChangesLeft => Settings.InletChangeLimit is { } limit ? _chain.Source.ChangesLeft(limit) : null;

    /// <summary>
    /// Takes new, checked settings with the same step. A change to another kind of model starts that one from nothing.
    /// </summary>
    internal void Reconfigure(ZoneSettings settings)
    {
        if (_learner is not null)
            ReconfigureLearner(_learner, settings);

        if (settings.ProtectScreed && !Settings.ProtectScreed)
            _chain.Probe.Load(new());

        FollowActuator(settings);

        var before = InForce;
        Adopt(settings);
        _learner?.Supply.Rebase(before, InForce);
        Plan.Begin(_unixSeconds);
    }

    /// <summary>Says that the neighbour which its circuit has given it will not come again.</summary>
    internal void ForgetNeighbour() => _chain.SensorValidation.Forget(SignalSet.Of(Signal.Neighbour));

    /// <summary>Says which settings a restored zone really had, where its circuit gave it others.</summary>
    internal void AssumeSettings(ZoneSettings settings)
    {
        FollowActuator(settings);
        Adopt(settings);
    }

    internal FittedModel ExportModel()
    {
        var model = _learner?.Model ?? Registry.CreateModel(ShapeFor(Settings, neighbourCount: 0));
        return FittedModel.Of(model) with { Rmse1hK = _learner?.Trust.Rmse1hK, Rmse5hK = _learner?.Trust.Rmse5hK };
    }

    /// <summary>Why this zone cannot take the model, or null if it can.</summary>
    internal string? FindObstacle(FittedModel model)
    {
        if (model.FindFault() is { } fault)
            return fault;

        var shape = model.Shape;
        if (shape.Name != Settings.ModelName)
            return $"it is a {shape.Name} model, but the zone runs {Settings.Controller} on {Settings.ModelName}";

        // The default model's lags are in hours, so it serves any step.
        if (shape.Name != ModelNames.Default && shape.StepSeconds != Settings.StepSeconds)
            return $"it was fitted at {shape.StepSeconds} s a step, but the zone has {Settings.StepSeconds} s";

        if (HasStepped && shape.NeighbourCount != _learner!.Model.Shape.NeighbourCount)
            return $"it has {shape.NeighbourCount} neighbours, but the zone has {_learner.Model.Shape.NeighbourCount}";

        return null;
    }

    internal void ImportModel(FittedModel model)
    {
        if (!HasStepped)
            _learner = NewLearner(ShapeFor(Settings, model.Shape.NeighbourCount));

        // The zone's model keeps its state, which is the zone's own past.
        model.LoadInto(_learner!.Model);
        _learner.PutOnTrial(_learner.Model);
    }

    /// <summary>
    /// The temperature after each coming step, if these setpoints were applied. Changes nothing. The model must have
    /// started.
    /// </summary>
    internal double[] Predict(IReadOnlyList<(double FlowKgPerS, double InletC)> setpoints, Forecast? forecast)
    {
        var known = _forecast.Copy();
        known.Advance(_unixSeconds, forecast);
        var outlook = _learner!.LookAhead(_unixSeconds, setpoints.Count, _learner.Latest, Settings, known);
        var inputs = new Measurement[setpoints.Count];
        for (var k = 0; k < inputs.Length; k++)
        {
            inputs[k] = outlook.At(k) with
            {
                WaterFlowKgPerS = setpoints[k].FlowKgPerS,
                InletTemperatureC = setpoints[k].InletC,
            };
        }

        var temperaturesC = new double[inputs.Length];
        _learner.Model.Predict(inputs, temperaturesC);
        return temperaturesC;
    }

    /// <summary>Another actuator goes on with the heat that the last one owed.</summary>
    private void FollowActuator(ZoneSettings next)
    {
        if (next.Actuator == Settings.Actuator)
            return;

        var saved = _chain.Actuator.Save();
        _chain.Actuator = Registry.CreateActuator(next.Actuator);
        _chain.Actuator.Load(saved);
        _parts = _parts with { Actuator = _chain.Actuator };
    }

    private void ReconfigureLearner(ZoneLearner learner, ZoneSettings next)
    {
        if (next.ModelName != Settings.ModelName)
        {
            var shape = ShapeFor(next, learner.Model.Shape.NeighbourCount);
            learner.PutOnTrial(NewModel(shape, next.Emitter));
        }

        // A trained model has measured its emitter, or has absorbed the scale of the prior, which must then stay.
        if (!learner.Model.IsTrained && next.Emitter != Settings.Emitter)
            learner.Model.Emitter.Reset(next.Emitter);

        learner.Cop.Follow(Settings.HeatPump, next.HeatPump);
    }
}
