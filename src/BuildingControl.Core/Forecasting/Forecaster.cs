using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Forecasting;

/// <summary>Forecasts a zone's weather, gains, occupancy and prices from its own past, and lays the caller's forecast over that.</summary>
internal sealed class Forecaster(int stepSeconds, int neighbourCount)
{
    private const float DaysRemembered = 7;
    private const float WeeksRemembered = 4;
    private const double AnomalyHours = 24;
    private const double ClearnessHours = 3;

    /// <summary>Missing an occupied hour costs more than heating an empty one, so one week in four is enough.</summary>
    private const double OccupiedShare = 0.2;

    private readonly Profile[] _temperatures =
    [
        .. Enumerable.Range(0, 1 + neighbourCount).Select(_ => new Profile(weekly: false, DaysRemembered)),
    ];
    private readonly Profile _solar = new(weekly: false, 2 * DaysRemembered);
    private readonly Profile _price = new(weekly: false, DaysRemembered);
    private readonly Profile _presence = new(weekly: true, WeeksRemembered);
    private readonly Habit _internalGain = new();
    private readonly Habit _airFlow = new();
    private readonly Punctuality _punctuality = new();
    private double _recentSolarW;
    private double _recentUsualSolarW;
    private double _meanSolarW;
    private double _peopleWhenOccupied = 1;
    private double _lastPricePerKwh = double.NaN;

    public bool PeopleComeUnforeseen => _punctuality.PeopleComeUnforeseen;

    private double StepHours => stepSeconds / 3600.0;

    /// <summary>Records the interval that has just ended, whose middle is given.</summary>
    public void Observe(int secondOfWeek, in Measurement m)
    {
        for (var i = 0; i < _temperatures.Length; i++)
        {
            if (m[TemperatureSignal(i)] is { } temperatureC)
                _temperatures[i].Record(secondOfWeek, stepSeconds, temperatureC);
        }

        if (m.SolarGainW is { } solarW)
        {
            var rate = 1 - Math.Exp(-StepHours / ClearnessHours);
            _recentSolarW += rate * (solarW - _recentSolarW);
            _recentUsualSolarW += rate * (_solar.At(secondOfWeek, solarW) - _recentUsualSolarW);
            _meanSolarW += StepHours / (24 * DaysRemembered) * (solarW - _meanSolarW);
            _solar.Record(secondOfWeek, stepSeconds, solarW);
        }

        if (m.Occupancy is { } people)
        {
            var share = _presence.At(secondOfWeek, double.NaN);
            _punctuality.Observe(StepHours, people > 0, double.IsNaN(share) ? null : share > OccupiedShare);
            _presence.Record(secondOfWeek, stepSeconds, people > 0 ? 1 : 0);
            _peopleWhenOccupied += people > 0 ? StepHours / 24 * (people - _peopleWhenOccupied) : 0;
        }

        _internalGain.Record(secondOfWeek, stepSeconds, m.InternalGainW);
        _airFlow.Record(secondOfWeek, stepSeconds, m.AirFlowM3PerS);
    }

    /// <summary>Records the price of the interval that starts now, whose middle is given.</summary>
    public void ObservePrice(int secondOfWeek, double pricePerKwh)
    {
        _price.Record(secondOfWeek, stepSeconds, pricePerKwh);
        _lastPricePerKwh = pricePerKwh;
    }

    /// <summary>Fills the outlook's signals and prices. Its times must be filled already.</summary>
    public void Fill(Outlook outlook, int nowSecondOfWeek, in Measurement now, Forecast? sent)
    {
        ReadOnlySpan<int> times = outlook.SecondOfWeek;
        for (var i = 0; i < _temperatures.Length; i++)
        {
            if (Claim(outlook, now, TemperatureSignal(i)))
            {
                FillTemperature(
                    _temperatures[i],
                    times,
                    nowSecondOfWeek,
                    now.Or(TemperatureSignal(i), 0),
                    outlook[TemperatureSignal(i)]
                );
            }
        }

        if (Claim(outlook, now, Signal.SolarGain))
            FillSolar(times, outlook[Signal.SolarGain]);
        if (Claim(outlook, now, Signal.InternalGain))
            _internalGain.Fill(times, outlook[Signal.InternalGain]);
        if (Claim(outlook, now, Signal.AirFlow))
            _airFlow.Fill(times, outlook[Signal.AirFlow]);
        if (Claim(outlook, now, Signal.Occupancy))
            FillOccupancy(times, nowSecondOfWeek, now.Occupancy > 0, outlook[Signal.Occupancy]);
        FillPrices(times, outlook.PricePerKwh);

        if (sent is not null)
            Overlay(outlook, now, sent);

        // Outdoor air follows the weather; air from a heat exchanger stays as it is.
        outlook.MarkKnown(Signal.AirInletTemperature);
        if (Math.Abs(now.AirInletOrOutdoorC - now.Or(Signal.OutdoorTemperature, double.NaN)) < 1)
            outlook[Signal.OutdoorTemperature].CopyTo(outlook[Signal.AirInletTemperature]);
        else
            outlook[Signal.AirInletTemperature].Fill(now.AirInletOrOutdoorC);
    }

    public void Transfer(StateArchive archive)
    {
        foreach (var profile in _temperatures)
            profile.Transfer(archive);
        _solar.Transfer(archive);
        _price.Transfer(archive);
        _presence.Transfer(archive);
        _internalGain.Transfer(archive);
        _airFlow.Transfer(archive);
        archive.Value(ref _recentSolarW);
        archive.Value(ref _recentUsualSolarW);
        archive.Value(ref _meanSolarW);
        archive.Value(ref _peopleWhenOccupied);
        archive.Value(ref _lastPricePerKwh);
        if (archive.Version > 1)
            _punctuality.Transfer(archive);
    }

