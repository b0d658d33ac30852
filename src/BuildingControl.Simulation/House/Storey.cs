namespace BuildingControl.Simulation.House;

/// <summary>The numbers of the built-in house's storeys, from the ground up.</summary>
internal static class Storey
{
    public const int Living = 0;
    public const int Sleeping = 1;
    public const int Attic = 2;
}
