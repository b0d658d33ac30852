using BuildingControl.Api.Charts;
using BuildingControl.Server.Circuits;
using BuildingControl.V1;

namespace BuildingControl.Server.Dashboard;

/// <summary>The steps that the page's charts have yet to get: those after a cursor, or else the recent ones.</summary>
internal static class NewSteps
{
    public static JsonObject OfZone(ZoneHistory history, long? after, CancellationToken cancellation)
    {
        List<ChartPoint> points = [];
        var answer = Read(history, after, Add, cancellation);
        answer["series"] = ChartSeries.ToJson(points);
        return answer;

        void Add(StepRecord record, StepRecord? before) => points.Add(ToPoint(record, before, history.Settings));
    }

    /// <summary>A circuit's steps are in the history of its first zone, which may have stepped alone before.</summary>
    public static JsonObject OfCircuit(string id, ZoneHistory firstZone, long? after, CancellationToken cancellation)
    {
        List<CircuitStep> steps = [];
        var answer = Read(firstZone, after, Add, cancellation);
        answer["series"] = ChartSeries.ToJson(steps);
        return answer;

        void Add(StepRecord record, StepRecord? before)
        {
            if (CircuitRecords.IsOf(record, id))
                steps.Add(CircuitRecords.ToCircuitStep([record]));
        }
    }

    /// <summary>Hands over each new step with the one before it, and returns where they start and end.</summary>
    private static JsonObject Read(
        ZoneHistory history,
        long? after,
        Action<StepRecord, StepRecord?> add,
        CancellationToken cancellation
    )
    {
        HistoryRow? last = null;
        string? markAtStart = null;
        var steps = history.From(after ?? history.RecentClock, cancellation).Take(ZoneHistory.MaxSteps);
        foreach (var step in steps)
        {
            // The step at the cursor is read again for its mark, and for its command, which stands in for missing
            // water sensors.
            var isAlreadyShown = last is null && step.Clock == after;
            if (isAlreadyShown)
                markAtStart = MarkOf(history, step);
            else
                add(step.Record, last?.Record);

            last = step;
        }

        return new JsonObject
        {
            ["follows_mark"] = markAtStart,
            ["cursor"] = last?.Clock,
            ["mark"] = last is { } newest ? MarkOf(history, newest) : null,
        };
    }

    /// <summary>
    /// Tells a step from one with the same clock in a zone that has been created again, in this store or in another.
    /// </summary>
    private static string MarkOf(ZoneHistory history, HistoryRow step) =>
        string.Create(CultureInfo.InvariantCulture, $"{history.ZoneKey} {step.ReceivedUnixSeconds}");

    private static ChartPoint ToPoint(StepRecord record, StepRecord? before, ZoneSettings settings) =>
        new(
            record.Time.Seconds,
            StepLedger.AsApplied(record, before, settings),
            StepLedger.ComfortOf(record),
            record.Answer.Mode,
            record.HasPredictedInOneHourC ? record.PredictedInOneHourC : null,
            record.HasPricePerKwh ? record.PricePerKwh : null,
            IsAdvice: record.Answer.Shadow
        );
}
