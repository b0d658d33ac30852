using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Kpis;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Formats.Weather;
using BuildingControl.Simulation.House;

namespace BuildingControl.Testing;

/// <summary>The built-in house's living storey under a controller, with no sockets between them. It starts on a Monday in January.</summary>
internal sealed class HouseLoop
{
    private static readonly WeatherYear Weather = GeneratedWeather.Create(GeneratedWeather.DefaultSeed);

    private KpiTotals _kpis;
    private double? _pricePerKwh;

    public HouseLoop(ZoneSettings? settings = null, DateTimeOffset? start = null)
    {
        (Zone, Time) = (new(settings ?? new()), start ?? new DateTimeOffset(2019, 1, 7, 0, 0, 0, TimeSpan.Zero));
        Rebuild(new());
    }

    public ZoneController Zone { get; set; }

    public DateTimeOffset Time { get; private set; }

    public BuiltInHouse House { get; private set; } = null!;

    /// <summary>What the controller gets in the place of the true measurement. Null loses the step.</summary>
    public Func<Measurement, Measurement?> Sensors { get; set; } = m => m;

    public Func<DateTimeOffset, Forecast?> Forecasts { get; set; } = _ => null;

    /// <summary>What the valve makes of the flow asked for.</summary>
    public Func<double, double> Valve { get; set; } = flow => flow;

    public List<(DateTimeOffset Time, Measurement Truth, Decision Decision)> Steps { get; } = [];

    public ref KpiTotals Kpis => ref _kpis;

    public Decision Last => Steps[^1].Decision;

    public void Rebuild(HouseOptions options) =>
        House = new(options with { StepSeconds = Zone.Settings.StepSeconds }, Weather, Time.DateTime);

    public HouseLoop Run(double days)
    {
        var stepSeconds = Zone.Settings.StepSeconds;
        for (var step = 0; step < Math.Round(days * 86400 / stepSeconds); step++)
        {
            var (truth, forecast) = (House.Readings[0], Forecasts(Time));
            var seen = Sensors(truth);
            var decision = seen is null ? Last : Zone.Step(Time, seen.Value, forecast);
            _kpis.AddStep(decision.Fallback != FallbackCause.None);
            _kpis.AddInterval(
                Zone.Settings,
                truth,
                Zone.Schedule.Before(Time.ToUnixTimeSeconds(), seen is { Occupancy: null } ? null : truth.Occupancy),
                stepSeconds / 3600.0,
                _pricePerKwh
            );
            _pricePerKwh = forecast is { PricePerKwh: [var price, ..] } ? price : null;
            Steps.Add((Time, truth, decision));
            Time = Time.AddSeconds(stepSeconds);
            House.Step(Time.DateTime, [Valve(decision.WaterFlowKgPerS), decision.InletTemperatureC, -1, -1, -1, -1]);
        }

        return this;
    }

    /// <summary>Runs on, and returns the KPIs of only those days.</summary>
    public KpiTotals Measure(double days)
    {
        _kpis = default;
        return Run(days).Kpis;
    }

    public Series ToSeries() => new(Steps[0].Time, Zone.Settings.StepSeconds, Steps.Select(s => s.Truth).ToArray());
}
