namespace BuildingControl.Core.Signals;

internal static class StepCount
{
    /// <summary>The whole number of steps nearest to a duration, and at least one.</summary>
    public static int In(double hours, int stepSeconds) =>
        Math.Max(1, (int)Math.Round(hours * TimeSpan.SecondsPerHour / stepSeconds));
}
