using BuildingControl.Core.Kpis;

namespace BuildingControl.Core.Savings;

/// <summary>
/// Estimates what a zone or a circuit would have come to under another control, by running that over its past on the
/// rooms' twins. It holds a copy of what it needs, so the zones may go on stepping meanwhile. Not thread-safe.
/// </summary>
internal sealed class Counterfactual
{
    /// <summary>A longer gap is left out, unless it is only this many steps long.</summary>
    private const long BridgedSeconds = TimeSpan.SecondsPerHour;

    private const int BridgedSteps = 2;

    private readonly RoomTwin[] _rooms;
    private readonly IReplayedControl _control;
    private readonly ZoneSettings _source;
    private readonly HeatPumpMap? _pump;
    private readonly double _copRatio;
    private readonly double _mostHeatW;
    private readonly Command[] _commands;
    private readonly Water[] _recorded;
    private readonly Water[] _replayed;
    private RecordedStep[]? _before;
    private long _gridUnixSeconds;
    private bool _followsGap;
    private bool _countedBefore;
    private long _intervals;
    private long _meteredIntervals;

    /// <summary>These count only the starts of the pump, which runs while any room has flow.</summary>
    private KpiTotals _recordedPump;
    private KpiTotals _replayedPump;

    /// <param name="rooms">One zone's twin, or those of all a circuit's zones.</param>
    /// <param name="control">What runs them.</param>
    /// <param name="copRatio">The COP that the meters have shown, over the stated one.</param>
    /// <param name="maxHeatW">The limit of a circuit's source.</param>
    public Counterfactual(IEnumerable<RoomTwin> rooms, IReplayedControl control, double? copRatio, double? maxHeatW)
    {
        _rooms = [.. rooms];
        _control = control;
        _source = _rooms[0].Zone;
        _pump = HeatPumpMap.Of(_source.HeatPump);
        _copRatio = copRatio ?? 1;
        _mostHeatW = maxHeatW ?? double.PositiveInfinity;
        _commands = new Command[_rooms.Length];
        _recorded = new Water[_rooms.Length];
        _replayed = new Water[_rooms.Length];
    }

    /// <summary>What the rooms came to, with the model's heat where none was measured.</summary>
    public KpiTotals Recorded => Sum([.. _rooms.Select(room => room.Recorded.Totals)], _recordedPump);

    /// <summary>What they would have come to.</summary>
    public KpiTotals Replayed => Sum([.. _rooms.Select(room => room.Replayed.Totals)], _replayedPump);

    /// <summary>Whether most intervals had their heat measured. If not, only the two heats' ratio holds.</summary>
    public bool HeatIsMeasured => _meteredIntervals > _intervals - _meteredIntervals;

    /// <summary>The time counted, without the gaps that were left out.</summary>
    public long CountedSeconds => _intervals * _source.StepSeconds;

    /// <summary>Takes the next step of the past, of each room.</summary>
    /// <param name="steps">They are kept until the next.</param>
    /// <param name="counts">If not, the step only leads up to those that do.</param>
    public void Add(RecordedStep[] steps, bool counts = true)
    {
        if (_before is { } before && Continues(steps[0], before[0]))
        {
            var halfStepSeconds = _source.StepSeconds / 2;
            while (_gridUnixSeconds + halfStepSeconds <= steps[0].UnixSeconds)
                Replay(new ReplayedInterval(_gridUnixSeconds, _followsGap, before, steps), _countedBefore && counts);
        }
        else
        {
            _gridUnixSeconds = steps[0].UnixSeconds;
            _followsGap = true;
            for (var i = 0; i < _rooms.Length; i++)
                _rooms[i].StartAt(steps[i]);
        }

        for (var i = 0; i < _rooms.Length && counts; i++)
        {
            _rooms[i].Recorded.Totals.AddStep(steps[i].Answer.Fallback != FallbackCause.None);
            _rooms[i].Replayed.Totals.AddStep(fallback: false);
        }

        _before = steps;
        _countedBefore = counts;
    }

    /// <summary>No control could have done other: a person has decided, or heat or sensor has failed.</summary>
    private static bool LeavesNoChoice(in Decision answer) =>
        answer is { Mode: ControlMode.Override, Shadow: false }
        || answer.Fallback == FallbackCause.SensorStuck
        || answer.Warnings.HasFlag(MeasurementWarnings.NoHeat);

