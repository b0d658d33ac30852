using BuildingControl.Core.Control.Policies;
using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Decisions;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control;

/// <summary>
/// A step on its way down the control chain. A circuit holds one for each zone, and moves all in step.
/// </summary>
internal struct Draft
{
    public Situation Now;
    public MeasurementWarnings Warnings;
    public UnusedForecasts UnusedForecasts;
    public Decider Decider;
    public Intent Intent;
    public Command Command;
}
