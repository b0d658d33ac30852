namespace BuildingControl.Simulation.Boptest;

/// <summary>One of BOPTEST's sources, with the fuels of a scenario that count as it.</summary>
/// <param name="Name">In its KPIs' definitions and its forecasts.</param>
/// <param name="Short">In the names of its peak and its measurement.</param>
/// <param name="Fuels">The first one's price and emissions hold for all.</param>
internal sealed record EnergySource(string Name, string Short, IReadOnlyList<Fuel> Fuels)
{
    public const string Constant = "constant";
    public const string Dynamic = "dynamic";
    public const string HighlyDynamic = "highly_dynamic";

    // Where a scenario states none, the prices and emissions are those of BOPTEST's bestest_hydronic.
    private const double ElectricityPerKwh = 0.2535;
    private const double DayElectricityPerKwh = 0.2666;
    private const double NightElectricityPerKwh = 0.2383;
    private const int DayFromHour = 7;
    private const int DayUntilHour = 22;
    private const double GasPerKwh = 0.0498;
    private const double ElectricityKgPerKwh = 0.167;
    private const double GasKgPerKwh = 0.18108;

    private static readonly (string Name, string Short)[] Kinds =
    [
        ("ElectricPower", "Ele"),
        ("GasPower", "Gas"),
        ("DistrictHeatingPower", "Dih"),
    ];

    public static IEnumerable<string> PeakNames => Kinds.Select(kind => PeakNameOf(kind.Short));

    public bool IsElectric => Fuels[0] == Fuel.Electricity;

    public string PeakName => PeakNameOf(Short);

    public Point Power => new($"reaP{Short}_y", "W", $"{Name} that is bought");

    /// <summary>Those that a run can buy. Electricity is always among them.</summary>
    public static List<EnergySource> Of(RunSetup setup)
    {
        var billing = setup.Billing;
        var bought = billing.IsMetered
            ? billing.Meters.Select(meter => meter.Fuel)
            : setup.Zones.Select(zone => zone.BoughtFuel);
        var byKind = bought.Prepend(Fuel.Electricity).Distinct().GroupBy(KindOf);
        return [.. byKind.Select(fuels => new EnergySource(fuels.Key.Name, fuels.Key.Short, [.. fuels]))];
    }

    /// <summary>Whether the scenario's file of prices holds under a price scenario.</summary>
    public bool TakesTariff(RunSetup setup, string priceScenario)
    {
        var isTariffed = !setup.Billing.IsMetered || Fuels.Contains(setup.Billing.TariffFuel);
        return setup.Tariff is not null && isTariffed && (!IsElectric || priceScenario == HighlyDynamic);
    }

    public double PricePerKwh(RunSetup setup, string priceScenario, DateTime local)
    {
        if (TakesTariff(setup, priceScenario))
            return setup.Tariff!.At(local) ?? setup.Tariff.At(local.AddDays(-1)) ?? 0;

        var stated = setup.Billing.FuelPrices.FirstOrDefault(price => price.Fuel == Fuels[0])?.PerKwh;
        if (!IsElectric || priceScenario == Constant)
            return stated ?? (IsElectric ? ElectricityPerKwh : GasPerKwh);
        return local.Hour is >= DayFromHour and < DayUntilHour ? DayElectricityPerKwh : NightElectricityPerKwh;
    }

    public double KgPerKwh(RunSetup setup) =>
        setup.Scenario.EmissionsKgPerKwh.GetValueOrDefault(Fuels[0], IsElectric ? ElectricityKgPerKwh : GasKgPerKwh);

    private static string PeakNameOf(string shortName) => $"p{shortName.ToLowerInvariant()}_tot";

    /// <summary>All that is burned counts as gas.</summary>
    private static (string Name, string Short) KindOf(Fuel fuel)
    {
        if (fuel == Fuel.Electricity)
            return Kinds[0];
        return fuel.Name.StartsWith("district", StringComparison.Ordinal) ? Kinds[2] : Kinds[1];
    }
}
