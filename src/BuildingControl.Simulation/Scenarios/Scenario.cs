using BuildingControl.Core.Signals;
using BuildingControl.Formats.Dates;
using BuildingControl.Formats.Weather;
using BuildingControl.Simulation.House;

namespace BuildingControl.Simulation.Scenarios;

internal enum ForecastSource
{
    Learned,
    Perfect,
}

/// <summary>Where a signal comes from or goes: by name, by position from 1, or a constant. The zone's value is scale × the simulator's + offset.</summary>
internal sealed record Connection(
    int Line,
    string? Name = null,
    int? Position = null,
    double? Constant = null,
    double Scale = 1,
    double Offset = 0
);

/// <summary>What a run does to the zone temperature before the controller sees it.</summary>
internal sealed record SensorNoise(double DeviationK, double ResolutionK, double LostShare, int Seed);

/// <summary>A zone as a scenario describes it.</summary>
/// <param name="Line">Where its table starts.</param>
/// <param name="Message">Its settings, with its name as the display name.</param>
/// <param name="SettingLines">The line of each setting, by field path.</param>
/// <param name="Sensors">Its measured signals.</param>
/// <param name="Actuators">Its flow and, if it can set one, its inlet temperature.</param>
/// <param name="StartModelPath">A model file to start from.</param>
internal sealed record ScenarioZone(
    int Line,
    V1.Zone Message,
    Dictionary<string, int> SettingLines,
    Dictionary<Signal, Connection> Sensors,
    Dictionary<Signal, Connection> Actuators,
    string? StartModelPath
)
{
    public static ScenarioZone Named(string name) => new(0, new() { DisplayName = name }, [], [], [], null);
}

/// <summary>A scenario file's content. Its paths lead to files that exist.</summary>
internal sealed record Scenario
{
    public const int FormatVersion = 1;
    public const string BuiltInName = "built-in";

    public string Path { get; init; } = BuiltInName;

    /// <summary>The line of <c>[building]</c>, or 0 for the built-in house.</summary>
    public int BuildingLine { get; init; }

    /// <summary>Whether <c>[building]</c> names a file that is missing, so that what depends on it cannot be checked.</summary>
    public bool LacksFile { get; init; }

    public string? ModelPath { get; init; }

    public string? VariablesPath { get; init; }

    /// <summary>For a client with no IDF: the day on which its clock reads zero.</summary>
    public DateOnly? StartDate { get; init; }

    public int? StepSeconds { get; init; }

    /// <summary>Inputs that no zone drives.</summary>
    public IReadOnlyList<(Connection Input, double Value)> ConstantInputs { get; init; } = [];

    public string? WeatherPath { get; init; }

    public int WeatherSeed { get; init; } = GeneratedWeather.DefaultSeed;

    public string? PricesPath { get; init; }

    public MonthDay? From { get; init; }

    public MonthDay? To { get; init; }

    public ForecastSource? Forecast { get; init; }

    public HouseOptions House { get; init; } = new();

    public SensorNoise? Noise { get; init; }

    public IReadOnlyList<ScenarioZone> Zones { get; init; } = [ScenarioZone.Named(BuiltInHouse.Storeys[0])];

    public bool IsBuiltIn => BuildingLine == 0;
}
