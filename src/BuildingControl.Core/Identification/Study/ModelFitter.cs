using BuildingControl.Core.Identification.Catalogue;
using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Identification.Paper;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Identification.Study;

/// <summary>How the paper's models are trained.</summary>
/// <param name="Passes">The most passes over the data. They end early once the error stops falling.</param>
/// <param name="Forgetting">The factor on older data at each step.</param>
internal sealed record FitOptions(int Passes = FitOptions.DefaultPasses, double Forgetting = 1)
{
    public const int DefaultPasses = 30;
}

/// <summary>A fitted model, and for the paper's its output error before the first pass and after each.</summary>
internal sealed record Fit(FittedModel Model, IReadOnlyList<double> PassErrorsK);

/// <summary>Fits models to a log.</summary>
internal static class ModelFitter
{
    /// <summary>The signals that the model needs and the log lacks, in words, or null.</summary>
    public static string? FindMissing(string modelName, Series log)
    {
        Signal[] needed = modelName switch
        {
            ModelNames.Default => log.Has(Signal.Heat) ? [] : [Signal.WaterFlow],
            ModelNames.NrmLimited => [Signal.WaterFlow],
            ModelNames.NrmFull => [Signal.WaterFlow, Signal.InletTemperature, Signal.OutletTemperature],
            _ => [Signal.WaterFlow, Signal.InletTemperature],
        };
        var missing = needed
            .Prepend(Signal.OutdoorTemperature)
            .Prepend(Signal.ZoneTemperature)
            .Where(s => !log.Has(s))
            .Select(s => SignalInfo.Of(s).Name)
            .ToList();
        return missing.Count > 0 ? string.Join(" and ", missing) : null;
    }

    /// <summary>Whether the log holds at least a day of readings with some heating. From less, no model can tell what heat does.</summary>
    public static bool IsEnough(Series log)
    {
        var (measured, heated) = (0, 0);
        foreach (ref readonly var row in log.Rows.Span)
        {
            measured += row.Has(Signal.ZoneTemperature) ? 1 : 0;
            heated += row.Has(Signal.ZoneTemperature) && (row.WaterFlowKgPerS > 0 || row.HeatW > 0) ? 1 : 0;
        }

        return measured >= log.RowsIn(hours: 24) && heated >= log.RowsIn(hours: 1);
    }

    public static Fit Run(string modelName, Series log, FitOptions options, CancellationToken cancellation = default)
    {
        // A heat meter's peak stands for a flow that cools by 18 K.
        var fullFlow = log.Has(Signal.WaterFlow)
            ? log.Peak(Signal.WaterFlow)
            : log.Peak(Signal.Heat) / (18 * Physics.WaterJPerKgK);
        var shape = new ModelShape(
            modelName,
            log.StepSeconds,
            log.CountNeighbours(),
            fullFlow > 0 ? Math.Clamp(fullFlow, 1e-4, 100) : new ZoneSettings().MaxWaterFlowKgPerS
        );
        var model = ModelCatalogue.Create(shape);
        IReadOnlyList<double> errors = [];
        if (model is PaperModel paper)
            errors = PassFit.Run(paper, log, options.Passes, options.Forgetting, cancellation);
        else
            new Replay(model, log).AdvanceTo(log.Length, learn: true, cancellation);
        return new(new(shape, model.Export()), errors);
    }
}
