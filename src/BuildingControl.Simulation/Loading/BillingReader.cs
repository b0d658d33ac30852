namespace BuildingControl.Simulation.Loading;

/// <summary>Works out how a run's energy is counted and priced, and tells of what will not show as expected.</summary>
internal sealed class BillingReader(Scenario scenario, RunInputs inputs)
{
    public const string PriceFuelFlag = "--price-fuel";

    private readonly Fuel? _priceFuel = inputs.Options.PriceFuel ?? scenario.PriceFuel;

    public Billing Read(
        Wiring wiring,
        IReadOnlyList<ZoneSetup> zones,
        IReadOnlyList<CircuitSetup> circuits,
        Tariff? tariff
    )
    {
        var meters = wiring.Meters;
        if (meters.Count > 0 && ImaginesHeatPump(zones, circuits))
        {
            meters = [];
            inputs.Problems.Notes.Add(
                "A heat pump has no electricity_w, so the model does not have it. "
                    + "What is bought is reckoned from the heat, and EnergyPlus's meters are left out."
            );
        }

        // A flag goes before the scenario's price for the same fuel.
        var prices = inputs.Options.FuelPrices.Concat(scenario.FuelPrices).DistinctBy(price => price.Fuel).ToList();
        var billing = new Billing(meters, tariff, _priceFuel ?? Fuel.Electricity, meters.Count > 0 ? prices : []);
        if (billing.IsMetered)
        {
            CheckPrices(billing);
        }
        else if (prices.Count > 0 || _priceFuel is not null)
        {
            var cause =
                wiring.Meters.Count > 0
                    ? "the heat pump that the model lacks leaves them out"
                    : $"see {MeteringReader.MeteredKey} in docs/scenarios.md";
            inputs.Warnings.Add($"Prices by fuel have no effect without the building's meters: {cause}.");
        }

        if (tariff is null && scenario.Forecasts?.Prices == V1.Foresight.Noisy)
            inputs.Warnings.Add("Noisy prices under [forecasts] have no effect without a file of prices.");

        foreach (var zone in zones)
            CheckSensors(zone, billing);

        return billing;
    }

    /// <summary>Whether a zone is to have a heat pump whose electricity the model does not report.</summary>
    private static bool ImaginesHeatPump(IReadOnlyList<ZoneSetup> zones, IReadOnlyList<CircuitSetup> circuits)
    {
        bool HasMeter(int zone)
        {
            var sharing = circuits.FirstOrDefault(circuit => circuit.Zones.Contains(zone))?.Zones ?? [zone];
            return sharing.Any(other => zones[other].Senses(Signal.Electricity));
        }

        return zones.Index().Any(zone => zone.Item.Settings.HeatPump is not null && !HasMeter(zone.Index));
    }

    private void CheckPrices(Billing billing)
    {
        if (billing.Currencies.Count() > 1)
        {
            var currencies = string.Join(" and ", billing.Currencies);
            inputs.Problems.Add(FuelPrice.Flag, line: 0, $"the prices are in {currencies}. Give all in one currency.");
        }

        if (billing.Tariff is not null && billing.FuelPrices.Any(price => price.Fuel == billing.TariffFuel))
        {
            inputs.Problems.Add(
                FuelPrice.Flag,
                line: 0,
                $"{billing.TariffFuel.Name} has the prices of the file already. "
                    + $"Leave one out, or name the file's fuel with {PriceFuelFlag}."
            );
        }

        if (billing.Tariff is null && _priceFuel is not null)
            inputs.Warnings.Add($"{PriceFuelFlag} has no effect without --prices.");
    }

    private void CheckSensors(ZoneSetup zone, Billing billing)
    {
        if (!zone.MeasuresHeat)
        {
            inputs.Problems.Notes.Add(
                $"Zone \"{zone.Name}\" measures no heat, so its results have none. "
                    + "Add heat_w, or the inlet's and the outlet's temperature, under [zone.sensors]."
            );
        }

        if (zone.Senses(Signal.Electricity) && zone.Settings.HeatPump is null)
        {
            var consequence = billing.IsMetered ? "" : ", and its heat counts as bought";
            inputs.Warnings.Add(
                $"Zone \"{zone.Name}\" has no heat pump, so electricity_w has no effect{consequence}. "
                    + "Add heat_pump = true."
            );
        }

        if (billing.IsMetered && zone.Fuel is null)
        {
            inputs.Warnings.Add(
                $"Zone \"{zone.Name}\" has no fuel, so its heat may be missing from what is bought. "
                    + $"Compare the heat instead, or name the {MeteringReader.FuelKey} that its source takes."
            );
        }

        if (billing.IsMetered && zone.Message.HasPumpW)
            inputs.Warnings.Add($"Zone \"{zone.Name}\": pump_w does not count, since the building's meters do.");
    }
}
