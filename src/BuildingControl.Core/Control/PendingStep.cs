namespace BuildingControl.Core.Control;

/// <summary>
/// A step on its way down the control chain. A circuit holds one for each zone, and moves all in step.
/// </summary>
internal struct PendingStep
{
    public StepContext Now;
    public MeasurementWarnings Warnings;
    public UnusedForecasts UnusedForecasts;
    public ModeChoice ModeChoice;
    public Intent Intent;
    public Command Command;

    /// <summary>
    /// The water that a source with few settings or changes is to give, or null for any other source.
    /// </summary>
    public double? HeldInletC;
}
