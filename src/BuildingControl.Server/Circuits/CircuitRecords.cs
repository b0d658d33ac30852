using BuildingControl.Core.Circuits;
using BuildingControl.V1;
using Measurement = BuildingControl.Core.Signals.Measurement;

namespace BuildingControl.Server.Circuits;

/// <summary>A circuit's own part of a step, which its first zone's record keeps.</summary>
internal static class CircuitRecords
{
    /// <summary>Whether a zone's step was one of this circuit. An earlier release did not name the circuit.</summary>
    public static bool IsOf(StepRecord first, string circuitId) =>
        first.Circuit is { } circuit ? circuit.CircuitId == circuitId : first.HasCircuitShare;

    public static bool PumpOn(IReadOnlyList<StepRecord> records) =>
        records[0].Circuit?.PumpOn ?? records.Any(record => record.Answer.Setpoints.WaterFlowKgPerS > 0);

    /// <summary>What the controller was told of the source.</summary>
    public static SourceReadings ToReadings(this CircuitRecord? record)
    {
        var shared = record?.Shared.ToCore() ?? default(Measurement);
        return new SourceReadings
        {
            HeatW = shared.HeatW,
            FlowKgPerS = shared.WaterFlowKgPerS,
            InletC = shared.InletTemperatureC,
            OutletC = shared.OutletTemperatureC,
            ElectricityW = shared.ElectricityW,
            State = (Core.Circuits.SourceState)(record?.SentSourceState ?? default),
        };
    }

    /// <summary>The answer, without the zones' parts.</summary>
    /// <param name="records">The first zone's, and any others.</param>
    public static StepCircuitResponse AnswerOf(IReadOnlyList<StepRecord> records)
    {
        var setpoints = records[0].Answer.Setpoints;
        var answer = new StepCircuitResponse
        {
            InletTemperatureC = setpoints.InletTemperatureC,
            PumpOn = PumpOn(records),
            Shadow = records[0].Answer.Shadow,
            LeadingZoneId = records[0].Circuit?.LeadingZoneId ?? "",
        };
        if (setpoints.HasCurveOffsetK)
            answer.CurveOffsetK = setpoints.CurveOffsetK;
        if (setpoints.HasSgReady)
            answer.SgReady = setpoints.SgReady;
        return answer;
    }

    public static CircuitStep ToCircuitStep(IReadOnlyList<StepRecord> records)
    {
        var first = records[0];
        var step = new CircuitStep
        {
            Time = first.Time,
            Shared = SharedOf(first),
            Answer = AnswerOf(records),
        };
        if (first.Usage is { HasHeatKwh: true } || first.CircuitHeatW > 0)
            step.RoomsHeatW = first.CircuitHeatW;
        return step;
    }

    /// <summary>What the circuit has not reported itself is taken from its first zone.</summary>
    private static SharedSignals SharedOf(StepRecord first)
    {
        var sent = first.Circuit?.Shared.ToCore() ?? default(Measurement);
        var ofZone = first.Measurement.ToCore();
        var shared = new SharedSignals { SourceState = first.Circuit?.SourceState ?? default };
        Set(sent.OutdoorTemperatureC ?? ofZone.OutdoorTemperatureC, value => shared.OutdoorTemperatureC = value);
        Set(sent.InletTemperatureC ?? ofZone.InletTemperatureC, value => shared.InletTemperatureC = value);
        Set(sent.ElectricityW ?? ofZone.ElectricityW, value => shared.ElectricityW = value);
        Set(sent.HeatW, value => shared.HeatW = value);
        Set(sent.WaterFlowKgPerS, value => shared.WaterFlowKgPerS = value);
        Set(sent.OutletTemperatureC, value => shared.OutletTemperatureC = value);
        Set(sent.SolarGainW, value => shared.SolarGainW = value);
        return shared;
    }

    private static void Set(double? value, Action<double> set)
    {
        if (value is { } known)
            set(known);
    }
}
