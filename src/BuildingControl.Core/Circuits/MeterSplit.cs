namespace BuildingControl.Core.Circuits;

/// <summary>
/// Splits the flow and the heat that a circuit's own meters show among the zones that measure none. Each then learns
/// from its share as from a meter of its own, and the shares add up to the circuit's.
/// </summary>
internal sealed class MeterSplit(ZoneController[] zones)
{
    /// <summary>
    /// The level at which the rooms' own thermostats begin to shut is sought within this of the setpoints.
    /// </summary>
    private const double MostLevelK = 40;

    private const int Halvings = 16;
    private const double PeakMemoryHours = 30 * TimeSpan.HoursPerDay;

    /// <summary>A room takes a part of the meter's miss by its heat, and by what this much hotter water adds.</summary>
    private const double InletErrorK = 2;

    private readonly double[] _shares = new double[zones.Length];
    private readonly double[] _weights = new double[zones.Length];

    /// <summary>How far each room is above its setpoint, or NaN where it is known how far its valve is open.</summary>
    private readonly double[] _warmK = new double[zones.Length];

    /// <summary>The most flow that has lately been measured, as a share of what the settings state.</summary>
    private double _peakFlowShare;

    /// <summary>Gives a flow to each zone that has sent none.</summary>
    public void SplitFlow(double flowKgPerS, Span<ZoneInput> inputs, long unixSeconds, double hours)
    {
        var restKgPerS = flowKgPerS;
        for (var i = 0; i < zones.Length; i++)
        {
            var ownKgPerS = inputs[i].Measurement.WaterFlowKgPerS;
            restKgPerS -= ownKgPerS ?? 0;
            _warmK[i] = OpeningIsUnknown(zones[i]) ? WarmK(zones[i], inputs[i].Measurement, unixSeconds) : double.NaN;
            _weights[i] = ownKgPerS is null ? AssumedKgPerS(zones[i]) : 0;
        }

        restKgPerS = Math.Max(0, restKgPerS);
        if (_weights.Sum() == 0)
            WeighBySize(inputs, Signal.WaterFlow);
        else
            Throttle(restKgPerS, hours);

        Array.Clear(_shares);
        HandOut(restKgPerS, inputs, Signal.WaterFlow);
    }

    /// <summary>Gives a heat to each zone whose own sensors show none.</summary>
    /// <param name="heatW">The circuit's.</param>
    /// <param name="inputs">The zones' readings.</param>
    /// <param name="isCapped">Whether a part of it may be a tank's, so that no zone gets more than is expected.</param>
    public void SplitHeat(double heatW, Span<ZoneInput> inputs, bool isCapped)
    {
        var missW = heatW;
        for (var i = 0; i < zones.Length; i++)
        {
            var measurement = inputs[i].Measurement;
            var isMetered = measurement.DeliveredHeatW is not null;
            (_shares[i], _weights[i]) = isMetered ? default : Expect(zones[i], measurement);
            missW -= measurement.DeliveredHeatW ?? _shares[i];
        }

        if (_weights.Sum() == 0)
            WeighBySize(inputs, Signal.Heat);
        HandOut(isCapped ? Math.Min(0, missW) : missW, inputs, Signal.Heat);
    }

    public SavedMeterSplit Save() => new() { PeakFlowShare = _peakFlowShare };

    public void Load(SavedMeterSplit saved) => _peakFlowShare = saved.PeakFlowShare;

    private static bool OpeningIsUnknown(ZoneController zone) =>
        zone.Settings.Valve == ValveKind.None || zone.LastDecision.Shadow || !zone.HasStepped;

    private static double AssumedKgPerS(ZoneController zone) =>
        OpeningIsUnknown(zone) ? zone.Settings.MaxWaterFlowKgPerS : zone.LastDecision.WaterFlowKgPerS;

    /// <summary>A room's last validated temperature, so that no faulty sensor moves the others' shares far.</summary>
    private static double RoomC(ZoneController zone, in Measurement sent) =>
        zone.Learner?.Latest.ZoneTemperatureC ?? sent.ZoneTemperatureC ?? zone.Settings.SetpointC;

    /// <summary>A thermostat on a radiator knows no schedule, and stands at the room's highest setpoint.</summary>
    private static double WarmK(ZoneController zone, in Measurement sent, long unixSeconds) =>
        RoomC(zone, sent) - zone.Schedule.HighestSetpointC(unixSeconds);

    private static bool Lacks(in Measurement measurement, Signal signal) =>
        signal == Signal.Heat ? measurement.DeliveredHeatW is null : !measurement.Has(signal);

    /// <summary>The heat that a zone's emitter is expected to have taken, and its part of any miss.</summary>
    private static (double HeatW, double Weight) Expect(ZoneController zone, in Measurement measurement)
    {
        var last = zone.LastDecision;
        var flowKgPerS = measurement.WaterFlowKgPerS
            ?? (last.Shadow ? zone.Settings.MaxWaterFlowKgPerS : last.WaterFlowKgPerS);
        if (zone.Learner?.Model.Emitter is not { } emitter)
            return (HeatW: 0, Weight: flowKgPerS);

        var inletC = measurement.InletTemperatureC ?? last.InletTemperatureC;
        var heatW = Math.Max(0, emitter.HeatNowW(flowKgPerS, inletC - RoomC(zone, measurement)));
        return (heatW, heatW + (InletErrorK * emitter.WPerK(flowKgPerS)));
    }

    /// <summary>
    /// Where less flows than with all thermostats open, the warmest rooms have shut theirs first. Halving finds the
    /// level at which they do, and the weights become the flows at that level.
    /// </summary>
    private void Throttle(double flowKgPerS, double hours)
    {
        _peakFlowShare = Math.Max(flowKgPerS / _weights.Sum(), _peakFlowShare * (1 - (hours / PeakMemoryHours)));
        var lowK = -MostLevelK;
        var highK = MostLevelK;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middleK = (lowK + highK) / 2;
            var passedKgPerS = 0.0;
            for (var i = 0; i < zones.Length; i++)
                passedKgPerS += _peakFlowShare * _weights[i] * Opening(i, middleK);
            if (passedKgPerS < flowKgPerS)
                lowK = middleK;
            else
                highK = middleK;
        }

        for (var i = 0; i < zones.Length; i++)
            _weights[i] *= Opening(i, highK);
    }

    private double Opening(int zone, double levelK) =>
        double.IsNaN(_warmK[zone]) ? 1 : Math.Clamp(1 - ((_warmK[zone] - levelK) / Physics.ProportionalBandK), 0, 1);

    /// <summary>Water that passes although every valve is told to shut may pass through any of them.</summary>
    private void WeighBySize(ReadOnlySpan<ZoneInput> inputs, Signal signal)
    {
        for (var i = 0; i < zones.Length; i++)
            _weights[i] = Lacks(inputs[i].Measurement, signal) ? zones[i].Settings.MaxWaterFlowKgPerS : 0;
    }

    /// <summary>Gives each zone that lacks the signal its share so far, and its part of the rest.</summary>
    private void HandOut(double rest, Span<ZoneInput> inputs, Signal signal)
    {
        var totalWeight = _weights.Sum();
        for (var i = 0; i < zones.Length; i++)
        {
            var measurement = inputs[i].Measurement;
            if (!Lacks(measurement, signal))
                continue;

            measurement[signal] = _shares[i] + (totalWeight > 0 ? rest * _weights[i] / totalWeight : 0);
            inputs[i].Measurement = measurement;
        }
    }
}
