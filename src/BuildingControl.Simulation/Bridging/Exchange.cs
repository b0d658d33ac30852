namespace BuildingControl.Simulation.Bridging;

/// <summary>An exchange whose reply has not gone out yet. Valid only during the call that gets it.</summary>
/// <param name="Run">The run so far; its KPIs include the interval just reported.</param>
/// <param name="Local">The time.</param>
/// <param name="Outputs">What the simulator sent.</param>
/// <param name="Inputs">The reply, which may be changed.</param>
/// <param name="Zones">Each zone's present step.</param>
/// <param name="IsControlStep">Whether the controller decides in it. It does not in a warm-up.</param>
internal readonly record struct Exchange(
    RunResult Run,
    DateTime Local,
    ReadOnlyMemory<double> Outputs,
    double[] Inputs,
    IReadOnlyList<BridgedZone> Zones,
    bool IsControlStep
);
