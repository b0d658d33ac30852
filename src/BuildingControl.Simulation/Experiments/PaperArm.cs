namespace BuildingControl.Simulation.Experiments;

/// <summary>One of the paper's models: its fit to the <c>presence</c> run, and the run of its MPC.</summary>
internal sealed record PaperArm(string Controller, string Model, Fit Fit, ZoneTrace Run)
{
    private int StepSeconds => (int)(Run.Steps[1].LocalTime - Run.Steps[0].LocalTime).TotalSeconds;

    /// <summary>Whether a whole number of hours, and at least one, has passed at this step of the run.</summary>
    public bool EndsAnHour(int step) => step > 0 && step % (TimeSpan.SecondsPerHour / StepSeconds) == 0;

    /// <summary>The KPIs as they stood after each hour.</summary>
    public IEnumerable<(double Hours, KpiTotals Kpis)> RunningKpis()
    {
        var stepHours = StepSeconds / (double)TimeSpan.SecondsPerHour;
        var kpis = default(KpiTotals);
        foreach (var (i, step) in Run.Steps.Index())
        {
            if (!step.StartsPeriod)
                kpis.AddInterval(Run.Setup.Settings, step.Truth, step.Comfort, stepHours, pricePerKwh: null);
            if (EndsAnHour(i))
                yield return (i * stepHours, kpis);
        }
    }
}
