using BuildingControl.Bcvtb;
using BuildingControl.Core.Signals;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>A model that is ready for co-simulation.</summary>
/// <param name="Idf">The text of the changed copy.</param>
/// <param name="Variables">The text of its <c>variables.cfg</c>.</param>
/// <param name="Zones">The zones under control.</param>
/// <param name="Changes">What was changed, for the user to read.</param>
/// <param name="Limits">What stays outside the controller's reach.</param>
internal sealed record CoupledModel(
    string Idf,
    string Variables,
    IReadOnlyList<CoupledZone> Zones,
    IReadOnlyList<string> Changes,
    IReadOnlyList<string> Limits
);

/// <summary>A zone of a coupled model, with the names of its sensors and actuators.</summary>
internal sealed record CoupledZone(
    string Name,
    double MaxFlowKgPerS,
    double MaxInletC,
    IReadOnlyList<(Signal Signal, OutputVariable Output)> Sensors,
    string FlowInput,
    string InletInput
);
