using BuildingControl.Core.Decisions;
using BuildingControl.Core.Zones;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Benchmarks;

/// <summary>
/// Plants with real limits: a week in shadow mode, and then a fortnight under <c>mpc</c> or as before.
/// </summary>
internal static class PlantBenchmark
{
    public const int UsualPlants = 200;

    private const int ShadowDays = 7;
    private const int ControlDays = 14;

    /// <summary>These hold a plant to its commands. No plant here has a fault, so each of them is false.</summary>
    private const MeasurementWarnings FalseAlarms =
        MeasurementWarnings.NoHeat
        | MeasurementWarnings.InletIgnored
        | MeasurementWarnings.ValveStuckOpen
        | MeasurementWarnings.StuckSensor;

    public static void Run(Seeds seeds)
    {
        var plants = seeds.Run(seed => Compare(PlantDesign.Draw(seed)));
        foreach (var plant in plants.Where(plant => plant.Alarms != 0 || plant.IsColder || plant.IsOverBudget))
        {
            Console.WriteLine(
                $"Seed {plant.Design.Seed}: {plant.Design.Describe()}. Saving {plant.Saving:0.0 %}, cold "
                    + $"{plant.Mpc.ColdKelvinHours:0.0} for {plant.Own.ColdKelvinHours:0.0} K·h, "
                    + $"{plant.Changes} changes, {plant.Moves} moves, alarms {plant.Alarms}."
            );
        }

        Percentiles.PrintHead();
        foreach (var kind in plants.GroupBy(plant => $"{plant.Design.Fitting}").Concat(plants.GroupBy(SourceOf)))
        {
            Percentiles.PrintRow(
                $"Cost saved, %: {kind.Key}, {kind.Count()}",
                kind.Select(plant => 100 * plant.Saving)
            );
        }
        Percentiles.PrintRow("Cold under mpc, K·h a room", plants.Select(plant => plant.Mpc.ColdKelvinHours));
        Percentiles.PrintRow("Cold as before", plants.Select(plant => plant.Own.ColdKelvinHours));
        Console.WriteLine(
            $"Of {plants.Length} plants, {plants.Count(plant => plant.IsColder)} are colder, "
                + $"{plants.Count(plant => plant.IsOverBudget)} pass a budget on some day, "
                + $"and {plants.Count(plant => (plant.Alarms & FalseAlarms) != 0)} raise a false alarm."
        );
    }

    private static string SourceOf(Plant plant) => plant.Design.HeatPump is null ? "boiler" : plant.Design.Actuator;

    private static Plant Compare(PlantDesign design)
    {
        var mpc = Shadowed().TakeOver().Run(ControlDays);
        var own = Shadowed().ClearFigures().Run(ControlDays);
        var moves = Enumerable
            .Range(0, design.Rooms.Count)
            .Max(room => mpc.MostChangesInADay(room, answer => answer.TargetTemperatureC ?? answer.WaterFlowKgPerS));
        var changes = mpc.MostChangesInADay(room: 0, PlantTrial.SettingOf);
        var isOverBudget = changes > mpc.Circuit.Zones[0].Settings.InletChangeLimit || moves > design.ValveMovesPerDay;
        var alarms = mpc.Warnings & Explanations.AnyAlarm & ~(own.Warnings & ~FalseAlarms);
        return new Plant(design, mpc.Figures, own.Figures, changes, moves, isOverBudget, alarms);

        PlantTrial Shadowed() => new PlantTrial(design, ShadowDays + ControlDays, shadow: true).Run(ShadowDays);
    }

    private sealed record Plant(
        PlantDesign Design,
        PlantFigures Mpc,
        PlantFigures Own,
        int Changes,
        int Moves,
        bool IsOverBudget,
        MeasurementWarnings Alarms
    )
    {
        private const double ColderKelvinHoursPerDay = 0.75;

        public double Saving => EstimatedSaving.Share(Mpc.Cost, Own.Cost);

        public bool IsColder => Mpc.ColdKelvinHours > Own.ColdKelvinHours + (ColderKelvinHoursPerDay * ControlDays);
    }
}
