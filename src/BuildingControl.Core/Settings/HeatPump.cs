using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Zones;

/// <summary>
/// A heat pump that reaches a fixed share of Carnot's efficiency between the outdoor air and the inlet.
/// </summary>
public sealed record HeatPump
{
    private const double LeastLiftK = 15;
    private const double LeastCop = 1;

    /// <summary>That share, 0.1 to 1.</summary>
    public double CarnotShare { get; init; } = 0.45;

    /// <summary>Heat for each unit of electricity.</summary>
    internal double Cop(double inletC, double outdoorC)
    {
        var inletK = inletC + Physics.ZeroCelsiusK;
        var liftK = Math.Max(LeastLiftK, inletC - outdoorC);
        return Math.Max(LeastCop, CarnotShare * inletK / liftK);
    }
}
