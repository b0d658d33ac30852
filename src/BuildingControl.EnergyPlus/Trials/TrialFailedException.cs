namespace BuildingControl.EnergyPlus.Trials;

/// <summary>EnergyPlus did not run a trial to its end. The message has its own account.</summary>
internal sealed class TrialFailedException(string message) : Exception(message);
