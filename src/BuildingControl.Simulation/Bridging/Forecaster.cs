using BuildingControl.Core.Forecasting;
using Google.Protobuf.Collections;
using Foresight = BuildingControl.V1.Foresight;

namespace BuildingControl.Simulation.Bridging;

/// <summary>The exchange from which a forecast looks ahead, and the zone's schedule then.</summary>
internal readonly record struct Moment(int Exchange, DateTime Local, long UnixSeconds, ComfortSchedule Schedule);

/// <summary>The one source of what any controller is told of a zone's future.</summary>
internal sealed class Forecaster(ZoneTrace trace, RunSetup run, IPreview? preview, int zone)
{
    // The errors' deviations far ahead.
    private const double OutdoorErrorK = 2;
    private const double GainErrorShare = 0.3;
    private const double PriceErrorShare = 0.15;
    private const double TimingErrorHours = 1;

    /// <summary>A timing error is cut off here, so that a preview need not run further.</summary>
    private const int MostTimingErrorHours = 4;

    private readonly int _stepSeconds = run.Calendar.StepSeconds;
    private readonly Tariff? _tariff = run.Billing.TariffOf(trace.Setup);
    private readonly ForecastErrors[] _errors =
    [
        .. Enum.GetValues<Error>().Select(error => new ForecastErrors(run.Scenario.Seed, (int)error)),
    ];

    private enum Error
    {
        Outdoor,
        Sun,
        Gains,
        Price,
        People,
        Comfort,
    }

    private delegate double Series(in Moment now, int step, ReadOnlySpan<ZoneStep> future);

    private Knowledge Knowledge => trace.Knowledge;

    /// <summary>The control steps that the forecasts reach.</summary>
    public int MostSteps => Knowledge.Hours * (int)TimeSpan.SecondsPerHour / run.ControlStepSeconds;

    /// <summary>Fills in all that may be known of so many control steps, but for the comfort.</summary>
    public void FillDisturbances(V1.ZoneForecast forecast, in Moment now, int steps)
    {
        var future = FutureOf(now, steps);
        var knowsWeather = Knowledge.Weather != Foresight.Absent;
        var knowsGains = Knowledge.Gains != Foresight.Absent;
        var hasOutdoor = run.Plant.TakesWeather || Has(Signal.OutdoorTemperature, future);
        Fill(forecast.OutdoorTemperatureC, knowsWeather && hasOutdoor ? OutdoorC : null, now, steps, future);
        Fill(
            forecast.GlobalIrradianceWPerM2,
            knowsWeather && run.Plant.TakesWeather ? SunWPerM2 : null,
            now,
            steps,
            future
        );
        Fill(forecast.SolarGainW, knowsGains && Has(Signal.SolarGain, future) ? SolarGainW : null, now, steps, future);
        Fill(
            forecast.InternalGainW,
            knowsGains && Has(Signal.InternalGain, future) ? InternalGainW : null,
            now,
            steps,
            future
        );
        Fill(forecast.AirFlowM3PerS, knowsGains && Has(Signal.AirFlow, future) ? AirM3PerS : null, now, steps, future);
        Fill(forecast.Occupancy, KnowsPeople(future) ? People : null, now, steps, future);

        var knowsPrices = Knowledge.Prices != Foresight.Absent && _tariff is not null;
        Fill(forecast.PricePerKwh, knowsPrices ? PricePerKwh : null, now, steps, future);
    }

    /// <summary>All that may be known of so many control steps.</summary>
    public V1.ZoneForecast Whole(in Moment now, int steps)
    {
        var forecast = new V1.ZoneForecast();
        FillDisturbances(forecast, now, steps);
        if (Knowledge.Comfort == Foresight.Absent)
            return forecast;

        // Someone may be in wherever a sensor would tell, and no forecast does.
        double? unknownPeople = trace.Setup.Senses(Signal.Occupancy) ? 1 : null;
        for (var step = 0; step < steps; step++)
        {
            var people = forecast.Occupancy.Count > 0 ? forecast.Occupancy[step] : unknownPeople;
            var comfort = now.Schedule.At(ToldComfortTime(now, step), people);
            forecast.SetpointC.Add(comfort.SetpointC);
            forecast.LowerC.Add(comfort.LowerC);
        }

        return forecast;
    }

    /// <summary>
    /// The time whose comfort a control step is said to have. That of the first step is always known.
    /// </summary>
    public long ToldComfortTime(in Moment now, int controlStep)
    {
        var step = Knowledge.Comfort == Foresight.Absent ? 0 : controlStep * run.Episode.StepsPerControl;
        var lateSteps = LateSteps(Knowledge.Comfort, Error.Comfort, now, step);
        var toldStep = Math.Max(0, step + lateSteps);
        return now.UnixSeconds + ((long)toldStep * _stepSeconds) + (run.ControlStepSeconds / 2);
    }

