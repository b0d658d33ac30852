using BuildingControl.Core.Signals;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Loading;

/// <summary>Tells of zones whose energy the results will not show as the user would expect.</summary>
internal static class MeterCheck
{
    public static void Run(IEnumerable<ZoneSetup> zones, RunInputs inputs)
    {
        foreach (var zone in zones)
        {
            if (!zone.MeasuresHeat)
            {
                inputs.Problems.Notes.Add(
                    $"Zone \"{zone.Name}\" measures no heat, so its results count none. "
                        + "Add heat_w, or the inlet's and the outlet's temperature, under [zone.sensors]."
                );
            }

            if (zone.Senses(Signal.Electricity) && zone.Settings.HeatPump is null)
            {
                inputs.Warnings.Add(
                    $"Zone \"{zone.Name}\" has no heat pump, so electricity_w has no effect, "
                        + "and its heat counts as bought. Add heat_pump = true."
                );
            }
        }
    }
}
