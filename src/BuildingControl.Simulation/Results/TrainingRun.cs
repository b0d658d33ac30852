using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace BuildingControl.Simulation.Results;

/// <summary>
/// A finished <c>presence</c> run: the paper's training data, and its perfect forecast. Runs in parallel may share one.
/// </summary>
internal sealed class TrainingRun(RunResult result) : IPreview
{
    private readonly ConcurrentDictionary<(int Zone, string Model), Lazy<Fit?>> _fits = new();

    public RunResult Result { get; } = result;

    public ReadOnlySpan<ZoneStep> StepsUpTo(int exchange, int zone) =>
        CollectionsMarshal.AsSpan(Result.Zones[zone].Steps);

    /// <summary>The model fitted to the zone's run, or null if that run lacks the signals or the heating.</summary>
    public Fit? Fit(int zone, string modelName, CancellationToken cancellation)
    {
        var fit = _fits.GetOrAdd((zone, modelName), new Lazy<Fit?>(() => FitAnew(zone, modelName, cancellation)));
        return fit.Value;
    }

    /// <summary>The same set-up, with each zone that trains first starting from its fitted model.</summary>
    public RunSetup Train(RunSetup setup, CancellationToken cancellation)
    {
        var zones = setup.Zones.ToList();
        var notes = setup.Notes.ToList();
        foreach (var (i, zone) in setup.Zones.Index())
        {
            if (!zone.TrainsFirst)
                continue;

            var model = Fit(i, zone.Settings.ModelName, cancellation)?.Model;
            zones[i] = zone with { StartModel = model };
            if (model is null)
            {
                notes.Add(
                    $"The presence run had too little heating, or too few signals, to train zone \"{zone.Name}\", "
                        + "so it starts from nothing."
                );
            }
        }

        return setup with
        {
            Zones = zones,
            Notes = notes,
        };
    }

    private Fit? FitAnew(int zone, string modelName, CancellationToken cancellation)
    {
        var log = Result.Zones[zone].ToSeries(Result.Setup.Calendar.UtcOffset);
        if (!ModelFitter.IsEnough(log) || ModelFitter.FindMissing(modelName, log) is not null)
            return null;
        return ModelFitter.Run(modelName, log, new FitOptions(), cancellation);
    }
}
