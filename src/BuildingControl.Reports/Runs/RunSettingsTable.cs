using BuildingControl.Api.Messages;
using BuildingControl.Simulation.Plants;
using BuildingControl.Simulation.Scenarios;
using BuildingControl.Simulation.Setups;
using Google.Protobuf;

namespace BuildingControl.Reports.Runs;

/// <summary>The settings that a report's runs had, as rows of a name and a value.</summary>
internal static class RunSettingsTable
{
    private static readonly JsonFormatter Formatter = new(
        JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true)
    );

    public static IEnumerable<string[]> Rows(IReadOnlyList<RunResult> runs)
    {
        var setup = runs[0].Setup;
        yield return ["Simulator", setup.Options.IsExternal ? ClientPlant.StartedElsewhere : setup.Plant.Description];
        yield return ["Weather", DescribeWeather(setup)];
        yield return ["Days", DescribeDays(setup.Calendar)];
        if (setup.Scenario.Episode.CalculateSize() > 0)
        {
            yield return
            [
                "Episode",
                $"scored from {setup.ScoredFrom:yyyy-MM-dd}; {Formatter.Format(setup.Scenario.Episode)}",
            ];
        }
        if (setup.Scenario.Episode.DrawnStart || setup.Zones.Any(zone => zone.Knowledge.IsNoisy))
            yield return ["Seed", $"{setup.Scenario.Seed}"];

        foreach (var price in setup.Billing.FuelPrices)
        {
            yield return
            [
                $"Price of {price.Fuel.Name}",
                $"{price.PerKwh:G6} a kWh, {Spending.CostUnit(price.Currency)}",
            ];
        }

        if (setup.Scenario.Noise is { } noise)
        {
            var sensor =
                $"noise of {noise.DeviationK} K, rounded to {noise.ResolutionK} K, "
                + $"{noise.LostShare:0.#%} lost, seed {noise.Seed}";
            yield return ["Sensor", sensor];
        }

        foreach (var circuit in setup.Circuits)
        {
            var zones = string.Join(", ", circuit.Zones.Select(zone => setup.Zones[zone].Name));
            yield return ["Circuit", $"{zones}; {Formatter.Format(circuit.Message)}"];
        }

        foreach (var zone in runs.SelectMany(run => run.Setup.Zones))
            yield return [$"{zone.Name}, {zone.Settings.Controller}", DescribeZone(zone)];
    }

    private static string DescribeWeather(RunSetup setup)
    {
        if (!setup.Plant.TakesWeather)
            return "the model's own";

        var site = setup.Weather.Site.Name;
        var isGenerated = setup.Options.WeatherPath is null && setup.Scenario.WeatherPath is null;
        return isGenerated ? $"{site}, seed {setup.Scenario.WeatherSeed}" : site;
    }

    private static string DescribeDays(RunCalendar calendar)
    {
        var periods = calendar.Periods.Select(period =>
            calendar.IsOpenEnded ? $"from {period.First:O}" : $"{period.First:O} to {period.Last:O}"
        );
        return string.Join("; ", periods);
    }

    private static string DescribeZone(ZoneSetup zone)
    {
        var kinds = zone.Knowledge.Kinds.Select(kind => $"{kind.Name} {kind.Foresight}".ToLowerInvariant());
        var settings = Formatter.Format(zone.Message.WithDefaults());
        return $"{DescribeStart(zone)}; forecasts for {zone.Knowledge.Hours} h: {string.Join(", ", kinds)}; {settings}";
    }

    private static string DescribeStart(ZoneSetup zone)
    {
        if (zone.TrainsFirst)
            return "trained on a presence run";
        return zone.StartModel is null ? "cold start" : "from a model file";
    }
}
