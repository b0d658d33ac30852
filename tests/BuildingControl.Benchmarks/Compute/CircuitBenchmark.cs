using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Benchmarks.Compute;

/// <summary>One step of a circuit of 20 zones on a scarce heat pump at hourly prices, once all of them plan.</summary>
internal static class CircuitBenchmark
{
    private const int Zones = 20;
    private const int LearningDays = 5;
    private const int TimedDays = 5;
    private const double LongestStepMicroseconds = 2000;

    /// <summary>The fallback's steps are cheap, and must not flatter the figure.</summary>
    private const double LeastPlannedShare = 0.9;

    public static void Run()
    {
        var together = new CircuitTrial(Zones, LearningDays + TimedDays, isCircuit: true).Run(LearningDays);
        var alone = new CircuitTrial(Zones, LearningDays + TimedDays, isCircuit: false).Run(LearningDays);
        var togetherMicroseconds = MeanMicroseconds(together);
        Measure.Print(
            $"One step of a circuit of {Zones} zones",
            $"{togetherMicroseconds:0} µs",
            $"{MeanMicroseconds(alone):0} µs for the same zones alone",
            $"{LongestStepMicroseconds} µs",
            met: togetherMicroseconds <= LongestStepMicroseconds
        );
    }

    private static double MeanMicroseconds(CircuitTrial trial)
    {
        var (steps, planned, time) = (trial.Steps, trial.PlannedZoneSteps, trial.ControlTime);
        trial.Run(TimedDays);
        if (trial.PlannedZoneSteps - planned < LeastPlannedShare * Zones * (trial.Steps - steps))
            throw new InvalidOperationException("The zones planned too few of their steps.");

        return (trial.ControlTime - time).TotalMicroseconds / (trial.Steps - steps);
    }
}
