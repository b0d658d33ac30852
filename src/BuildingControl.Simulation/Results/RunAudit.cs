namespace BuildingControl.Simulation.Results;

/// <summary>Looks for what would make a finished run's figures mislead.</summary>
internal static class RunAudit
{
    /// <summary>With a greater share of fallback steps, a run says little about its MPC.</summary>
    private const double MostFallbackShare = 0.25;

    public static void Apply(RunResult run)
    {
        foreach (var zone in run.Zones.Where(zone => zone.StayedEmpty))
        {
            var advice = zone.Setup.Settings.Dates.Any(period => period.IsAbsence)
                ? "Check its dates, and run past their end."
                : "To keep it warm, take occupancy out of its sensors, or give it a schedule with occupied = true.";
            run.Notes.Add(
                $"Nobody was ever in zone \"{zone.Setup.Name}\", so its comfort never counted, "
                    + "and heat that was not used there is no saving. "
                    + advice
            );
        }

        if (run.Setup.IsUnderOwnControl)
            return;

        run.Failure = DescribeIgnoredCommands(run);
        NoteFallbacks(run);
    }

    private static void NoteFallbacks(RunResult run)
    {
        var share = (double)run.Totals.FallbackSteps / (run.Exchanges * run.Zones.Count);
        if (share > MostFallbackShare)
        {
            run.Notes.Add(
                $"The thermostat stood in for {run.Setup.Controller} in {share:0 %} of the steps, "
                    + "as it does while a zone's model is not trusted. Learning takes days, so compare over weeks."
            );
        }
    }

    private static string? DescribeIgnoredCommands(RunResult run)
    {
        var faults = run
            .Zones.Where(zone => zone.Obedience.Fault is not null)
            .Select(zone => $"\n  In zone \"{zone.Setup.Name}\", {zone.Obedience.Fault}.")
            .ToList();
        if (faults.Count == 0)
            return null;

        return $"The building ignored most commands, so the figures are not the controller's.{string.Concat(faults)}\n"
            + "Check that the actuator sets the flow that the sensor reads, both in kg/s, "
            + "and that the heater, its pump and its heat source are available.";
    }
}
