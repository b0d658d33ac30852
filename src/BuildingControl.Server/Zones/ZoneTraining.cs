using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Identification.Catalogue;
using BuildingControl.Core.Identification.Study;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using Grpc.Core;

namespace BuildingControl.Server.Zones;

/// <summary>Fits a zone's model to past measurements, beside the zone, which goes on stepping.</summary>
internal static class ZoneTraining
{
    public static FittedModel FromSamples(
        IReadOnlyList<V1.Sample> samples,
        ZoneSettings settings,
        CancellationToken cancellation
    )
    {
        var checker = new ZoneController(settings);
        foreach (var (i, sample) in samples.Index())
            Refusal.ThrowIfAny(RequestChecks.OfStep(checker, sample.Time, sample.Measurement, null), $"samples[{i}].");
        var rows = samples
            .Select(s => (Time: s.Time.Seconds, Row: s.Measurement.ToCore()))
            .DistinctBy(s => s.Time)
            .OrderBy(s => s.Time)
            .ToList();
        return (rows[^1].Time - rows[0].Time) / settings.StepSeconds < ZoneHistory.MaxSteps
            ? Fit(rows, settings, cancellation)
            : throw Refusal.Field("samples", $"span more than {ZoneHistory.MaxSteps} steps. Check their times");
    }

    public static FittedModel FromHistory(ZoneHistory history, CancellationToken cancellation)
    {
        var (rows, before, shift) = (new List<(long Time, Measurement Row)>(), default(V1.StepRecord), 0L);
        foreach (var (clock, record) in history.From(history.RecentClock, cancellation).Take(ZoneHistory.MaxSteps))
        {
            if (!record.Answer.Warnings.Any(w => w is V1.Warning.Spike or V1.Warning.StuckSensor))
                rows.Add((clock, ZoneState.AsApplied(record, before)));
            (before, shift) = (record, record.Time.Seconds - clock);
        }

        return Fit([.. rows.Select(r => (r.Time + shift, r.Row))], history.Settings, cancellation);
    }

    private static FittedModel Fit(
        List<(long Time, Measurement Row)> rows,
        ZoneSettings settings,
        CancellationToken cancellation
    )
    {
        var signals = Enumerable
            .Range(0, Measurement.SignalCount)
            .Select(i => (Signal)i)
            .Where(s => rows.Exists(r => r.Row.Has(s)))
            .ToList();
        var log =
            rows.Count < 2
                ? null
                : Resampler.ToEvenSteps(
                    [.. rows.Select(r => r.Time)],
                    signals,
                    [.. signals.Select(s => rows.Select(r => r.Row.Or(s, double.NaN)).ToArray())],
                    settings.StepSeconds,
                    []
                );
        if (log is null || !ModelFitter.IsEnough(log))
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                "Training needs at least a day of measurements, with an hour of heating."
            );
        }

        return ModelFitter.FindMissing(settings.ModelName, log) is { } missing
            ? throw Refusal.Of(
                StatusCode.FailedPrecondition,
                $"Training the {settings.ModelName} model needs {missing} in the measurements."
            )
            : ModelFitter.Run(settings.ModelName, log, new(), cancellation).Model;
    }
}
