namespace BuildingControl.Simulation.Results;

/// <summary>A run so far, or in the end.</summary>
internal sealed class RunResult(RunSetup setup, int expectedSteps = 0)
{
    public RunSetup Setup { get; } = setup;

    public IReadOnlyList<ZoneTrace> Zones { get; } =
    [.. setup.Zones.Select(zone => new ZoneTrace(zone, setup.Calendar.StepSeconds, expectedSteps))];

    public int Exchanges => Zones[0].Steps.Count;

    /// <summary>Exchanges in which the service did not answer and the bridge's own thermostat decided.</summary>
    public int UnansweredSteps { get; set; }

    /// <summary>Why the run broke off or is no result, or null.</summary>
    public string? Failure { get; set; }

    public List<string> Notes { get; } = [];

    public TimeSpan Duration { get; set; }

    /// <summary>How long the controller took for the scored steps, with the way there and back.</summary>
    public TimeSpan ComputingTime { get; set; }

    /// <summary>A BOPTEST server's own KPIs, by their names there.</summary>
    public IReadOnlyDictionary<string, double>? PlantScores { get; set; }

    public PeakMeter Peak { get; } = new(setup.Calendar.StepSeconds);

    public double BoughtKwh => Fuels?.Bought.Sum(each => each.Kwh) ?? Totals.BoughtKwh;

    /// <summary>What has been bought so far. A fuel may come more than once.</summary>
    public IEnumerable<(Fuel Fuel, double Kwh)> Bought => Fuels?.Bought ?? Zones.SelectMany(BoughtFor);

    /// <summary>Null unless the building has meters of its own.</summary>
    public FuelLedger? Fuels { get; } = setup.Billing.IsMetered ? new FuelLedger(setup.Billing) : null;

    /// <summary>Whether those meters count heat that the simulator has lost on its way to a zone.</summary>
    public bool BuysLostHeat => Fuels is not null && Zones.Any(zone => zone.LosesHeat);

    /// <summary>Null if no zone has other heaters.</summary>
    public double? OtherHeatKwh =>
        Zones.Any(zone => zone.Setup.Wires.OtherHeat is not null) ? Zones.Sum(zone => zone.OtherHeatKwh) : null;

    /// <summary>
    /// The sums over all zones, with each scored exchange counted once. Results come from <see cref="Kpis()"/>.
    /// </summary>
    public KpiTotals Totals
    {
        get
        {
            var sum = default(KpiTotals);
            for (var i = 0; i < Zones.Count; i++)
                sum += Zones[i].Kpis;
            return sum with { Steps = Zones[0].Kpis.Steps };
        }
    }

    /// <summary>The whole run's. A sum that would lack a zone's part is missing.</summary>
    public V1.Kpis Kpis()
    {
        var kpis = Describe(Totals, Setup.Zones);
        Fuels?.WriteTo(kpis);
        if (Setup.FloorAreaM2 is { } areaM2)
            kpis.FloorAreaM2 = areaM2;
        if (kpis.HasBoughtKwh)
            kpis.PeakKw = Peak.PeakKw;
        if (kpis.HasBoughtKwh && EmissionsKg() is { } emissionsKg)
            kpis.EmissionsKg = emissionsKg;
        return kpis;
    }

    /// <summary>One zone's. The building's meters cannot tell its share of what was bought.</summary>
    public V1.Kpis Kpis(ZoneTrace zone) => Describe(zone.Kpis, [zone.Setup]);

    private static (Fuel Fuel, double Kwh)[] BoughtFor(ZoneTrace zone) =>
        [(zone.Setup.BoughtFuel, zone.Kpis.BoughtKwh - zone.Kpis.PumpKwh), (Fuel.Electricity, zone.Kpis.PumpKwh)];

    /// <summary>Null if a fuel that was bought has no factor.</summary>
    private double? EmissionsKg()
    {
        var factors = Setup.Scenario.EmissionsKgPerKwh;
        var used = Bought.Where(each => each.Kwh != 0);
        var isKnown = factors.Count > 0 && used.All(each => factors.ContainsKey(each.Fuel));
        return isKnown ? used.Sum(each => each.Kwh * factors[each.Fuel]) : null;
    }

    private V1.Kpis Describe(in KpiTotals totals, IReadOnlyList<ZoneSetup> zones)
    {
        var kpis = totals.ToMessage(Setup.Billing.Currency);
        if (!zones.All(zone => zone.MeasuresHeat))
            kpis.ClearHeatKwh();
        if (Setup.Billing.IsMetered || !zones.All(zone => zone.MeasuresEnergyBought))
            kpis.ClearBought();
        if (Setup.Billing.IsMetered)
            kpis.ClearPumpKwh();

        return kpis;
    }
}
