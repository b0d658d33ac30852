namespace BuildingControl.Simulation.Results;

/// <summary>What a building's own meters have counted, and what each fuel has cost.</summary>
internal sealed class FuelLedger(Billing billing)
{
    private const double JoulesPerKwh = Physics.WattsPerKw * TimeSpan.SecondsPerHour;

    /// <summary>The meter's file and the messages round differently.</summary>
    private const double RoundingShare = 1e-7;

    private readonly Account[] _accounts = [.. billing.Meters.Select(meter => new Account(meter))];

    /// <summary>The middle of the interval whose readings are still to come, or null at a period's start.</summary>
    private DateTime? _awaited;

    private bool _awaitedCounts;

    public IEnumerable<(Fuel Fuel, double Kwh)> Bought =>
        _accounts.Select(account => (account.Meter.Fuel, account.Kwh));

    /// <summary>The fuels that were used, and have no price.</summary>
    public IEnumerable<Fuel> Unpriced => Used().Where(fuel => !IsPriced(fuel)).Select(fuel => fuel.Key);

    /// <summary>Those that have a price of their own, and were not used.</summary>
    public IEnumerable<Fuel> Unused =>
        billing.FuelPrices.Select(price => price.Fuel).Except(Used().Select(fuel => fuel.Key));

    /// <summary>
    /// Takes a message, which has the meters' readings of the interval before the one that it reports.
    /// </summary>
    /// <param name="outputs">All its values.</param>
    /// <param name="reportedMiddle">The middle of the interval that it reports, or null for a warm-up.</param>
    /// <param name="counts">Whether that interval is scored.</param>
    public void Read(ReadOnlySpan<double> outputs, DateTime? reportedMiddle, bool counts = true)
    {
        var readingsJ = outputs[^_accounts.Length..];
        if (_awaited is { } middle && reportedMiddle is not null)
        {
            for (var i = 0; i < _accounts.Length; i++)
                Book(_accounts[i], readingsJ[i] / JoulesPerKwh, middle);
        }

        _awaited = reportedMiddle;
        _awaitedCounts = counts;
    }

    /// <summary>Adds the last interval, which no message brings, from the totals of the whole run.</summary>
    public void Settle(IReadOnlyDictionary<FuelMeter, double> totalsJ)
    {
        foreach (var account in _accounts.Where(account => totalsJ.ContainsKey(account.Meter)))
        {
            var missingKwh = (totalsJ[account.Meter] / JoulesPerKwh) - account.Kwh - account.UnscoredKwh;
            if (_awaited is { } middle && missingKwh > RoundingShare * account.Kwh)
                Book(account, missingKwh, middle);
        }
    }

    /// <summary>Puts its figures in the place of those that were reckoned from the heat.</summary>
    public void WriteTo(V1.Kpis kpis)
    {
        kpis.BoughtKwh = _accounts.Sum(account => account.Kwh);
        kpis.UnmeteredSteps = 0;
        if (Array.Find(_accounts, account => account.Meter.IsOfPumps) is { } pumps)
            kpis.PumpKwh = pumps.Kwh;
        if (billing.HasPrices && !Unpriced.Any())
            kpis.EnergyCost = _accounts.Sum(account => account.Cost);

        foreach (var fuel in Used())
        {
            var use = new V1.FuelUse { Fuel = fuel.Key.Name, BoughtKwh = fuel.Sum(account => account.Kwh) };
            if (IsPriced(fuel))
                use.EnergyCost = fuel.Sum(account => account.Cost);
            kpis.Fuels.Add(use);
        }
    }

    private static bool IsPriced(IEnumerable<Account> accounts) => accounts.All(account => !account.LacksPrice);

    private IEnumerable<IGrouping<Fuel, Account>> Used() =>
        _accounts.GroupBy(account => account.Meter.Fuel).Where(fuel => fuel.Any(account => account.Kwh != 0));

    private void Book(Account account, double kwh, DateTime local)
    {
        if (!_awaitedCounts)
            account.UnscoredKwh += kwh;
        if (kwh == 0 || !_awaitedCounts)
            return;

        var pricePerKwh = billing.PricePerKwh(account.Meter.Fuel, local);
        account.Kwh += kwh;
        account.Cost += kwh * (pricePerKwh ?? 0);
        account.LacksPrice |= pricePerKwh is null;
    }

    private sealed class Account(FuelMeter meter)
    {
        public FuelMeter Meter => meter;

        public double Kwh { get; set; }

        public double UnscoredKwh { get; set; }

        public double Cost { get; set; }

        public bool LacksPrice { get; set; }
    }
}
