using System.Collections.Concurrent;
using BuildingControl.Core.Identification.Study;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Results;

/// <summary>A finished <c>presence</c> run: the paper's training data, and its perfect forecast. Runs in parallel may share one.</summary>
internal sealed class Rehearsal(RunResult result)
{
    private readonly ConcurrentDictionary<(int Zone, string Model), Lazy<Fit?>> _fits = new();

    public RunResult Result { get; } = result;

    /// <summary>The model fitted to the zone's run, or null if that run lacks the signals or the heating for it.</summary>
    public Fit? Fit(int zone, string modelName, CancellationToken cancellation) =>
        _fits
            .GetOrAdd((zone, modelName), _ => new(() =>
                {
                    var log = Result.Zones[zone].ToSeries(Result.Setup.Calendar.UtcOffset);
                    return ModelFitter.IsEnough(log) && ModelFitter.FindMissing(modelName, log) is null
                        ? ModelFitter.Run(modelName, log, new(), cancellation)
                        : null;
                }))
            .Value;

    /// <summary>The same set-up, with each zone that trains first starting from its fitted model.</summary>
    public RunSetup Train(RunSetup setup, CancellationToken cancellation)
    {
        var zones = setup
            .Zones.Select(
                (zone, i) =>
                    zone.TrainsFirst
                        ? zone with
                        {
                            StartModel = Fit(i, zone.Settings.ModelName, cancellation)?.Model,
                        }
                        : zone
            )
            .ToList();
        var untrained = zones
            .Where(z => z is { TrainsFirst: true, StartModel: null })
            .Select(z =>
                $"The presence run had too little heating, or too few signals, to train zone \"{z.Name}\", so it starts from nothing."
            );
        return setup with { Zones = zones, Notes = [.. setup.Notes, .. untrained] };
    }
}
