using BuildingControl.Core.Kpis;

namespace BuildingControl.Core.Savings;

/// <summary>The water that a room gets in an interval.</summary>
internal readonly record struct Water(double FlowKgPerS, double InletC, double HeatW);

/// <summary>
/// A room as it would have been under another control: its recorded temperature, and the learned response to the
/// difference in heat. It holds a copy of what it needs, so the zone may go on stepping meanwhile.
/// </summary>
internal sealed class RoomTwin
{
    private readonly HeatResponse _response;
    private readonly Emitter _emitter;
    private readonly LagBank _bank;
    private readonly bool _readsFlow;
    private readonly bool _readsHeat;
    private readonly double _flowRatio;
    private readonly InletRange _inlets;

    /// <summary>The zone must have no <see cref="FindObstacle">obstacle</see>.</summary>
    public RoomTwin(ZoneController zone, Fabric fabric, OwnThermostat thermostat = default)
    {
        Thermostat = thermostat;
        var learner = zone.Learner!;
        var model = (LagModel)learner.Model;
        Zone = zone.InForce;
        _response = new HeatResponse(model, fabric);
        _emitter = new Emitter(model.Shape);
        _emitter.Import(model.Emitter.Export());
        _bank = new LagBank(Zone.StepSeconds);
        _readsFlow = model.ReadsFlow;
        _readsHeat = model.ReadsDeliveredHeat;
        _flowRatio = learner.Supply.FlowKgPerS(askedKgPerS: 1);
        _inlets = learner.Supply.Limits(zone.Settings);
        Recorded.ZoneC = Zone.SetpointC;
    }

    public ZoneSettings Zone { get; }

    /// <summary>It is learned while only the recorded course moves.</summary>
    public OwnThermostat Thermostat { get; private set; }

    public Course Recorded { get; } = new();

    public Course Replayed { get; } = new();

    /// <summary>How much warmer the room is than it was recorded.</summary>
    public double WarmerK => _response.WarmerK;

    /// <summary>Why a zone has no twin, as a sentence, or null.</summary>
    public static string? FindObstacle(ZoneController zone)
    {
        if (zone.Learner is { Model: not LagModel })
            return "Only the default model is replayed, and this zone has one of the paper's.";
        if (zone.Learner is not { Objection: FallbackCause.None } learner)
            return "The zone's model is not trusted now.";

        if (!learner.Latest.Has(Signal.OutdoorTemperature))
            return "The zone's model does not know the loss to outdoors. It needs outdoor_temperature_c to learn it.";
        return null;
    }

    /// <summary>Moves only the recorded course on, and returns its heat.</summary>
    public double Follow(in RecordedStep step, in Decision before)
    {
        var isBlocked = step.IsPaused || UtilityBlock.HeldBefore(Zone, step.UnixSeconds);
        Move(Recorded, RecordedWater(step, before, isBlocked), ReadingC(step));
        if (Zone.Valve == ValveKind.None)
        {
            Thermostat = Thermostat.With(
                Recorded.Water.FlowKgPerS / _flowRatio / Zone.MaxWaterFlowKgPerS,
                Recorded.ZoneC
            );
        }
        return Recorded.Water.HeatW;
    }

    public bool IsMetered(in RecordedStep step) => _readsHeat && step.Sent.DeliveredHeatW is not null;

    /// <summary>Begins both courses at a step.</summary>
    public void StartAt(in RecordedStep step)
    {
        _response.Reset();
        Recorded.ZoneC = ReadingC(step);
        Recorded.Water = Recorded.Water with { InletC = step.Answer.InletTemperatureC };
        Recorded.PastHeatW.CopyTo(Replayed.PastHeatW, index: 0);
        Replayed.ZoneC = Recorded.ZoneC;
        Replayed.Water = Recorded.Water;
    }

    /// <summary>The command stands in for sensors that do not exist, as it did when the model learned.</summary>
    public Water RecordedWater(in RecordedStep step, in Decision before, bool isBlocked)
    {
        var heatIsMissing = isBlocked || before.Warnings.HasFlag(MeasurementWarnings.NoHeat);
        var askedKgPerS = before.Shadow
            ? OtherControl.FlowKgPerS(step.Sent, Zone)
            : _flowRatio * before.WaterFlowKgPerS;
        var flowKgPerS = (_readsFlow ? step.Sent.WaterFlowKgPerS : null) ?? (heatIsMissing ? 0 : askedKgPerS);
        var inletC = step.Sent.InletTemperatureC ?? before.InletTemperatureC;
        var measuredW = IsMetered(step) ? step.Sent.DeliveredHeatW : null;
        return new Water(flowKgPerS, inletC, measuredW ?? EmittedW(Recorded, flowKgPerS, inletC));
    }

    /// <summary>What a command would have brought, from a source with no limit to its power.</summary>
    public Water ReplayedWater(in Command command, bool isBlocked)
    {
        var opening = Thermostat.Opening(Replayed.ZoneC, Zone.SetpointC);
        var flowKgPerS = isBlocked ? 0 : opening * _flowRatio * command.WaterFlowKgPerS;
        var inletC = _inlets.Clamp(command.InletTemperatureC);
        return new Water(flowKgPerS, inletC, EmittedW(Replayed, flowKgPerS, inletC));
    }

    /// <summary>Moves both courses one interval on, to a step.</summary>
    public void Advance(in RecordedStep step, in Water recorded, in Water replayed, double neighboursWarmerK)
    {
        _response.Advance(replayed.HeatW - recorded.HeatW, neighboursWarmerK);
        Move(Recorded, recorded, ReadingC(step));
        Move(Replayed, replayed, Recorded.ZoneC + WarmerK);
    }

    /// <summary>A spike is passed over.</summary>
    private double ReadingC(in RecordedStep step) =>
        step.Answer.Warnings.HasFlag(MeasurementWarnings.Spike)
            ? Recorded.ZoneC
            : step.Sent.ZoneTemperatureC ?? Recorded.ZoneC;

    private double EmittedW(Course course, double flowKgPerS, double inletC) =>
        _emitter.HeatW(flowKgPerS, inletC - course.ZoneC, inletC - course.Water.InletC, course.PastHeatW);

    private void Move(Course course, in Water water, double zoneC)
    {
        _bank.Advance(course.PastHeatW, water.HeatW);
        course.ZoneC = zoneC;
        course.Water = water;
    }
}

/// <summary>A room under one control, at the end of the last interval.</summary>
internal sealed class Course
{
    public KpiTotals Totals;

    public double[] PastHeatW { get; } = new double[LagBank.Stages];

    public double ZoneC { get; set; }

    public Water Water { get; set; }
}