    /// <summary>Comfort and energy add up. Fallbacks are those of the room that has the most.</summary>
    private static KpiTotals Sum(KpiTotals[] rooms, KpiTotals pump) =>
        rooms.Aggregate((sum, room) => sum + room) with
        {
            Steps = rooms[0].Steps,
            FallbackSteps = rooms.Max(room => room.FallbackSteps),
            PumpStarts = pump.PumpStarts,
        };

    private static Usage FlowOf(Water[] waters) => new() { FlowKgPerS = waters.Sum(water => water.FlowKgPerS) };

    private static double GivenW(Water[] waters) => waters.Sum(water => Math.Max(0, water.HeatW));

    private bool Continues(in RecordedStep step, in RecordedStep before)
    {
        var bridgedSeconds = Math.Max(BridgedSeconds, BridgedSteps * _source.StepSeconds);
        return !step.RestartsClock && step.UnixSeconds - before.UnixSeconds <= bridgedSeconds;
    }

    private void Replay(in ReplayedInterval interval, bool counts)
    {
        _control.Decide(interval, _rooms, _commands);
        _gridUnixSeconds += _source.StepSeconds;
        _followsGap = false;
        FindWaters(interval);

        var allWarmerK = _rooms.Sum(room => room.WarmerK);
        for (var i = 0; i < _rooms.Length; i++)
        {
            var othersWarmerK = (allWarmerK - _rooms[i].WarmerK) / Math.Max(1, _rooms.Length - 1);
            _rooms[i].Advance(interval.After[i], _recorded[i], _replayed[i], othersWarmerK);
        }

        if (counts)
            Count(interval);
    }

    private void FindWaters(in ReplayedInterval interval)
    {
        var isBlocked = interval.After[0].IsPaused || UtilityBlock.HeldBefore(_source, _gridUnixSeconds);
        for (var i = 0; i < _rooms.Length; i++)
            _replayed[i] = _rooms[i].ReplayedWater(_commands[i], isBlocked);

        var outdoorC = interval.Before[0].Sent.OutdoorTemperatureC ?? 0;
        var ofPumpW = (_pump?.CapacityW(_replayed[0].InletC, outdoorC) + _pump?.BackupW) ?? double.PositiveInfinity;
        var mostW = Math.Min(ofPumpW, _mostHeatW);
        var wantedW = GivenW(_replayed);
        var givenShare = wantedW > mostW ? mostW / wantedW : 1;
        for (var i = 0; i < _rooms.Length; i++)
        {
            var answer = interval.Before[i].Answer;
            _recorded[i] = _rooms[i].RecordedWater(interval.After[i], answer, isBlocked);
            var limited = _replayed[i] with { HeatW = givenShare * _replayed[i].HeatW };
            _replayed[i] = LeavesNoChoice(answer) ? _recorded[i] : limited;
        }
    }

    private void Count(in ReplayedInterval interval)
    {
        _intervals++;
        if (_rooms[0].IsMetered(interval.After[0]))
            _meteredIntervals++;

        _recordedPump.AddUsage(FlowOf(_recorded), pricePerKwh: null);
        _replayedPump.AddUsage(FlowOf(_replayed), pricePerKwh: null);
        var recordedW = GivenW(_recorded);
        var replayedW = GivenW(_replayed);
        for (var i = 0; i < _rooms.Length; i++)
        {
            var room = _rooms[i];
            Count(room.Zone, room.Recorded, recordedW, interval.After[i], interval.Before[i]);
            Count(room.Zone, room.Replayed, replayedW, interval.After[i], interval.Before[i]);
        }
    }

    /// <summary>Both courses buy by the same formula, so that a meter's other loads favour neither.</summary>
    private void Count(ZoneSettings zone, Course course, double roomsW, in RecordedStep step, in RecordedStep before)
    {
        var water = course.Water;
        var sourceW = roomsW + step.OthersHeatW;
        var load = new SourceLoad(sourceW, Share: sourceW > 0 ? Math.Max(0, water.HeatW) / sourceW : 1);
        var measurement = new Measurement
        {
            WaterFlowKgPerS = water.FlowKgPerS,
            HeatW = water.HeatW,
            ElectricityW = _pump?.ElectricityW(sourceW, water.InletC, step.Sent.OutdoorTemperatureC ?? 0) / _copRatio,
        };
        var hours = (double)zone.StepSeconds / TimeSpan.SecondsPerHour;
        var usage = Usage.Of(zone, measurement, hours, load);
        course.Totals.AddComfort(course.ZoneC, step.Comfort, zone.MaxZoneTemperatureC, hours);
        course.Totals.AddUsage(usage, before.Surplus.PriceOf(before.PricePerKwh, usage.BoughtKwh, hours, load.Share));
    }
}
