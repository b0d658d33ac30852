using BuildingControl.V1;

namespace BuildingControl.Server.Zones;

/// <summary>What a circuit adds to the record of a zone's step.</summary>
/// <param name="Load">The zone's share of the source.</param>
/// <param name="Unshared">What the zone sent, if the circuit has changed that.</param>
/// <param name="Source">The circuit's own part, for its first zone.</param>
internal readonly record struct CircuitPart(SourceLoad Load, V1.Measurement? Unshared, CircuitRecord? Source);

/// <summary>Writes down the step that a controller has just taken.</summary>
internal static class StepRecords
{
    private const int PredictionDecimals = 3;

    public static StepRecord Of(
        ZoneController controller,
        long time,
        in ZoneInput input,
        in Receipt receipt,
        CircuitPart? circuit
    )
    {
        var measured = input.Measurement;
        var rejected = controller.LastDecision.Faults.Rejected;
        var answer = controller.LastDecision.ToMessage();
        var sensedPeople = rejected.Contains(Core.Signals.Signal.Occupancy) ? null : measured.Occupancy;
        var comfort = controller.Schedule.Before(time, sensedPeople ?? controller.ForecastPeople);

        if (receipt.LeftOut is { } leftOut)
            answer.NoteLeftOut(leftOut);

        var record = new StepRecord
        {
            Time = StepMessages.ToTimestamp(time),
            Measurement = measured.ToMessage(), // Without any unknown fields.
            Answer = answer,
            ClockRestarted = input.RestartClock,
            Occupied = comfort.Occupied,
            SetpointC = comfort.SetpointC,
            LowerLimitC = comfort.LowerC,
            FlowWasBelowZero = measured.FlowWasBelowZero,
        };
        if (controller.Plan.TemperatureAtC(time + TimeSpan.SecondsPerHour) is { } predictedC)
            record.PredictedInOneHourC = Math.Round(predictedC, PredictionDecimals);
        if (controller.PricePerKwh is { } pricePerKwh)
            record.PricePerKwh = pricePerKwh;
        if (controller.Surplus is { } surplus)
        {
            record.SurplusPowerW = surplus.PowerW;
            record.FeedInPricePerKwh = surplus.FeedInPricePerKwh;
        }

        if (!rejected.IsEmpty)
            record.RejectedSignals.AddRange(rejected.Names);
        if (circuit is { } part)
        {
            record.CircuitHeatW = part.Load.HeatW;
            record.CircuitShare = part.Load.Share;
            record.UnsharedMeasurement = part.Unshared;
            record.Circuit = part.Source;
        }

        return record;
    }
}
