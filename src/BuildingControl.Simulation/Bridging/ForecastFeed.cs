using BuildingControl.Core.Planning.Paper;
using Google.Protobuf.Collections;
using Foresight = BuildingControl.V1.Foresight;

namespace BuildingControl.Simulation.Bridging;

/// <summary>Puts a zone's forecast into the form in which the service takes it.</summary>
internal sealed class ForecastFeed(ZoneTrace trace, RunSetup run, Forecaster forecaster)
{
    /// <summary>No plan of the service reaches further.</summary>
    private const int MostPlannedHours = 72;

    private readonly V1.ZoneForecast _known = new();
    private readonly V1.Forecast _message = new();
    private readonly bool _isPaper = ControllerNames.IsPaperMpc(trace.Setup.Settings.Controller);
    private readonly bool _plans = Registry.IsMpc(trace.Setup.Settings.Controller);
    private readonly bool _hasPrices = run.Billing.TariffOf(trace.Setup) is not null;

    /// <summary>The forecast for an exchange, valid until the next call; null if there is nothing to tell.</summary>
    public V1.Forecast? At(in Moment now)
    {
        var knowledge = trace.Knowledge;
        var tellsPrices = _hasPrices && knowledge.Prices != Foresight.Absent;
        var tellsMore = _plans && (knowledge.Weather != Foresight.Absent || knowledge.NeedsPreview(run.Plant));
        if (!tellsPrices && !tellsMore)
            return null;

        var stepSeconds = run.ControlStepSeconds;
        var plannedSteps =
            _isPaper && !tellsPrices
                ? PaperProblem.StepsIn(stepSeconds)
                : MostPlannedHours * (int)TimeSpan.SecondsPerHour / stepSeconds;
        var steps = Math.Min(Math.Min(plannedSteps, forecaster.MostSteps), Core.Forecasting.Forecast.MaxLength);
        forecaster.FillDisturbances(_known, now, steps);
        Copy(_known.PricePerKwh, _message.PricePerKwh);
        if (!tellsMore)
            return _message;

        // Where the sun is not measured, anything proportional to it will do.
        var takesSunshine = !_isPaper && !trace.Setup.Senses(Signal.SolarGain);
        Copy(takesSunshine ? _known.GlobalIrradianceWPerM2 : _known.SolarGainW, _message.SolarGainW);
        Copy(_known.OutdoorTemperatureC, _message.OutdoorTemperatureC);
        Copy(_known.InternalGainW, _message.InternalGainW);
        Copy(_known.AirFlowM3PerS, _message.AirFlowM3PerS);
        Copy(_known.Occupancy, _message.Occupancy);
        return _message;
    }

    private static void Copy(RepeatedField<double> from, RepeatedField<double> to)
    {
        to.Clear();
        to.AddRange(from);
    }
}
