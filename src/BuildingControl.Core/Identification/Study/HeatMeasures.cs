using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Identification.Study;

/// <summary>The measures of heat that a log allows, and the log as each of them sees it.</summary>
internal static class HeatMeasures
{
    /// <summary>The usual inlet is that of a log's first running, which its training part shares.</summary>
    private const double UsualInletHours = 12;

    /// <summary><see cref="HeatMeasure.Delivered"/> comes first. No two of them see the same signals.</summary>
    public static IEnumerable<HeatMeasure> Of(Series log)
    {
        var hasFlow = log.Has(Signal.WaterFlow);
        var hasInlet = log.Has(Signal.InletTemperature);
        var hasMeter = log.Has(Signal.Heat);

        yield return HeatMeasure.Delivered;
        if (hasMeter && hasFlow)
            yield return HeatMeasure.Meter;
        if (hasFlow && hasInlet && (hasMeter || log.Has(Signal.OutletTemperature)))
            yield return HeatMeasure.Water;
        if (hasInlet)
            yield return HeatMeasure.Supply;
        if (hasFlow && (hasInlet || hasMeter))
            yield return HeatMeasure.Flow;
    }

    public static Series View(Series log, HeatMeasure measure, double fullFlowKgPerS)
    {
        if (measure is HeatMeasure.Delivered or HeatMeasure.Water)
            return log;

        var rows = log.Rows.ToArray();
        var running = rows.Where(row => row is { WaterFlowKgPerS: > 0, InletTemperatureC: not null });
        var usualInletC = running.Take(log.RowsIn(UsualInletHours)).Average(row => row.InletTemperatureC);
        foreach (ref var row in rows.AsSpan())
        {
            if (measure == HeatMeasure.Flow)
                row.InletTemperatureC = usualInletC;
            else
                row.WaterFlowKgPerS = measure == HeatMeasure.Supply ? fullFlowKgPerS : null;
        }

        return log with
        {
            Rows = rows,
        };
    }
}
