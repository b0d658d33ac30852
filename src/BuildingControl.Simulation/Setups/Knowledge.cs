using BuildingControl.V1;

namespace BuildingControl.Simulation.Setups;

/// <summary>What a zone's controller may know of the future, whoever has written it.</summary>
internal sealed record Knowledge(
    Foresight Weather,
    Foresight Prices,
    Foresight Occupancy,
    Foresight Gains,
    Foresight Comfort,
    int Hours
)
{
    /// <summary>A real plant has published prices and its own schedule.</summary>
    public static Knowledge Usual { get; } =
        new(
            Weather: Foresight.Absent,
            Prices: Foresight.Perfect,
            Occupancy: Foresight.Absent,
            Gains: Foresight.Absent,
            Comfort: Foresight.Perfect,
            Hours: TimeSpan.HoursPerDay
        );

    public bool IsNoisy => Kinds.Any(kind => kind.Foresight == Foresight.Noisy);

    /// <summary>Each kind of forecast, by its key in a scenario.</summary>
    public IEnumerable<(string Name, Foresight Foresight)> Kinds =>
        [("weather", Weather), ("prices", Prices), ("occupancy", Occupancy), ("gains", Gains), ("comfort", Comfort)];

    /// <summary>The same, with whatever is stated in its place.</summary>
    public Knowledge With(Forecasts? stated)
    {
        if (stated is null)
            return this;

        return new Knowledge(
            Or(stated.Weather, Weather),
            Or(stated.Prices, Prices),
            Or(stated.Occupancy, Occupancy),
            Or(stated.Gains, Gains),
            Or(stated.Comfort, Comfort),
            stated.HasHours ? stated.Hours : Hours
        );
    }

    /// <summary>The same, with the weather, the people and the gains all known or all left to be learned.</summary>
    public Knowledge With(ForecastSource? source)
    {
        if (source is null)
            return this;

        var foresight = source == ForecastSource.Perfect ? Foresight.Perfect : Foresight.Absent;
        return this with { Weather = foresight, Occupancy = foresight, Gains = foresight };
    }

    /// <summary>Whether it takes a run ahead to tell. A weather file needs none.</summary>
    public bool NeedsPreview(IPlant plant) =>
        Occupancy != Foresight.Absent
        || Gains != Foresight.Absent
        || (Weather != Foresight.Absent && !plant.TakesWeather);

    public Forecasts ToMessage() =>
        new()
        {
            Weather = Weather,
            Prices = Prices,
            Occupancy = Occupancy,
            Gains = Gains,
            Comfort = Comfort,
            Hours = Hours,
        };

    private static Foresight Or(Foresight stated, Foresight usual) => stated == Foresight.Unspecified ? usual : stated;
}
