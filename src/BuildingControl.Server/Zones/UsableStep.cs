using BuildingControl.Core.Forecasting;

namespace BuildingControl.Server.Zones;

/// <summary>
/// What a zone can use of a step. A value that cannot be right is left out and named, since to refuse the step for a
/// loose sensor would stop the heating.
/// </summary>
/// <param name="Measurement">The possible readings.</param>
/// <param name="Forecast">The sound series, if any.</param>
/// <param name="Stored">The same for the store.</param>
/// <param name="LeftOut">The rest, or null.</param>
internal readonly record struct UsableStep(
    Measurement Measurement,
    Forecast? Forecast,
    StoredForecast Stored,
    List<Violation>? LeftOut
)
{
    private const string NeighbourField = $"measurement.{SignalInfo.NeighbourName}";
    private const string ForecastPrefix = "forecast.";

    /// <summary>A meter's zero is off by less than this share of the full flow.</summary>
    private const double MeterOffsetShare = 0.1;

    /// <param name="zone">The zone.</param>
    /// <param name="measurement">Its readings.</param>
    /// <param name="sentNeighbours">How many neighbours were sent, which may be more than it can hold.</param>
    /// <param name="forecast">Its forecast, if any.</param>
    /// <param name="getsNeighbour">Whether its circuit gives it one neighbour if it sends none.</param>
    public static UsableStep Of(
        ZoneController zone,
        Measurement measurement,
        int sentNeighbours,
        V1.Forecast? forecast,
        bool getsNeighbour
    )
    {
        List<Violation>? leftOut = null;
        var flowShare = measurement.WaterFlowKgPerS / zone.Settings.MaxWaterFlowKgPerS;
        measurement.FlowWasBelowZero = flowShare is < 0 and > -MeterOffsetShare;
        LeaveOutImpossible(ref measurement, zone.IgnoredSignals, ref leftOut);
        var neighbours = NeighbourCount(zone, sentNeighbours, getsNeighbour, ref leftOut);
        MendNeighbours(zone, ref measurement, neighbours, ref leftOut);
        var sound = forecast is null ? null : SoundSeries(forecast, ref leftOut);
        return new UsableStep(measurement, sound?.ToCore(), StoredForecast.Of(sound), leftOut);
    }

    /// <summary>Whether a past step was sent with this content.</summary>
    public bool Repeats(PastStep past)
    {
        var record = past.Record;
        var sent = Measurement.ToMessage();

        // The record may have neighbours that the step has not: a circuit's mean, or a first step's stand-ins.
        var lostSome = record.Answer.LeftOut.Any(v => v.Field.StartsWith(NeighbourField, StringComparison.Ordinal));
        if (sent.NeighbourTemperatureC.Count == 0 && (record.HasCircuitShare || lostSome))
        {
            sent.NeighbourTemperatureC.AddRange(
                (record.UnsharedMeasurement ?? record.Measurement).NeighbourTemperatureC
            );
        }

        return Stored.Checksum == past.ForecastChecksum
            && (record.UnsharedMeasurement ?? record.Measurement).Equals(sent);
    }

    private static void LeaveOutImpossible(ref Measurement measurement, SignalSet ignored, ref List<Violation>? leftOut)
    {
        for (Signal signal = 0; signal < Signal.Neighbour; signal++)
        {
            var info = SignalInfo.Of(signal);
            if (measurement[signal] is not { } value || info.Allows(value))
                continue;

            if (!ignored.Contains(signal))
                Violation.AddTo(ref leftOut, $"measurement.{info.Name}", info.Complaint(value));
            measurement[signal] = null;
        }
    }

    /// <summary>
    /// How many neighbours the step is to have. The model fixes their number. Once it runs it holds their last values,
    /// so a list that does not fit is dropped, but its first step needs them all.
    /// </summary>
    private static int NeighbourCount(ZoneController zone, int sent, bool getsNeighbour, ref List<Violation>? leftOut)
    {
        var expected = zone.Learner?.Model.Shape.NeighbourCount ?? Math.Min(sent, Measurement.MaxNeighbours);
        var maySendNone = zone.HasStepped || (getsNeighbour && expected == 1);
        if (sent == expected || (sent == 0 && maySendNone))
            return sent;

        var complaint =
            sent > Measurement.MaxNeighbours
                ? $"has {sent} values, but at most {Measurement.MaxNeighbours} are allowed"
                : $"has {sent} values, but the zone's model was started with {expected}";
        Violation.AddTo(ref leftOut, NeighbourField, complaint);

        var onlyHasTooMany = expected == Measurement.MaxNeighbours && sent > expected;
        return zone.HasStepped && !onlyHasTooMany ? 0 : expected;
    }

    /// <summary>
    /// A list has no holes, so with one impossible value all go missing. Only in the first step, which fixes their
    /// number, does the zone's own temperature stand in.
    /// </summary>
    private static void MendNeighbours(
        ZoneController zone,
        ref Measurement measurement,
        int count,
        ref List<Violation>? leftOut
    )
    {
        var info = SignalInfo.Of(Signal.Neighbour);
        var hasHole = false;
        for (var j = 0; j < count; j++)
        {
            var signal = Signal.Neighbour + j;
            if (measurement[signal] is { } valueC)
            {
                if (info.Allows(valueC))
                    continue;
                Violation.AddTo(ref leftOut, $"{NeighbourField}[{j}]", info.Complaint(valueC));
            }

            hasHole = true;
            measurement[signal] = measurement.ZoneTemperatureC ?? zone.Settings.SetpointC;
        }

        var kept = hasHole && zone.HasStepped ? 0 : count;
        for (var j = kept; j < Measurement.MaxNeighbours; j++)
            measurement[Signal.Neighbour + j] = null;
    }

    /// <summary>Null if its interval is wrong, without which no series means anything.</summary>
    private static V1.Forecast? SoundSeries(V1.Forecast forecast, ref List<Violation>? leftOut)
    {
        List<Violation>? found = null;
        forecast.ToCore().Check(ref found);
        if (found is null)
            return forecast;

        leftOut = [.. leftOut ?? [], .. found];
        var sound = forecast.Clone();
        foreach (var violation in found)
        {
            var name = violation.Field[ForecastPrefix.Length..].Split('[')[0];
            var field = V1.Forecast.Descriptor.FindFieldByName(name);
            if (!field.IsRepeated && field.FieldNumber != V1.Forecast.FeedInPricePerKwhFieldNumber)
                return null;
            field.Accessor.Clear(sound);
        }

        return sound;
    }
}
