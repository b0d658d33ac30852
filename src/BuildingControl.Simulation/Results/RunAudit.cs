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

        NoteUnpricedFuels(run);
        NoteMissingEmissions(run);
        NoteLostHeat(run);
        JudgeEarlyEnd(run);
        if (run.Setup.IsUnderOwnControl)
            return;

        run.Failure ??= DescribeIgnoredCommands(run);
        NoteFallbacks(run);
    }

    /// <summary>Fails the runs in which a zone went exactly as it did in another, under other commands.</summary>
    public static void Compare(IReadOnlyList<RunResult> runs)
    {
        var controlled = runs.Where(run => run is { Failure: null, Setup.IsUnderOwnControl: false }).ToList();
        foreach (var run in controlled)
        {
            foreach (var (i, zone) in run.Zones.Index())
            {
                if (controlled.Exists(other => WentAlikeUnderOtherCommands(zone, other.Zones[i])))
                    zone.Obedience.HasNoEffect = true;
            }

            run.Failure = DescribeIgnoredCommands(run);
        }
    }

    private static bool WentAlikeUnderOtherCommands(ZoneTrace zone, ZoneTrace other)
    {
        var pairs = zone.Steps.Zip(other.Steps);
        return pairs.All(pair => pair.First.Truth.ZoneTemperatureC == pair.Second.Truth.ZoneTemperatureC)
            && pairs.Count(pair => pair.First.SetFlowKgPerS > 0 != pair.Second.SetFlowKgPerS > 0)
                >= Obedience.LeastCommands;
    }

    private static void NoteUnpricedFuels(RunResult run)
    {
        var billing = run.Setup.Billing;
        if (!billing.HasPrices || run.Fuels is null)
            return;

        foreach (var fuel in run.Fuels.Unused)
            run.Notes.Add($"The price of {fuel.Name} has no effect, since the meters counted none.");

        var ofFile = $" The file's prices are those of {billing.TariffFuel.Name}, unless --price-fuel names another.";
        foreach (var fuel in run.Fuels.Unpriced)
        {
            run.Notes.Add(
                $"There is no total cost, since {fuel.Name} has no price. Pass {FuelPrice.Flag} {fuel.Name}=PRICE."
                    + (billing.Tariff is null ? "" : ofFile)
            );
        }
    }

    private static void NoteMissingEmissions(RunResult run)
    {
        var factors = run.Setup.Scenario.EmissionsKgPerKwh;
        var used = run.Bought.Where(each => each.Kwh != 0).Select(each => each.Fuel);
        foreach (var fuel in used.Except(factors.Keys).Where(_ => factors.Count > 0))
            run.Notes.Add($"There are no emissions, since [run.emissions] has no factor for {fuel.Name}.");
    }

    private static void NoteLostHeat(RunResult run)
    {
        foreach (var zone in run.Zones.Where(zone => run.BuysLostHeat && zone.LosesHeat))
        {
            run.Notes.Add(
                $"Under {run.Setup.Controller}, the water of zone \"{zone.Setup.Name}\" "
                    + $"lost {zone.WaterHeatKwh:N0} kWh, "
                    + $"but the zone got {zone.Kpis.HeatKwh:N0}. EnergyPlus does that where a pump forces more water "
                    + "through a heater than that has asked for. Its meters count the difference, so no saving in what "
                    + "was bought is stated. Give the loop a bypass pipe in the model."
            );
        }
    }

    /// <summary>Whoever starts the simulator under <c>bridge</c> may have given it fewer days.</summary>
    private static void JudgeEarlyEnd(RunResult run)
    {
        if (run.Setup.Calendar.Exchanges is not { } expected || run.Exchanges >= expected)
            return;

        var shortfall = $"The simulator ended after {run.Exchanges:N0} of {expected:N0} steps.";
        if (run.Setup.Options.IsExternal)
            run.Notes.Add($"{shortfall} Check that it runs the copy in the run folder, with that copy's days.");
        else
            run.Failure = $"{shortfall} See eplusout.err for the cause.";
    }

    private static void NoteFallbacks(RunResult run)
    {
        // Any other controller falls back only for want of a sensor, which an alarm tells.
        var underMpc = run.Zones.Where(zone => Registry.IsMpc(zone.Setup.Settings.Controller));
        var share = (double)underMpc.Sum(zone => zone.Kpis.FallbackSteps) / (run.Totals.Steps * run.Zones.Count);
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
            + "Check that the actuator sets that zone's flow, that a sensor of it reads kg/s, "
            + "and that the heater, its pump and its heat source are available.";
    }
}
