namespace BuildingControl.EnergyPlus.Idf;

/// <summary>Where a <c>SimulationControl</c> object says, with Yes or No, which periods are simulated.</summary>
internal static class SimulationControlFields
{
    public const int RunsSizingPeriods = 3;
    public const int RunsWeatherPeriods = 4;
}
