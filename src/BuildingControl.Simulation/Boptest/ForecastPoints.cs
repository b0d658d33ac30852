using BuildingControl.V1;
using Google.Protobuf.Collections;

namespace BuildingControl.Simulation.Boptest;

/// <summary>A series of a forecast, with its value in our units for each of the simulator's coming steps.</summary>
internal sealed record ForecastPoint(string Name, string Unit, string Description, Func<int, double> At)
    : Point(Name, Unit, Description);

/// <summary>What may be known ahead, under BOPTEST's names.</summary>
internal static class ForecastPoints
{
    private const string PriceUnit = "($/Euro)/kWh";

    private static readonly (string Name, string Scenario)[] ElectricityPrices =
    [
        ("Constant", EnergySource.Constant),
        ("Dynamic", EnergySource.Dynamic),
        ("HighlyDynamic", EnergySource.HighlyDynamic),
    ];

    public static Dictionary<string, ForecastPoint> Of(
        Exchange now,
        Points points,
        List<EnergySource> sources,
        int steps
    )
    {
        var zones = now.Zones.Select(zone => zone.ForecastOf(steps)).ToList();
        ForecastPoint?[] all =
        [
            Of("TDryBul", "K", "Dry bulb temperature at ground level", zones[0].OutdoorTemperatureC),
            Of("HGloHor", "W/m2", "Horizontal global radiation", zones[0].GlobalIrradianceWPerM2),
            .. sources.SelectMany(source => OfSource(source, now, zones.MaxBy(zone => zone.PricePerKwh.Count)!)),
            .. zones.SelectMany(
                (zone, i) => OfZone(zone, points.ZoneIds[i], now.Zones[i].ComfortAhead.UpperC, now.Run.Setup.Zones[i])
            ),
        ];
        return all.OfType<ForecastPoint>().ToDictionary(point => point.Name);
    }

    private static ForecastPoint? Of(string name, string unit, string description, RepeatedField<double> values) =>
        values.Count == 0 ? null : new ForecastPoint(name, unit, description, step => values[step]);

    private static IEnumerable<ForecastPoint?> OfSource(EnergySource source, Exchange now, ZoneForecast priced)
    {
        var setup = now.Run.Setup;
        foreach (var (suffix, scenario) in source.IsElectric ? ElectricityPrices : [("", EnergySource.Constant)])
        {
            if (now.Run.Zones[0].Knowledge.Prices == Foresight.Absent)
                break;

            var name = $"Price{source.Name}{suffix}";
            yield return source.TakesTariff(setup, scenario)
                ? Of(name, PriceUnit, "The price of a kWh", priced.PricePerKwh)
                : new ForecastPoint(name, PriceUnit, "The price of a kWh", step =>
                    source.PricePerKwh(setup, scenario, now.Local.AddSeconds((step + 0.5) * setup.Calendar.StepSeconds))
                );
        }

        yield return new($"Emissions{source.Name}", "kgCO2/kWh", "The emissions of a kWh", _ => source.KgPerKwh(setup));
    }

    private static IEnumerable<ForecastPoint?> OfZone(ZoneForecast zone, string id, double upperC, ZoneSetup setup)
    {
        yield return Of($"Occupancy[{id}]", "number of people", "Number of occupants", zone.Occupancy);
        yield return Of($"InternalGainsCon[{id}]", "W", "All internal gains", zone.InternalGainW);
        yield return Of($"LowerSetp[{id}]", "K", "Lower bound of thermal comfort", zone.LowerC);

        var uppersC = zone.LowerC.Select(lowerC =>
            Scorer.UpperC(isOccupied: lowerC > setup.Settings.FrostLimitC, upperC)
        );
        yield return Of($"UpperSetp[{id}]", "K", "Upper bound of thermal comfort", [.. uppersC]);
    }
}
