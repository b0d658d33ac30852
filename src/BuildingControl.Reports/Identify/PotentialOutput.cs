using BuildingControl.Core.Savings;
using static System.FormattableString;

namespace BuildingControl.Reports.Identify;

/// <summary>What <c>mpc</c> could save, in words that a building's owner can read, and as JSON.</summary>
internal static class PotentialOutput
{
    public const string Heading = "What predictive control could save";

    private const int HoursPerWeek = 7 * TimeSpan.HoursPerDay;

    public static List<string> Sentences(LogPotential found)
    {
        var potential = found.Potential;
        if (potential.Withheld is { } cause)
            return [$"This log cannot tell. {cause}"];

        return
        [
            Headline(potential),
            .. Amounts(potential),
            Invariant($"This assumes that the room should have {found.Zone.SetpointC} °C {WhenInUse(found)}."),
            Invariant($"It was too cold by {potential.Recorded.ColdKelvinHours:0} degree-hours, ")
                + Invariant($"and would be by {potential.UnderMpc.ColdKelvinHours:0}. ")
                + Invariant($"One degree-hour is an hour at {ColdByOneKelvinC(found)} °C."),
            Invariant($"The estimate replays {found.Start:yyyy-MM-dd} to {found.End:yyyy-MM-dd} on a model learned ")
                + "from this log. In simulated houses, such a range holds the true saving in nine of ten.",
        ];
    }

    public static JsonObject ToJson(LogPotential found)
    {
        var potential = found.Potential;
        if (potential.Withheld is { } cause)
            return new JsonObject { ["withheld"] = cause };

        return new JsonObject
        {
            ["heat_share"] = Summary.Number(potential.HeatShare),
            ["heat_share_low"] = Summary.Number(potential.HeatShareLow),
            ["heat_share_high"] = Summary.Number(potential.HeatShareHigh),
            ["setpoint_c"] = found.Zone.SetpointC,
            ["start_time"] = found.Start,
            ["end_time"] = found.End,
        };
    }

    private static string Headline(Potential potential)
    {
        var change = potential.HeatShare < 0 ? "more" : "less";
        return Invariant($"It would have used about {100 * Math.Abs(potential.HeatShare):0} % {change} heat. ")
            + Invariant($"The saving probably lies between {Percent(potential.HeatShareLow)} ")
            + Invariant($"and {Percent(potential.HeatShareHigh)} %.")
            + (potential.HeatShareLow <= 0 ? " So there may be none." : "");
    }

    private static double ColdByOneKelvinC(LogPotential found) => found.Zone.SetpointC - found.Zone.ComfortBandK - 1;

    private static int Percent(double share) => (int)Math.Round(100 * share);

    private static IEnumerable<string> Amounts(Potential potential)
    {
        if (potential.HeatIsMeasured)
        {
            yield return Invariant($"That is {potential.UnderMpc.HeatKwh:N0} kWh, ")
                + Invariant($"where the present control used {potential.Recorded.HeatKwh:N0}.");
        }
    }

    private static string WhenInUse(LogPotential found)
    {
        var share = found.Potential.Recorded.OccupiedHours / (found.Potential.Recorded.Intervals * HoursPerStep(found));
        return Percent(share) < 100
            ? $"while it is in use, for {share * HoursPerWeek:0} hours a week"
            : "day and night";
    }

    private static double HoursPerStep(LogPotential found) => (double)found.Zone.StepSeconds / TimeSpan.SecondsPerHour;
}
