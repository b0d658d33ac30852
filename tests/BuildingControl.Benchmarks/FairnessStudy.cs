using BuildingControl.Formats.Prices;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Testing;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Benchmarks;

/// <summary>The proving ground's houses under <c>mpc</c>, against fair baselines and against the limit.</summary>
internal static class FairnessStudy
{
    public const int UsualHouses = 300;
    public const int UsualHousesForLimit = 100;

    private const double MostAboveBaseline = 0.01;
    private const double LeastShareOfHouses = 0.95;
    private const double MostAboveLimit = 0.04;
    private const double LeastCostSaving = 0.15;
    private const double FeesPerKwh = 0.15;

    /// <summary>At a flat price, each baseline turned until it is as cold as <c>mpc</c>.</summary>
    public static void AgainstBaselines(Seeds seeds)
    {
        var houses = seeds.Run(seed =>
        {
            var design = HouseDesign.Draw(seed);
            var mpc = Run(design, "mpc", pricePerKwh: null);
            var matches = Baselines.Names.Select(name => AtColdOf(mpc, name)).ToList();
            return (
                Design: design,
                Savings: matches.ConvertAll(match => Saving(mpc.HeatKwh, match.Spent)),
                OfBest: Saving(mpc.HeatKwh, Baselines.Best(matches, mpc.ColdKelvinHours))
            );
        });

        Percentiles.PrintHead();
        foreach (var (i, name) in Baselines.Names.Index())
            Percentiles.PrintRow($"Saving against `{name}`, %", houses.Select(house => 100 * house.Savings[i]));

        Percentiles.PrintRow("Against the best of them, %", houses.Select(house => 100 * house.OfBest));
        var held = houses.Where(house => house.OfBest >= -MostAboveBaseline).ToList();
        foreach (var ofUse in houses.GroupBy(house => house.Design.Use))
            Console.WriteLine($"{ofUse.Key}: {held.Count(house => house.Design.Use == ofUse.Key)} of {ofUse.Count()}");

        var heldAgainstColder = houses.Count(house => house.Savings.Min() >= -MostAboveBaseline);
        Console.WriteLine($"Counting baselines that stay colder too: {heldAgainstColder} of {houses.Length}");
        Measure.Print(
            "Houses in which mpc uses at most 1 % more heat",
            $"{held.Count} of {houses.Length}",
            "the best of three, at the same cold",
            $"{LeastShareOfHouses:0 %}",
            met: held.Count >= LeastShareOfHouses * houses.Length
        );
    }

    public static void AgainstLimit(Seeds seeds)
    {
        var houses = seeds.Run(seed =>
        {
            var design = HouseDesign.Draw(seed);
            var mpc = Run(design, "mpc", pricePerKwh: null);
            return (Design: design, Above: Above(mpc.HeatKwh, LimitOf(mpc)));
        });

        Percentiles.PrintHead();
        Percentiles.PrintRow("Heat above the limit, %", houses.Select(house => 100 * house.Above));
        foreach (var ofUse in houses.GroupBy(house => house.Design.Use))
            Console.WriteLine($"{ofUse.Key}: median {Measure.Median(ofUse.Select(house => house.Above)):0.0 %}");

        var median = Measure.Median(houses.Select(house => house.Above));
        Measure.Print(
            "The median house's heat",
            $"{median:0.0 %} above",
            "the limit",
            $"{MostAboveLimit:0 %}",
            met: median <= MostAboveLimit
        );
    }

