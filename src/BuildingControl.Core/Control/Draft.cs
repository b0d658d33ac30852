using BuildingControl.Core.Control.Policies;
using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control;

/// <summary>Who decides a step, and why not the MPC.</summary>
/// <param name="Mode">Who decides.</param>
/// <param name="Fallback">Why the MPC does not, if it should.</param>
/// <param name="EasesInlet">Whether the guard limits the rate of the inlet.</param>
/// <param name="IsSupervised">Whether the supervisor has the last word.</param>
internal readonly record struct Decider(ControlMode Mode, FallbackCause Fallback, bool EasesInlet, bool IsSupervised);

/// <summary>
/// A step on its way down the control chain. A circuit holds one for each zone, and moves all in step.
/// </summary>
internal struct Draft
{
    public Situation Now;
    public MeasurementWarnings Warnings;
    public Decider Decider;
    public Intent Intent;
    public Command Command;
}
