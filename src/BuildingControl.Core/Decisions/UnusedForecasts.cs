namespace BuildingControl.Core.Decisions;

/// <summary>The sound series of a step's forecast that the zone cannot use, by the cause.</summary>
internal record struct UnusedForecasts
{
    public const string PriceName = "price_per_kwh";
    public const string SurplusName = "surplus_power_w";
    public const int MostDaysAhead = 7;

    public SignalSet Unmeasured { get; set; }

    public SignalSet Unplanned { get; set; }

    public SignalSet OutOfReach { get; set; }

    public bool PricesAreOutOfReach { get; set; }

    public bool SurplusIsOutOfReach { get; set; }

    public readonly bool IsEmpty => this == default;

    public readonly IEnumerable<Violation> Describe()
    {
        var outOfReach = PricesAreOutOfReach ? OutOfReach.Names.Append(PriceName) : OutOfReach.Names;
        if (SurplusIsOutOfReach)
            outOfReach = outOfReach.Append(SurplusName);
        return
        [
            .. Describe(
                outOfReach,
                $"is not used, since it has ended or starts over {MostDaysAhead} days ahead: check start_time"
            ),
            .. Describe(Unmeasured.Names, "is not used, since the zone has no reading of that signal"),
            .. Describe(Unplanned.Names, "is not used, since only an MPC plans with it"),
        ];
    }

    private static IEnumerable<Violation> Describe(IEnumerable<string> names, string description) =>
        names.Select(name => new Violation($"forecast.{name}", description));
}