    private static bool Has(Signal signal, ReadOnlySpan<ZoneStep> future) =>
        !future.IsEmpty && future[0].Truth.Has(signal);

    /// <summary>Past the end of the preview, its last value holds.</summary>
    private static double Previewed(Signal signal, in Moment now, int step, ReadOnlySpan<ZoneStep> future) =>
        future[Math.Min(now.Exchange + Math.Max(0, step) + 1, future.Length - 1)].Truth.Or(signal, absent: 0);

    private bool KnowsPeople(ReadOnlySpan<ZoneStep> future) =>
        Knowledge.Occupancy != Foresight.Absent && Has(Signal.Occupancy, future);

    private ReadOnlySpan<ZoneStep> FutureOf(in Moment now, int steps)
    {
        if (preview is null || !run.NeedsPreview(trace.Setup))
            return [];

        var spareSteps = MostTimingErrorHours * (int)TimeSpan.SecondsPerHour / _stepSeconds;
        return preview.StepsUpTo(now.Exchange + (steps * run.Episode.StepsPerControl) + spareSteps, zone);
    }

    /// <summary>Each element is the mean over the simulator's steps within a control step.</summary>
    private void Fill(
        RepeatedField<double> values,
        Series? series,
        in Moment now,
        int steps,
        ReadOnlySpan<ZoneStep> future
    )
    {
        values.Clear();
        var stepsPerControl = run.Episode.StepsPerControl;
        for (var first = 0; series is not null && first < steps * stepsPerControl; first += stepsPerControl)
        {
            var sum = 0.0;
            for (var step = first; step < first + stepsPerControl; step++)
                sum += series(now, step, future);
            values.Add(sum / stepsPerControl);
        }
    }

    private DateTime Middle(in Moment now, int step) =>
        now.Local.AddTicks(((2L * step) + 1) * _stepSeconds * TimeSpan.TicksPerSecond / 2);

    private double ErrorOf(Foresight foresight, Error error, in Moment now, int step) =>
        foresight == Foresight.Noisy
            ? _errors[(int)error].At(now.UnixSeconds, (double)step * _stepSeconds / TimeSpan.SecondsPerHour)
            : 0;

    private double Factor(Foresight foresight, Error error, double share, in Moment now, int step) =>
        Math.Max(0, 1 + (share * ErrorOf(foresight, error, now, step)));

    private int LateSteps(Foresight foresight, Error error, in Moment now, int step)
    {
        var hours = TimingErrorHours * ErrorOf(foresight, error, now, step);
        var boundedHours = Math.Clamp(hours, -MostTimingErrorHours, MostTimingErrorHours);
        return (int)Math.Round(boundedHours * TimeSpan.SecondsPerHour / _stepSeconds);
    }

    private double OutdoorC(in Moment now, int step, ReadOnlySpan<ZoneStep> future)
    {
        var trueC = Has(Signal.OutdoorTemperature, future)
            ? Previewed(Signal.OutdoorTemperature, now, step, future)
            : run.Weather.At(Middle(now, step)).OutdoorC;
        return trueC + (OutdoorErrorK * ErrorOf(Knowledge.Weather, Error.Outdoor, now, step));
    }

    private double SunWPerM2(in Moment now, int step, ReadOnlySpan<ZoneStep> future) =>
        run.Weather.At(Middle(now, step)).GlobalWPerM2
        * Factor(Knowledge.Weather, Error.Sun, GainErrorShare, now, step);

    private double SolarGainW(in Moment now, int step, ReadOnlySpan<ZoneStep> future) =>
        Previewed(Signal.SolarGain, now, step, future) * Factor(Knowledge.Gains, Error.Sun, GainErrorShare, now, step);

    private double InternalGainW(in Moment now, int step, ReadOnlySpan<ZoneStep> future) =>
        Previewed(Signal.InternalGain, now, step, future)
        * Factor(Knowledge.Gains, Error.Gains, GainErrorShare, now, step);

    private double AirM3PerS(in Moment now, int step, ReadOnlySpan<ZoneStep> future) =>
        Previewed(Signal.AirFlow, now, step, future) * Factor(Knowledge.Gains, Error.Gains, GainErrorShare, now, step);

    private double People(in Moment now, int step, ReadOnlySpan<ZoneStep> future) =>
        Previewed(Signal.Occupancy, now, step + LateSteps(Knowledge.Occupancy, Error.People, now, step), future);

    /// <summary>Past the end of the file, its last day stands in.</summary>
    private double PricePerKwh(in Moment now, int step, ReadOnlySpan<ZoneStep> future)
    {
        var middle = Middle(now, step);
        var published = _tariff!.At(middle);
        for (var daysBack = 1; published is null && middle.AddDays(1 - daysBack) >= now.Local; daysBack++)
            published = _tariff.At(middle.AddDays(-daysBack));
        return (published ?? 0) * Factor(Knowledge.Prices, Error.Price, PriceErrorShare, now, step);
    }
}
