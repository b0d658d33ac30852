namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>Where the user wants the coupled model to depart from what the original says.</summary>
/// <param name="FollowsPeople">A zone may cool while its people are away, whatever its setpoint.</param>
/// <param name="TakesSharedSupply">The controller sets the water of loops that feed other things too.</param>
internal sealed record CouplingOptions(bool FollowsPeople = false, bool TakesSharedSupply = false);
