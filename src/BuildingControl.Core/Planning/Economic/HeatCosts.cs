using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>What each block's heat costs: c·u + ½·r·u² at a share u of full heat.</summary>
internal static class HeatCosts
{
    /// <summary>
    /// The extra cost of full heat over gentle heat. It makes the optimum unique and spreads heat, which forgives a
    /// wrong forecast.
    /// </summary>
    private const double Gentleness = 0.02;

    /// <summary>At or below this mean price, heat counts as free.</summary>
    private const double NegligiblePrice = 1e-12;

    /// <summary>The mean price is that of running at this share of full heat.</summary>
    private const double TypicalShare = 0.5;

    /// <summary>Fills in the problem's c and r, in hours of full heat at the mean price.</summary>
    public static void Fill(
        SoftConstrainedProblem problem,
        Horizon horizon,
        ZoneSettings zone,
        Outlook outlook,
        double fullExcessK
    )
    {
        var cost = problem.Cost;
        var curvature = problem.Curvature;
        var stepHours = (double)zone.StepSeconds / TimeSpan.SecondsPerHour;
        var totalCost = 0.0;
        for (var j = 0; j < cost.Length; j++)
        {
            var steps = horizon.BlockEdges[j]..horizon.BlockEdges[j + 1];
            var hours = horizon.StepsInBlock(j) * stepHours;
            var price = Mean(outlook.PricePerKwh[steps]);
            var (atNoHeat, atFullHeat) = EnergyPerHeat(zone.HeatPump, outlook, steps, fullExcessK);
            cost[j] = hours * price * atNoHeat;
            curvature[j] = 2 * hours * Math.Max(0, price) * (atFullHeat - atNoHeat);
            totalCost += Math.Abs(cost[j]) + (TypicalShare / 2 * curvature[j]);
        }

        var meanPrice = totalCost / (horizon.BlockEdges[^1] * stepHours);
        var hasPrice = meanPrice > NegligiblePrice;
        for (var j = 0; j < cost.Length; j++)
        {
            var hours = horizon.StepsInBlock(j) * stepHours;
            cost[j] = hasPrice ? cost[j] / meanPrice : 0;
            curvature[j] = hasPrice ? curvature[j] / meanPrice : 0;
            curvature[j] += Gentleness * hours;
        }
    }

    /// <summary>
    /// A heat pump's electricity for each unit of heat rises in step with the inlet, and so with the heat itself.
    /// </summary>
    private static (double AtNoHeat, double AtFullHeat) EnergyPerHeat(
        HeatPump? pump,
        Outlook outlook,
        Range steps,
        double fullExcessK
    )
    {
        if (pump is null)
            return (AtNoHeat: 1, AtFullHeat: 1);

        var roomC = outlook.SetpointC[steps.Start];
        var outdoorC = Mean(outlook[Signal.OutdoorTemperature][steps]);
        return (AtNoHeat: 1 / pump.Cop(roomC, outdoorC), AtFullHeat: 1 / pump.Cop(roomC + fullExcessK, outdoorC));
    }

    private static double Mean(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum / values.Length;
    }
}
