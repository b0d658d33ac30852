using BuildingControl.Core.Kpis;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Results;

/// <summary>One zone at one exchange.</summary>
internal struct ZoneStep
{
    public DateTime LocalTime;

    /// <summary>Whether a run period starts here, so that the interval before it was never simulated under control.</summary>
    public bool StartsPeriod;

    /// <summary>What the simulator reported.</summary>
    public Measurement Truth;

    /// <summary>The zone temperature that the controller was sent, or null if the reading was lost.</summary>
    public double? ReadingC;
    public Comfort Comfort;
    public double SetFlowKgPerS;
    public double SetInletC;

    /// <summary>Unspecified where the service did not answer and the bridge's own thermostat decided.</summary>
    public V1.Mode Mode;
    public V1.Reason Reason;
    public bool IsFallback;
    public double? PricePerKwh;
    public double? PredictedInOneHourC;
}

/// <summary>A zone's steps and KPIs so far.</summary>
internal sealed class ZoneTrace(ZoneSetup setup)
{
    /// <summary>Keeps a time that is moved on within what a <see cref="DateTime"/> can hold.</summary>
    private const int LastYear = 9000;

    private KpiTotals _kpis;

    public ZoneSetup Setup { get; } = setup;

    public List<ZoneStep> Steps { get; } = [];

    public AlarmTally Alarms { get; } = new();

    public ref KpiTotals Kpis => ref _kpis;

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
        var stepSeconds = Setup.Settings.StepSeconds;
        foreach (var step in Steps)
        {
            if (step.StartsPeriod && rows.Count > 0)
                rows.AddRange(Enumerable.Repeat(step.Truth with { ZoneTemperatureC = null }, 5 * 3600 / stepSeconds));
            rows.Add(
                step.Truth with
                {
                    ZoneTemperatureC = step.ReadingC,
                    WaterFlowKgPerS = step.Truth.WaterFlowKgPerS ?? 0,
                }
            );
        }

        return new(new(Steps[0].LocalTime, utcOffset), stepSeconds, rows.ToArray());
    }
}
