namespace BuildingControl.Simulation.Loading;

/// <summary>Reads a scenario whose building is a test case on a BOPTEST server. It does not call that server.</summary>
internal sealed class BoptestReader(Scenario scenario, RunInputs inputs) : PlantReader(scenario, inputs)
{
    private const int UsualStepSeconds = 300;

    /// <summary>BOPTEST's test cases keep the weekdays of this year.</summary>
    private static readonly DateOnly UsualNewYear = new(2019, month: 1, day: 1);

    private DateOnly NewYear => Scenario.StartDate ?? UsualNewYear;

    public override Wiring ReadWiring()
    {
        var sensors = Scenario
            .Zones.SelectMany(zone => zone.Sensors.Values.Append(zone.OtherHeat))
            .OfType<Connection>()
            .ToList();
        var actuators = Scenario
            .Zones.SelectMany(zone => zone.Actuators.Values)
            .Concat(Scenario.ConstantInputs.Select(constant => constant.Input))
            .ToList();
        foreach (
            var connection in sensors
                .Concat(actuators)
                .Where(each => each.Position is not null || each.Unit is not null)
        )
        {
            Problems.Add(
                Scenario.Path,
                connection.Line,
                "a BOPTEST point needs its name, and a scale or an offset in the place of a unit."
            );
        }
        foreach (
            var actuator in actuators.Where(each =>
                each.Name?.EndsWith(BoptestStepper.ValueSuffix, StringComparison.Ordinal) == false
            )
        )
        {
            Problems.Add(Scenario.Path, actuator.Line, "name an input that ends in _u. It is activated for you.");
        }

        return Wiring.Resolve(
            Scenario,
            new SignalNames(NamesOf(sensors), NamesOf(actuators)),
            undriven: null,
            Problems
        );
    }

    public override RunCalendar ReadCalendar(WeatherYear? weather)
    {
        var stepSeconds = Scenario.StepSeconds ?? UsualStepSeconds;
        if (TimeSpan.SecondsPerHour % stepSeconds != 0)
            RefuseBuilding("step_seconds must be a whole part of an hour, such as 60, 300 or 900.");

        var year = new RunPeriod(NewYear, NewYear.AddYears(1).AddDays(-1)) { IsDated = true };
        return CalendarOf(Narrowed([year], weather), stepSeconds, weather);
    }

    public override IPlant ReadPlant(RunCalendar calendar, WeatherYear? weather, IReadOnlyList<ZoneSetup> zones)
    {
        RefuseEnergyPlusFlags("this scenario's building is on a BOPTEST server. Leave the flag out.");
        if ((Scenario.ModelPath ?? Scenario.VariablesPath) is not null || Scenario.ControlSwitch is not null)
            RefuseBuilding("a BOPTEST server has the model. Remove model, variables and control_switch.");
        if ((Inputs.Options.WeatherPath ?? Scenario.WeatherPath) is not null)
            RefuseBuilding("a BOPTEST test case brings its own weather. Leave that out.");
        if (Inputs.Options.IsExternal)
            RefuseBuilding("a BOPTEST server does not connect to a bridge. Run it with `buildingcontrol simulate`.");

        var startDay = calendar.Periods[0].First.DayNumber - NewYear.DayNumber;
        if (startDay < 0)
            RefuseBuilding("the run begins before the test case's year. Choose a later from, or fewer unscored days.");
        return new BoptestPlant(Scenario.Boptest!, StartSeconds: startDay * TimeSpan.SecondsPerDay);
    }

    private static List<string> NamesOf(List<Connection> connections) =>
        [.. connections.Select(connection => connection.Name).OfType<string>().Distinct()];
}
