using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Benchmarks;

/// <summary>The potential that a zone finds in shadow mode, against what its <c>mpc</c> then saves.</summary>
internal static class PotentialBenchmark
{
    public const int UsualHouses = 300;

    private const double LeastCoveredShare = 0.9;
    private const double MostErrorOfConstant = 0.5;

    private static readonly string[] OldControllers = ["thermostat", "timer", "steady"];

    public static void Run(Seeds seeds)
    {
        var houses = seeds.Run(seed =>
        {
            var trial = new ShadowTrial(HouseDesign.Draw(seed), OldControllers[seed % OldControllers.Length]);
            var potential = trial.Estimate();
            var alarms = trial.Past.Any(steps =>
                (steps[0].Answer.Warnings & Core.Decisions.Explanations.AnyAlarm) != 0
            );
            return new House(potential, trial.SavingInSameWeeks(), trial.SavingInNextWeeks(), alarms);
        });

        var told = houses.Where(house => house.Potential.Withheld is null).ToList();
        Percentiles.PrintHead();
        Percentiles.PrintRow("True saving, %", houses.Select(house => 100 * house.InSameWeeks));
        Percentiles.PrintRow("Width of the range, points", told.Select(house => 200 * house.Potential.Uncertainty));
        Console.WriteLine(
            $"Withheld: {houses.Length - told.Count}. With an alarm: {houses.Count(house => house.HadAlarm)}."
        );
        Print("in the same weeks", houses, house => house.InSameWeeks);
        Print("in the next weeks", houses, house => house.InNextWeeks);
        var ofWeather = told.Average(house => Math.Abs(house.InNextWeeks - house.InSameWeeks));
        Console.WriteLine($"The two true savings are {100 * ofWeather:0.00} points apart on average.");
    }

    private static void Print(string when, House[] houses, Func<House, double> truth)
    {
        var told = houses.Where(house => house.Potential.Withheld is null).ToList();
        var covered = told.Count(house =>
            Math.Abs(house.Potential.HeatShare - truth(house)) <= house.Potential.Uncertainty
        );
        Measure.Print(
            $"Ranges that hold the saving {when}",
            $"{covered} of {told.Count}",
            "",
            $"{LeastCoveredShare:0 %}",
            met: covered >= LeastCoveredShare * told.Count
        );

        // The median is the constant with the least mean error.
        var constant = Measure.Median(told.Select(truth));
        var constantError = told.Average(house => Math.Abs(constant - truth(house)));
        var error = told.Average(house => Math.Abs(house.Potential.HeatShare - truth(house)));
        Measure.Print(
            "The mean error of their middle",
            $"{100 * error:0.00} points",
            $"{100 * constantError:0.00} points for the best constant",
            $"{MostErrorOfConstant} of it",
            met: error <= MostErrorOfConstant * constantError
        );
    }

    private sealed record House(
        Core.Savings.Potential Potential,
        double InSameWeeks,
        double InNextWeeks,
        bool HadAlarm
    );
}
