using System.Runtime.InteropServices;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Planning.Economic;
using BuildingControl.Core.Planning.Paper;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Formats.Prices;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Setups;
using Google.Protobuf.Collections;

namespace BuildingControl.Simulation.Bridging;

/// <summary>What a zone is told of the future: the published prices and, only if the run asks for it, the <c>presence</c> run's weather and gains.</summary>
internal sealed class ForecastFeed(ZoneSetup zone, Tariff? tariff, List<ZoneStep>? future)
{
    private readonly V1.Forecast _message = new();
    private readonly int _stepSeconds = zone.Settings.StepSeconds;

    /// <summary>The prices of the coming steps. Past the end of the file, the day before stands in.</summary>
    public static void FillPrices(
        RepeatedField<double> prices,
        Tariff tariff,
        DateTime local,
        int stepSeconds,
        int steps
    )
    {
        for (var k = 0; k < steps; k++)
        {
            var middle = local.AddTicks((2L * k + 1) * stepSeconds * TimeSpan.TicksPerSecond / 2);
            prices.Add(tariff.At(middle) ?? tariff.At(middle.AddDays(-1)) ?? (k > 0 ? prices[k - 1] : 0));
        }
    }

    /// <summary>The forecast to send with an exchange, valid until the next call; null if there is nothing to tell.</summary>
    public V1.Forecast? At(int exchange, DateTime local)
    {
        if (tariff is null && future is null)
            return null;
        var steps =
            tariff is null && ControllerNames.IsPaperMpc(zone.Settings.Controller)
                ? PaperProblem.StepsIn(_stepSeconds)
                : Horizon.Steps(_stepSeconds);
        _message.PricePerKwh.Clear();
        if (tariff is not null)
            FillPrices(_message.PricePerKwh, tariff, local, _stepSeconds, steps);

        var known = CollectionsMarshal.AsSpan(future);
        foreach (var signal in Forecast.Signals)
        {
            var series = SeriesOf(signal);
            series.Clear();
            for (var k = 1; k <= steps && !known.IsEmpty && known[0].Truth.Has(signal); k++)
                series.Add(known[Math.Min(exchange + k, known.Length - 1)].Truth.Or(signal, 0));
        }

        return _message;
    }

    private RepeatedField<double> SeriesOf(Signal signal) =>
        signal switch
        {
            Signal.OutdoorTemperature => _message.OutdoorTemperatureC,
            Signal.SolarGain => _message.SolarGainW,
            Signal.InternalGain => _message.InternalGainW,
            Signal.AirFlow => _message.AirFlowM3PerS,
            _ => _message.Occupancy,
        };
}
