namespace BuildingControl.EnergyPlus.Metering;

/// <summary>A kind of energy that a building buys.</summary>
/// <param name="Name">In scenarios and results.</param>
/// <param name="Resource">EnergyPlus's name.</param>
/// <param name="FormerResource">Its name before 23.2, if that was another.</param>
internal sealed record Fuel(string Name, string Resource, string? FormerResource = null)
{
    private static readonly Version Renaming = new(23, 2);

    public static Fuel Electricity { get; } = new("electricity", "Electricity");

    public static Fuel NaturalGas { get; } = new("natural_gas", "NaturalGas");

    public static Fuel DistrictHeating { get; } = new("district_heating", "DistrictHeatingWater", "DistrictHeating");

    public static IReadOnlyList<Fuel> All { get; } =
    [
        Electricity,
        NaturalGas,
        DistrictHeating,
        new("district_steam", "DistrictHeatingSteam", "Steam"),
        new("district_cooling", "DistrictCooling"),
        new("fuel_oil_1", "FuelOilNo1"),
        new("fuel_oil_2", "FuelOilNo2"),
        new("diesel", "Diesel"),
        new("gasoline", "Gasoline"),
        new("propane", "Propane"),
        new("coal", "Coal"),
        new("other_fuel_1", "OtherFuel1"),
        new("other_fuel_2", "OtherFuel2"),
    ];

    /// <summary>The fuel of that name, ours or EnergyPlus's, or null.</summary>
    public static Fuel? Find(string name) =>
        All.FirstOrDefault(fuel =>
            new[] { fuel.Name, fuel.Resource, fuel.FormerResource }.Contains(
                name.Trim(),
                StringComparer.OrdinalIgnoreCase
            )
        );

    /// <summary>What to say of a name that is none.</summary>
    public static string Complaint(string name) =>
        $"\"{Spelling.Shorten(name)}\" is not a fuel. Use one of: {Spelling.Listed(All.Select(fuel => fuel.Name))}";

    public string ResourceIn(Version? version) =>
        version is not null && version < Renaming ? FormerResource ?? Resource : Resource;
}
