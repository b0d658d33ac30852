namespace BuildingControl.Simulation.Results;

/// <summary>A zone's steps and KPIs so far.</summary>
internal sealed class ZoneTrace(ZoneSetup setup, int stepSeconds, int expectedSteps = 0)
{
    /// <summary>Keeps a time that is moved on within what a <see cref="DateTime"/> can hold.</summary>
    private const int LastYear = 9000;

    private const int GapSeconds = 5 * (int)TimeSpan.SecondsPerHour;

    /// <summary>Means of flow and of cooling over a step multiply to a little more than the mean heat.</summary>
    private const double MostWaterPerZoneHeat = 1.2;
    private const double NegligibleKwh = 1;

    private KpiTotals _kpis;

    public ZoneSetup Setup { get; } = setup;

    /// <summary>What its controller may know. A client that asks for the weather adds that.</summary>
    public Knowledge Knowledge { get; set; } = setup.Knowledge;

    /// <summary>The setpoints that its controller is told, or null while they are those of its settings.</summary>
    public ComfortWeek? Week { get; set; }

    public List<ZoneStep> Steps { get; } = new(expectedSteps);

    public AlarmTally Alarms { get; } = new();

    public Obedience Obedience { get; } = new(setup.Settings.MaxWaterFlowKgPerS);

    /// <summary>The heat of its heaters that the controller does not drive.</summary>
    public double OtherHeatKwh { get; set; }

    /// <summary>What its water has lost by flow and cooling, where a meter tells its heat besides.</summary>
    public double WaterHeatKwh { get; set; }

    /// <summary>Whether the simulator has taken far more heat out of its water than the zone has got.</summary>
    public bool LosesHeat => WaterHeatKwh > (MostWaterPerZoneHeat * _kpis.HeatKwh) + NegligibleKwh;

    /// <summary>Whether its comfort never counted in a day or more, so that an MPC only kept it from frost.</summary>
    public bool StayedEmpty => _kpis.OccupiedHours == 0 && _kpis.Steps * stepSeconds > TimeSpan.SecondsPerDay;

    public ref KpiTotals Kpis => ref _kpis;

    /// <summary>Forgets what has been counted, but not whether the water runs.</summary>
    public void BeginScoring()
    {
        _kpis = _kpis.Restarted();
        OtherHeatKwh = 0;
        WaterHeatKwh = 0;
    }

    /// <summary>The steps' local times since 1970. A run period that goes back is moved on by whole years.</summary>
    public List<double> RisingLocalSeconds()
    {
        var times = new List<double>(Steps.Count);
        var previous = DateTime.MinValue;
        var addedYears = 0;
        foreach (var step in Steps)
        {
            while (step.LocalTime.AddYears(addedYears) < previous && step.LocalTime.Year + addedYears < LastYear)
                addedYears++;
            previous = step.LocalTime.AddYears(addedYears);
            times.Add((previous - DateTime.UnixEpoch).TotalSeconds);
        }

        return times;
    }

    /// <summary>The run as a log, as the controller saw it, with a gap before each later run period.</summary>
    public Series ToSeries(TimeSpan utcOffset)
    {
        var rows = new List<Measurement>(Steps.Count);
        var controlSeconds = Setup.Settings.StepSeconds;
        var means = new IntervalMeans();
        var secondsInPeriod = 0L;
        foreach (var step in Steps)
        {
            if (step.StartsPeriod && rows.Count > 0)
            {
                var gapRow = step.Truth with { ZoneTemperatureC = null };
                rows.AddRange(Enumerable.Repeat(gapRow, GapSeconds / controlSeconds));
            }

            secondsInPeriod = step.StartsPeriod ? 0 : secondsInPeriod + stepSeconds;
            means.Add(step.Truth);
            if (secondsInPeriod % controlSeconds != 0)
                continue;

            var row = means.Take(step.Truth);
            row.ZoneTemperatureC = step.ReadingC;
            row.WaterFlowKgPerS ??= 0;
            rows.Add(row);
        }

        var start = new DateTimeOffset(Steps[0].LocalTime, utcOffset);
        return new Series(start, controlSeconds, rows.ToArray());
    }
}
