namespace BuildingControl.Simulation.Scenarios;

/// <summary>A test case on a BOPTEST server, as a scenario's building.</summary>
/// <param name="Server">Its address, ending in a slash.</param>
/// <param name="TestCase">The name under which it is selected.</param>
/// <param name="WarmUpDays">The days that the server runs before the first, under its own baseline.</param>
/// <param name="ElectricityPrice">The server's price scenario, by which it finds the cost.</param>
internal sealed record BoptestOptions(Uri Server, string TestCase, int WarmUpDays, string ElectricityPrice)
{
    private const string ServerKey = "boptest";
    private const string PriceKey = "electricity_price";
    private const int UsualWarmUpDays = 7;

    private static readonly string[] PriceScenarios = ["constant", "dynamic", "highly_dynamic"];

    /// <summary>Null if the building is none.</summary>
    public static BoptestOptions? Read(TomlSection building)
    {
        if (building.Text(ServerKey) is not { } address)
            return null;

        var isWeb =
            Uri.TryCreate(address.TrimEnd('/') + "/", UriKind.Absolute, out var server)
            && server.Scheme is "http" or "https";
        if (!isWeb)
            building.Refuse(ServerKey, "an HTTP address, such as \"http://localhost:8000\"");

        var testCase = building.Text("test_case");
        if (string.IsNullOrEmpty(testCase))
            building.Refuse("test_case", "the name of one of the server's, such as \"bestest_hydronic\"");

        var price = building.Text(PriceKey) ?? PriceScenarios[0];
        if (!PriceScenarios.Contains(price))
            building.Refuse(PriceKey, string.Join(" or ", PriceScenarios.Select(TomlNode.Quote)));

        var warmUpDays = building.Whole("warm_up_days", min: 0, BenchmarkTables.MaxEpisodeDays) ?? UsualWarmUpDays;
        return new BoptestOptions(server!, testCase ?? "", warmUpDays, price);
    }
}