    private static Signal TemperatureSignal(int index) =>
        index == 0 ? Signal.OutdoorTemperature : Signal.Neighbour + (index - 1);

    private static bool Claim(Outlook outlook, in Measurement now, Signal signal)
    {
        if (now.Has(signal))
            outlook.MarkKnown(signal);
        else
            outlook[signal].Clear();
        return now.Has(signal);
    }

    /// <summary>The usual day, shifted by today's departure from it, which fades.</summary>
    private void FillTemperature(
        Profile profile,
        ReadOnlySpan<int> times,
        int nowSecondOfWeek,
        double nowC,
        Span<double> series
    )
    {
        var usualNowC = profile.At(nowSecondOfWeek, nowC);
        var (anomalyK, fade) = (nowC - usualNowC, Math.Exp(-StepHours / AnomalyHours));
        for (var k = 0; k < series.Length; k++)
            series[k] = profile.At(times[k], usualNowC) + (anomalyK *= fade);
    }

    /// <summary>The usual day, scaled by how clear the last hours were, which fades.</summary>
    private void FillSolar(ReadOnlySpan<int> times, Span<double> series)
    {
        var priorW = (0.1 * Math.Abs(_meanSolarW)) + 1e-6;
        var excess = Math.Clamp((_recentSolarW + priorW) / (Math.Abs(_recentUsualSolarW) + priorW), 0, 3) - 1;
        var fade = Math.Exp(-StepHours / (3 * ClearnessHours));
        for (var k = 0; k < series.Length; k++)
            series[k] = _solar.At(times[k], 0) * (1 + (excess *= fade));
    }

    /// <summary>A time of the week not yet seen counts as occupied, and someone unexpected as staying another hour.</summary>
    private void FillOccupancy(ReadOnlySpan<int> times, int nowSecondOfWeek, bool occupiedNow, Span<double> series)
    {
        for (var k = 0; k < series.Length; k++)
            series[k] = _presence.At(times[k], 1) > OccupiedShare ? _peopleWhenOccupied : 0;
        if (occupiedNow && _presence.At(nowSecondOfWeek, 1) < 0.9)
            series[..Math.Min(series.Length, 3600 / stepSeconds)].Fill(_peopleWhenOccupied);
    }

    private void FillPrices(ReadOnlySpan<int> times, Span<double> series)
    {
        if (double.IsNaN(_lastPricePerKwh))
        {
            series.Fill(1);
            return;
        }

        for (var k = 0; k < series.Length; k++)
            series[k] = _price.At(times[k], _lastPricePerKwh);
    }

    private void Overlay(Outlook outlook, in Measurement now, Forecast sent)
    {
        var intervalSeconds = sent.IntervalSeconds == 0 ? stepSeconds : sent.IntervalSeconds;
        foreach (var signal in Forecast.Signals)
        {
            // The model has no weights for a signal that is never measured. Occupancy matters to comfort all the same.
            if (sent[signal].Count == 0 || !(now.Has(signal) || signal == Signal.Occupancy))
                continue;
            if (!now.Has(signal))
                outlook[signal].Fill(ComfortSchedule.UnknownPeople);
            outlook.MarkKnown(signal);
            Resample(sent[signal], intervalSeconds, outlook[signal]);
        }

        Resample(sent.PricePerKwh, intervalSeconds, outlook.PricePerKwh);
    }

    private void Resample(IReadOnlyList<double> values, int intervalSeconds, Span<double> series)
    {
        if (intervalSeconds < stepSeconds)
        {
            Average(values, intervalSeconds, series);
            return;
        }

        var (count, index, intoInterval) = (values.Count, 0, stepSeconds / 2);
        for (var k = 0; k < series.Length; k++, intoInterval += stepSeconds)
        {
            for (; intoInterval >= intervalSeconds; intoInterval -= intervalSeconds)
                index++;
            if (index >= count)
                return;
            series[k] = values[index];
        }
    }

    /// <summary>Gives each step the mean over time of the shorter intervals in it.</summary>
    private void Average(IReadOnlyList<double> values, int intervalSeconds, Span<double> series)
    {
        var coveredSeconds = (long)values.Count * intervalSeconds;
        for (var k = 0; k < series.Length && k * stepSeconds < coveredSeconds; k++)
        {
            var (from, to, sum) = (k * stepSeconds, Math.Min((k + 1) * stepSeconds, coveredSeconds), 0.0);
            for (var i = from / intervalSeconds; i * intervalSeconds < to; i++)
                sum += values[i] * (Math.Min((i + 1) * intervalSeconds, to) - Math.Max(i * intervalSeconds, from));
            series[k] = sum / (to - from);
        }
    }

    /// <summary>Something that follows the week. Until a weekday has been seen, the other days stand in for it.</summary>
    private sealed class Habit
    {
        private readonly Profile _week = new(weekly: true, WeeksRemembered);
        private readonly Profile _day = new(weekly: false, DaysRemembered);

        public void Record(int secondOfWeek, int intervalSeconds, double? value)
        {
            if (value is null)
                return;
            _week.Record(secondOfWeek, intervalSeconds, value.Value);
            _day.Record(secondOfWeek, intervalSeconds, value.Value);
        }

        public void Fill(ReadOnlySpan<int> times, Span<double> series)
        {
            for (var k = 0; k < series.Length; k++)
            {
                var mean = _week.At(times[k], double.NaN);
                series[k] = double.IsNaN(mean) ? _day.At(times[k], 0) : mean;
            }
        }

        public void Transfer(StateArchive archive)
        {
            _week.Transfer(archive);
            _day.Transfer(archive);
        }
    }
}
