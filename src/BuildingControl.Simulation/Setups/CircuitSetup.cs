namespace BuildingControl.Simulation.Setups;

/// <summary>A circuit that is ready to run.</summary>
/// <param name="Message">Its source, as the service gets it.</param>
/// <param name="Zones">Its zones, by their place in the run.</param>
internal sealed record CircuitSetup(V1.Circuit Message, IReadOnlyList<int> Zones);
