using BuildingControl.Formats.TimeSeries;

namespace BuildingControl.Simulation.Scenarios;

internal enum ForecastSource
{
    Learned,
    Perfect,
}

/// <summary>What a run does to the zone temperature before the controller sees it.</summary>
internal sealed record SensorNoise(double DeviationK, double ResolutionK, double LostShare, int Seed);

/// <summary>A scenario file's content. Its paths lead to files that exist.</summary>
internal sealed record Scenario
{
    public const int FormatVersion = 1;
    public const string BuiltInName = "built-in";

    /// <summary>The file that the built-in house would have.</summary>
    public static readonly string BuiltInText = $"version = {FormatVersion}";

    public string Path { get; init; } = BuiltInName;

    /// <summary>The line of <c>[building]</c>, or 0 for the built-in house.</summary>
    public int BuildingLine { get; init; }

    /// <summary>Whether <c>[building]</c> names a missing file, so that what depends on it cannot be checked.</summary>
    public bool LacksFile { get; init; }

    public string? ModelPath { get; init; }

    public string? VariablesPath { get; init; }

    /// <summary>Null unless the model is an FMU.</summary>
    public FmuOptions? Fmu { get; init; }

    /// <summary>Null unless the building is on a BOPTEST server.</summary>
    public BoptestOptions? Boptest { get; init; }

    /// <summary>For an FMU, or a client with no model: the day on which its clock reads zero.</summary>
    public DateOnly? StartDate { get; init; }

    public int? StepSeconds { get; init; }

    /// <summary>Inputs that no zone drives.</summary>
    public IReadOnlyList<(Connection Input, double Value)> ConstantInputs { get; init; } = [];

    /// <summary>The input that is 1 under a controller, and 0 while the building keeps its own control.</summary>
    public Connection? ControlSwitch { get; init; }

    /// <summary>What EnergyPlus's meters are to count as bought. Without any, that is reckoned from the heat.</summary>
    public IReadOnlyList<EndUse> Metered { get; init; } = [];

    /// <summary>The loops of an EnergyPlus model that get a bypass under a controller.</summary>
    public IReadOnlyList<string> BypassedLoops { get; init; } = [];

    public string? WeatherPath { get; init; }

    public int WeatherSeed { get; init; } = GeneratedWeather.DefaultSeed;

    public string? PricesPath { get; init; }

    public LogOptions PriceReading { get; init; } = new();

    /// <summary>The fuel that the file of prices is for.</summary>
    public Fuel? PriceFuel { get; init; }

    public IReadOnlyList<FuelPrice> FuelPrices { get; init; } = [];

    public MonthDay? From { get; init; }

    public MonthDay? To { get; init; }

    public ForecastSource? Forecast { get; init; }

    /// <summary>What <c>[forecasts]</c> states, or null without that table.</summary>
    public V1.Forecasts? Forecasts { get; init; }

    public V1.Episode Episode { get; init; } = new();

    /// <summary>The line of <c>[episode]</c>, or 0.</summary>
    public int EpisodeLine { get; init; }

    /// <summary>That of the forecasts' errors and of a drawn start.</summary>
    public int Seed { get; init; } = 1;

    public IReadOnlyList<OutsideController> Controllers { get; init; } = [];

    public double? FloorAreaM2 { get; init; }

    public IReadOnlyDictionary<Fuel, double> EmissionsKgPerKwh { get; init; } = new Dictionary<Fuel, double>();

    public HouseOptions House { get; init; } = new();

    public SensorNoise? Noise { get; init; }

    public IReadOnlyList<ScenarioZone> Zones { get; init; } = [ScenarioZone.Named(BuiltInHouse.Storeys[Storey.Living])];

    public IReadOnlyList<ScenarioCircuit> Circuits { get; init; } = [];

    public bool IsBuiltIn => BuildingLine == 0;
}
