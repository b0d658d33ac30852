using BuildingControl.Formats.TimeSeries;

namespace BuildingControl.Simulation.Setups;

/// <summary>What a command asks for. Whatever is set here takes the place of the scenario's own choice.</summary>
internal sealed record RunOptions
{
    public string? ScenarioPath { get; init; }

    /// <summary>Settings that a study lays over the scenario's.</summary>
    public ScenarioChanges? Changes { get; init; }

    public string? WeatherPath { get; init; }

    /// <summary>Takes the generated year, even if the scenario names a file.</summary>
    public bool GeneratesWeather { get; init; }

    /// <summary>That of the generated year, the sensor's noise, the forecasts' errors and a drawn start.</summary>
    public int? Seed { get; init; }

    public string? EnergyPlusPath { get; init; }

    /// <summary>Used if the scenario turns out to need EnergyPlus and no other is named.</summary>
    public string? DefaultEnergyPlusPath { get; init; }

    /// <summary>The version of EnergyPlus to look for, and to give the shipped house the form of.</summary>
    public Version? EnergyPlusVersion { get; init; }

    public string? PricesPath { get; init; }

    public LogOptions PriceReading { get; init; } = new();

    public Fuel? PriceFuel { get; init; }

    public IReadOnlyList<FuelPrice> FuelPrices { get; init; } = [];

    public MonthDay? From { get; init; }

    public MonthDay? To { get; init; }

    public string? Controller { get; init; }

    /// <summary>Another of the paper's models, for the zones that run <c>mpc-nrm</c>.</summary>
    public string? Model { get; init; }

    public string? StartModelPath { get; init; }

    public ForecastSource? Forecast { get; init; }

    public V1.Forecasts? Forecasts { get; init; }

    public V1.Episode? Episode { get; init; }

    /// <summary>Whether the client has episodes of its own, so that the scenario's does not count.</summary>
    public bool IgnoresEpisode { get; init; }

    /// <summary>Whether a client steers the run, and may ask for any forecast that it allows.</summary>
    public bool IsSteered { get; init; }

    public bool ColdStart { get; init; }

    /// <summary>Makes the paper's MPC plan once an hour, as the paper does.</summary>
    public bool PlanHourly { get; init; }

    /// <summary>
    /// Gives the zones the paper's heating curve, and no test of their emitter, unless they say otherwise.
    /// </summary>
    public bool FollowsPaper { get; init; }

    public bool HeatPump { get; init; }

    /// <summary>Whether somebody else starts the simulator. There is then no <c>presence</c> run before.</summary>
    public bool IsExternal { get; init; }

    /// <summary>Copies of these options share it.</summary>
    public InputCache Cache { get; } = new();
}