    /// <summary>The same houses on heat pumps, at day-ahead prices with and without fees.</summary>
    public static void OnHeatPumps(Seeds seeds)
    {
        var market = DayAheadPrices();
        var houses = seeds.Run(seed =>
        {
            var design = HouseDesign.Draw(seed).OnHeatPump();
            var mpc = Run(design, "mpc", market);
            var steady = Run(design, "steady", market);
            var withFees = Run(design, "mpc", time => market(time) + FeesPerKwh);
            return (
                Mpc: mpc,
                Steady: steady,
                Saving: Saving(mpc.Cost, steady.Cost),
                WithFees: Saving(withFees.Cost, steady.Cost + (FeesPerKwh * steady.BoughtKwh))
            );
        });

        Percentiles.PrintHead();
        Percentiles.PrintRow("Saving in cost, %", houses.Select(house => 100 * house.Saving));
        Percentiles.PrintRow($"With {FeesPerKwh} a kWh of fees, %", houses.Select(house => 100 * house.WithFees));
        Percentiles.PrintRow("Cold under `mpc`, K·h", houses.Select(house => house.Mpc.ColdKelvinHours));
        Percentiles.PrintRow("Cold under `steady`, K·h", houses.Select(house => house.Steady.ColdKelvinHours));
        foreach (var ofEmitter in houses.GroupBy(house => house.Mpc.Design.Emitter))
        {
            Console.WriteLine(
                $"{ofEmitter.Key}: median {Measure.Median(ofEmitter.Select(house => house.Saving)):0.0 %}"
            );
        }

        var median = Measure.Median(houses.Select(house => house.Saving));
        Measure.Print(
            "The median house's cost",
            $"{median:0.0 %} less",
            "steady",
            $"{LeastCostSaving:0 %}",
            met: median >= LeastCostSaving
        );
    }

    /// <summary>The limit has no circulation pump, so the runs' cost of that is left out too.</summary>
    public static void AgainstCostLimit(Seeds seeds)
    {
        var market = DayAheadPrices();
        var houses = seeds.Run(seed =>
        {
            var design = HouseDesign.Draw(seed).OnHeatPump();
            var mpc = Run(design, "mpc", market);
            var steady = Run(design, "steady", market);
            var limit = LimitOf(mpc);
            return (Above: Above(mpc.SourceCost, limit), Attainable: Saving(limit, steady.SourceCost));
        });

        Percentiles.PrintHead();
        Percentiles.PrintRow("The heat pump's cost above the limit, %", houses.Select(house => 100 * house.Above));
        Percentiles.PrintRow("The limit's saving against `steady`, %", houses.Select(house => 100 * house.Attainable));
    }

    /// <summary>German time is the houses' own. A day that the file lacks has the prices of a week before.</summary>
    public static Func<DateTimeOffset, double> DayAheadPrices()
    {
        const int DaysPerWeek = 7;
        var path = Path.Combine(Repository.Shared, "data/prices/day-ahead-2021-22.csv");
        var tariff = Tariff.Of(PriceFile.Read(path, offset: TimeSpan.FromHours(1), new LogOptions(), notes: []));
        return time => tariff.At(time.UtcDateTime) ?? tariff.At(time.UtcDateTime.AddDays(-DaysPerWeek))!.Value;
    }

    private static Trial Run(
        HouseDesign design,
        string controller,
        Func<DateTimeOffset, double>? pricePerKwh,
        double turnK = 0
    ) =>
        new Trial(design, Baselines.Turned(design.Settings(controller), turnK)) { PricePerKwh = pricePerKwh }.Run(
            Trial.UsualDays
        );

    private static Match AtColdOf(Trial mpc, string baseline) => Baselines.At(mpc.ColdKelvinHours, turnK =>
        {
            var trial = Run(mpc.Design, baseline, mpc.PricePerKwh, turnK);
            return (trial.HeatKwh, trial.ColdKelvinHours);
        });

    private static double LimitOf(Trial mpc) =>
        mpc.Design.Size
        * LeastSpending.At(new KnownHouse(mpc.Design, Trial.UsualDays, mpc.PricePerKwh), mpc.ColdKelvinHours);

    /// <summary>A house that needs next to nothing would otherwise divide by zero.</summary>
    private static double Above(double spent, double least) =>
        (spent - least) / Math.Max(least, Rule.NegligibleHeatKwh);

    private static double Saving(double spent, double baseline) => -Above(spent, baseline);
}
