using BuildingControl.Core.Control;

namespace BuildingControl.Core.Circuits;

/// <summary>
/// Completes the zones' readings from what their circuit knows: a share of its meters, its pauses, and the other rooms
/// as a neighbour.
/// </summary>
internal sealed class CircuitSignals(ZoneController[] zones)
{
    /// <summary>One reading speaks for no more than this much of a gap.</summary>
    private const double MostHours = 1;

    private readonly MeterSplit _meter = new(zones);

    /// <summary>Each zone's last sound reading, or NaN.</summary>
    private readonly double[] _soundC = [.. zones.Select(_ => double.NaN)];

    public SourcePauses Pauses { get; } = new();

    public void Complete(Span<ZoneInput> inputs, in SourceReadings readings, long unixSeconds)
    {
        var interval = IntervalUntil(unixSeconds, inputs, readings);
        Pauses.Observe(readings, interval);
        var servedRooms = Pauses.State == SourceState.Rooms;
        if (!servedRooms || Pauses.FollowsTank)
            KeepOutPause(inputs, servedRooms);

        if (readings.FlowKgPerS is { } flowKgPerS)
            _meter.SplitFlow(servedRooms ? flowKgPerS : 0, inputs, unixSeconds, interval.Hours);
        if (readings.DeliveredHeatW is { } heatW)
            _meter.SplitHeat(servedRooms ? heatW : 0, inputs, isCapped: Pauses.FollowsTank);
        AddNeighbours(inputs);
    }

    /// <summary>Takes the zones' steps once they are validated.</summary>
    public void RememberSoundReadings(ReadOnlySpan<PendingStep> steps)
    {
        for (var i = 0; i < steps.Length; i++)
        {
            if (!steps[i].Now.Validity.ReadingMisleads)
                _soundC[i] = steps[i].Now.ZoneC;
        }
    }

    public void Save(SavedCircuitController saved)
    {
        saved.SoundC.AddRange(_soundC);
        saved.Pauses = Pauses.Save();
        saved.Meter = _meter.Save();
    }

    public void Load(SavedCircuitController saved)
    {
        saved.SoundC.LoadInto(_soundC);
        Pauses.Load(saved.Pauses ?? new());
        _meter.Load(saved.Meter ?? new());
    }

    /// <summary>A flow of zero beside a heat meter that counts is a fault of the flow's sensor.</summary>
    private static bool IsDry(ReadOnlySpan<ZoneInput> inputs, in SourceReadings readings)
    {
        double? ofZonesKgPerS = 0;
        var showsHeat = readings.HeatW > 0;
        foreach (ref readonly var input in inputs)
        {
            ofZonesKgPerS += input.Measurement.WaterFlowKgPerS;
            showsHeat |= input.Measurement.HeatW > 0;
        }

        return (readings.FlowKgPerS ?? ofZonesKgPerS) == 0 && !showsHeat;
    }

    private static bool IsToldToOpen(ZoneController zone) =>
        zone is { LastDecision: { Shadow: false, WaterFlowKgPerS: > 0 }, Settings.Valve: not ValveKind.None };

    private SourceInterval IntervalUntil(long unixSeconds, ReadOnlySpan<ZoneInput> inputs, in SourceReadings readings)
    {
        var first = zones[0];
        var follows = first.HasStepped && !inputs[0].RestartClock;
        var hours = follows ? (double)(unixSeconds - first.LastUnixSeconds) / TimeSpan.SecondsPerHour : 0;
        return new SourceInterval(
            first.InForce,
            Math.Min(hours, MostHours),
            WeekClock.SecondOfWeek(unixSeconds - (first.Settings.StepSeconds / 2), first.Settings.Clock),
            AskedInletC: first.LastDecision.Shadow ? null : first.LastDecision.InletTemperatureC,
            inputs[0].Measurement.OutdoorTemperatureC
        )
        {
            IsDry = IsDry(inputs, readings) && !UtilityBlock.HeldBefore(first.Settings, unixSeconds),
            OpensValves = Array.Exists(zones, IsToldToOpen),
        };
    }

    /// <summary>
    /// A tank's water and electricity are not the rooms', and nothing has flowed to them in a pause. Defrosting is part
    /// of what their heat costs. A room's own heat meter has the last word.
    /// </summary>
    private void KeepOutPause(Span<ZoneInput> inputs, bool servedRooms)
    {
        foreach (ref var input in inputs)
        {
            var measurement = input.Measurement;
            if (measurement.InletTemperatureC is { } inletC && Pauses.RunningInletC is { } runningC)
                measurement.InletTemperatureC = servedRooms ? Math.Min(inletC, runningC) : runningC;
            if (!servedRooms && measurement.Has(Signal.WaterFlow))
                measurement.WaterFlowKgPerS = 0;
            if (Pauses.State == SourceState.HotWater && measurement.Has(Signal.Electricity))
                measurement.ElectricityW = 0;
            input.Measurement = measurement;
        }
    }

    /// <summary>
    /// A zone that names no neighbour gets the others' mean, unless its model was started without one. It is that of
    /// their last validated readings, so that no zone's fault reaches another's model.
    /// </summary>
    private void AddNeighbours(Span<ZoneInput> inputs)
    {
        var sumC = 0.0;
        for (var i = 0; i < zones.Length; i++)
            sumC += KnownC(i, inputs[i]);

        for (var i = 0; i < zones.Length; i++)
        {
            if (zones.Length == 1 || !TakesNeighbour(zones[i]) || inputs[i].Measurement.NeighbourCount > 0)
                continue;

            var measurement = inputs[i].Measurement;
            measurement.AddNeighbourTemperatureC((sumC - KnownC(i, inputs[i])) / (zones.Length - 1));
            inputs[i].Measurement = measurement;
        }
    }

    /// <summary>
    /// Rooms without valves warm and cool together. Given the others, a model would credit them with the water's work.
    /// </summary>
    private static bool TakesNeighbour(ZoneController zone) =>
        zone.Learner is { } learner ? learner.Model.Shape.NeighbourCount == 1 : zone.Settings.Valve != ValveKind.None;

    private double KnownC(int zone, in ZoneInput input) =>
        double.IsNaN(_soundC[zone])
            ? input.Measurement.ZoneTemperatureC ?? zones[zone].Settings.SetpointC
            : _soundC[zone];
}
