using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Benchmarks;

/// <summary>
/// What each rule of <see cref="Tuning"/> is worth: the same houses again, with that rule switched off.
/// </summary>
internal static class RuleBenchmark
{
    public const int UsualHouses = 150;

    /// <summary>A value that no step reaches.</summary>
    private const double Never = 1e6;

    private static readonly TunedRule[] Rules =
    [
        new("Pooled days", new() { PoolsDays = false }, HasPeopleSensor),
        new("Earlier arrivals than seen", new() { EarlySpreads = 0 }, HasPeopleSensor),
        new("Looking to the next warm-up", new() { LooksToWarmUp = false }, house => house.Use == Use.OfficeHours),
        new("Back-off for warm-ups", new() { WarmUpDeviations = 0 }, StandsEmpty),
        new("None for its first two hours", new() { MomentHours = 0 }, StandsEmpty),
        new("Counting on proven heat", new() { ProvenHeatFactor = Never }, StandsEmpty),
        new("Doubting an unchecked inlet", new() { UncheckedHeatFactor = Never }, house =>
            house is { StandsEmpty: true, WaterSensors: WaterSensors.None }
        ),
        new("Back-off by lead time", new() { MostCountedErrorK = 0 }),
        new("The cap on that error", new() { MostCountedErrorK = Never }),
        new("Caution that follows the debt", new() { MostCreditKelvinHours = 0, MostDebtKelvinHours = 0 }),
        new("Booking open windows", new() { MostAiringDebtKelvinHours = -Never }, house => house.AirsDaily),
        new("The reserve for a screed", new() { MostReserveK = 0 }, house => !house.NamesEmitter),
        new("All output at saturation", new() { AllShare = Never }),
        new("Overdue pulses", new() { OverduePulses = Never }),
        new("Starting before it is too late", new() { TooLateK = Never }, HasCoarsePulses),
        new("Waiting with a coarse pulse", new() { CoarsePulses = Never }, HasCoarsePulses),
        new("Least energy of a pulse", new() { WorthwhilePulses = 0, LeastRunPulses = 0 }),
        new("Heat that the mass hands back", new() { MostHandedBackShare = 0 }) { OnHeatPumps = true },
        new("Three days for prices", new() { LastingShare = Never }, IsRadiant) { OnHeatPumps = true },
        new("Pulses at the plan's times", new() { TimedShare = Never }, IsRadiant) { OnHeatPumps = true },
    ];

    public static void Run(Seeds seeds)
    {
        var houses = seeds.Run(seed => Array.ConvertAll(Rules, new House(HouseDesign.Draw(seed)).Without));
        Console.WriteLine("| Switched off | Houses | Heat or cost, % | Cold, K·h | Coldest, K | Pump starts, % |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach (var (i, rule) in Rules.Index())
        {
            var pairs = houses.Select(house => house[i]).OfType<Pair>().ToList();
            if (pairs.Count > 0)
                PrintRow(rule.Name, pairs);
        }
    }

    /// <summary>
    /// The change in all houses together, but for the coldest moment, which is that of the worst house.
    /// </summary>
    private static void PrintRow(string rule, List<Pair> pairs)
    {
        double Percent(Func<Trial, double> figure) =>
            100 * ((pairs.Sum(pair => figure(pair.Off)) / pairs.Sum(pair => figure(pair.On))) - 1);

        var spent = Percent(trial =>
            (trial.PricePerKwh is null ? trial.HeatKwh : trial.SourceCost) / trial.Design.Size
        );
        var cold = pairs.Average(pair => pair.Off.ColdKelvinHours - pair.On.ColdKelvinHours);
        var coldestK = pairs.Min(pair => pair.Off.ColdestC - pair.On.ColdestC);
        var starts = Percent(trial => trial.Starts);
        Console.WriteLine(
            $"| {rule} | {pairs.Count} | {spent:+0.0;−0.0;0.0} | {cold:+0.0;−0.0;0.0} "
                + $"| {coldestK:+0.0;−0.0;0.0} | {starts:+0;−0;0} |"
        );
    }

    private static bool HasPeopleSensor(HouseDesign house) => house.Use is Use.PunctualPeople or Use.ErraticPeople;

    private static bool StandsEmpty(HouseDesign house) => house.StandsEmpty;

    private static bool HasCoarsePulses(HouseDesign house) =>
        !IsRadiant(house) && house is { Valve: ValveKind.OnOff, Source: SourceKind.Fixed or SourceKind.FixedAndTold };

    private static bool IsRadiant(HouseDesign house) => house.Emitter is EmitterKind.Floor or EmitterKind.Slab;

    private sealed record TunedRule(string Name, Tuning Off, Func<HouseDesign, bool>? Concerns = null)
    {
        public bool OnHeatPumps { get; init; }
    }

    private sealed record Pair(Trial On, Trial Off);

    private sealed class House(HouseDesign design)
    {
        private readonly Dictionary<bool, Trial> _withAllRules = [];

        /// <summary>Null if the rule does not concern this house.</summary>
        public Pair? Without(TunedRule rule)
        {
            if (rule.Concerns?.Invoke(design) == false)
                return null;

            if (!_withAllRules.TryGetValue(rule.OnHeatPumps, out var on))
                on = _withAllRules[rule.OnHeatPumps] = Run(Tuning.Default, rule.OnHeatPumps);

            return new Pair(on, Run(rule.Off, rule.OnHeatPumps));
        }

        private Trial Run(Tuning tuning, bool onHeatPump) =>
            onHeatPump
                ? FairnessBenchmark.RunWithFeesAndWeather(design.OnHeatPump(), "mpc", tuning)
                : new Trial(design, design.Settings("mpc") with { Tuning = tuning }).Run(Trial.UsualDays);
    }
}
