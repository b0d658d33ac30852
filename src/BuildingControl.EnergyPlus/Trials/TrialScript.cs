using BuildingControl.EnergyPlus.Coupling;

namespace BuildingControl.EnergyPlus.Trials;

/// <summary>
/// The commands of a trial's one day: short pulses, so that no room overheats, first with cool water and then with hot.
/// </summary>
internal static class TrialScript
{
    public const int Steps = TimeSpan.HoursPerDay * RunTimes.StepsPerHour;

    /// <summary>The longer part, since the loop starts hot and cools only through the heaters.</summary>
    private const int CoolSteps = Steps * 2 / 3;

    /// <summary>The steps at the end of each part in which the water has had time to follow.</summary>
    private const int SettledSteps = Steps / 4;

    private const int CycleSteps = 2 * RunTimes.StepsPerHour;
    private const double InletStepK = 15;

    private static readonly double[] Pulse = [1, 1, 1, 1, 0.5, 0.5, 0.25, 0.25];

    /// <summary>The share of its full flow that each zone is asked for.</summary>
    public static double FlowShare(int step) => Pulse.ElementAtOrDefault(step % CycleSteps);

    public static bool IsCool(int step) => step < CoolSteps;

    public static bool IsSettled(int step) => step >= (IsCool(step) ? CoolSteps : Steps) - SettledSteps;

    public static double InletC(ZoneSupply supply, int step) =>
        IsCool(step) ? Math.Max(supply.MinC, supply.MaxC - InletStepK) : supply.MaxC;
}
