namespace BuildingControl.Simulation.Setups;

/// <summary>A run's phases, by the numbers of its exchanges from zero.</summary>
/// <param name="FirstControlled">Before it, a thermostat warms the building up.</param>
/// <param name="FirstScored">The intervals after it count.</param>
/// <param name="StepsPerControl">The simulator's steps in one of the controller's.</param>
internal sealed record Episode(int FirstControlled, int FirstScored, int StepsPerControl)
{
    public static Episode Of(V1.Episode stated, RunCalendar calendar) =>
        new(
            stated.WarmUpDays * calendar.StepsPerDay,
            (stated.WarmUpDays + stated.TrainingDays) * calendar.StepsPerDay,
            Math.Max(1, stated.ControlStepSeconds / calendar.StepSeconds)
        );
}
