namespace BuildingControl.Simulation.Setups;

/// <summary>A run broke off. The message says which side failed, and in which phase.</summary>
internal sealed class RunFailedException(string message) : Exception(message);
