using BuildingControl.Core.Control.Actuation;
using BuildingControl.Core.Control.Safety;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Core.Tests.Control.Actuation;

public class WearTests
{
    private const int DaySteps = 288;

    private static readonly HouseDesign House = HouseDesign.Draw(seed: 1) with
    {
        Emitter = EmitterKind.Radiator,
        DesignInletC = 50,
        Source = SourceKind.Follows,
        WaterSensors = WaterSensors.All,
        Use = Use.NightSetback,
        Valve = ValveKind.Modulating,
        AirsDaily = false,
        Start = new DateTimeOffset(2027, 1, 4, 0, 0, 0, TimeSpan.Zero),
        StepSeconds = 300,
        NamesEmitter = true,
    };

    [Fact]
    public void The_chosen_setting_is_that_of_the_best_of_all_schedules()
    {
        var tuning = new WearTuning();
        var scale = SettingScale.Down(most: 36, least: 30, step: 2);
        var dice = new Dice(seed: 5);
        for (var round = 0; round < 200; round++)
        {
            double[] wanted =
            [
                .. Enumerable.Range(0, 5).Select(_ => dice.Chance(0.2) ? double.NaN : dice.Between(29, 37)),
            ];
            var present = (int)dice.Between(0, scale.Count);
            var price = dice.Scale(0.1, 50);

            var chosen = SettingPlanner.Choose(scale, wanted, present, price, tuning);

            var costs = Enumerable.Range(0, scale.Count).Select(first => Least(cell: 0, present, first)).ToList();
            Assert.Equal(costs.Min(), costs[chosen], 1e-9);

            double Least(int cell, int before, int index)
            {
                var cost = (index == before ? 0 : price) + SettingPlanner.Miss(scale[index], wanted[cell], tuning);
                var isLast = cell == wanted.Length - 1;
                return cost + (isLast ? 0 : Enumerable.Range(0, scale.Count).Min(next => Least(cell + 1, index, next)));
            }
        }
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("steady")]
    [InlineData("thermostat")]
    public void A_heat_pump_gets_no_more_changes_than_its_flash_survives_for_15_years(string controller)
    {
        var house = House.OnHeatPump();

        var trial = Run(house, house.Settings(controller));

        Assert.InRange(MostInADay(trial, answer => answer.InletTemperatureC) * 15 * 365.25, 1, 100_000);
    }

    [Fact]
    public void A_budget_holds_in_any_day_and_costs_little_comfort()
    {
        var free = Run(House, House.Settings("mpc"));
        var settings = House.Settings("mpc") with
        {
            InletChangesPerDay = 10,
            InletResolutionK = 2,
            ValveMovesPerDay = 30,
        };

        var spared = Run(House, settings);

        Assert.InRange(MostInADay(free, answer => answer.InletTemperatureC), 30, DaySteps);
        Assert.InRange(MostInADay(spared, answer => answer.InletTemperatureC), 1, 10);

        // While the model learns, a thermostat swings the room out of its band, and no budget holds against that.
        Assert.InRange(MostInADay(spared, answer => answer.WaterFlowKgPerS, fromDay: 2), 1, 30);
        Assert.All(spared.Steps!, step => Assert.Equal(0, step.Decision.InletTemperatureC % 2));
        Assert.InRange(spared.ColdKelvinHours, 0, free.ColdKelvinHours + 3);
        Assert.InRange(spared.HeatKwh, 0, 1.03 * free.HeatKwh);
    }

    [Fact]
    public void Frost_and_a_person_overrule_a_budget_that_is_used_up()
    {
        var settings = new ZoneSettings
        {
            Emitter = EmitterKind.Radiator,
            InletChangesPerDay = 2,
            ValveMovesPerDay = 2,
        };
        var zone = new ZoneController(settings);
        var time = House.Start;
        foreach (var (flowKgPerS, inletC) in ((double, double)[])[(0.05, 33), (0, 35), (0.05, 37), (0, 31)])
        {
            zone.Override = new ManualOverride(flowKgPerS, inletC, long.MaxValue);
            var answer = Step(zoneC: 12);
            Assert.Equal((flowKgPerS, inletC), (answer.WaterFlowKgPerS, answer.InletTemperatureC));
        }

        zone.Override = null;
        Assert.Equal(0, zone.InletChangesLeft);
        Step(zoneC: 10.5);
        var freezing = Step(zoneC: 9);

        Assert.Equal(settings.MaxWaterFlowKgPerS, freezing.WaterFlowKgPerS);
        Assert.InRange(freezing.InletTemperatureC, 60 - CommandLimiter.LeastInletMoveK, 60);

        Decision Step(double zoneC)
        {
            time = time.AddMinutes(5);
            return zone.Step(time, new() { ZoneTemperatureC = zoneC, OutdoorTemperatureC = -8 });
        }
    }

    [Fact]
    public void An_offset_never_takes_the_water_past_the_hottest_inlet()
    {
        var settings = new ZoneSettings
        {
            Emitter = EmitterKind.Floor,
            Actuator = "curve-offset",
            SourceCurve =
            [
                new() { OutdoorTemperatureC = -10, InletTemperatureC = 47 },
                new() { OutdoorTemperatureC = 20, InletTemperatureC = 26 },
            ],
        };
        var zone = new ZoneController(settings);

        for (var step = 0; step < 100; step++)
        {
            var outdoorC = 5 - (0.15 * step);
            var answer = zone.Step(
                House.Start.AddMinutes(5 * step),
                new() { ZoneTemperatureC = 8 + (step % 2 * 0.1), OutdoorTemperatureC = outdoorC }
            );

            var givenC = 26 + (0.7 * (20 - outdoorC)) + answer.CurveOffsetK!.Value;
            Assert.Equal(givenC, answer.InletTemperatureC, 1e-9);
            Assert.InRange(givenC, 41, 45 + 1e-9);
        }
    }

    [Theory]
    [InlineData("curve-offset", 0, "source_curve")]
    [InlineData("sg-ready", 1, "source_curve inlet_resolution_k")]
    [InlineData("relay", 0, "actuator")]
    [InlineData("valve-and-inlet", 0.01, "inlet_resolution_k")]
    public void Settings_that_do_not_fit_the_actuator_are_named(string actuator, double resolutionK, string fields)
    {
        var settings = new ZoneSettings { Actuator = actuator, InletResolutionK = resolutionK };

        Assert.Equal(fields.Split(' '), Catalogue.Registry.FindViolations(settings).Select(found => found.Field));
    }

    private static Trial Run(HouseDesign house, ZoneSettings settings) =>
        new Trial(house, settings) { Steps = [] }.Run(days: 7);

    private static int MostInADay(Trial trial, Func<Decision, double> part, int fromDay = 0)
    {
        var values = trial.Steps![(fromDay * DaySteps)..].ConvertAll(step => part(step.Decision));
        var changes = Enumerable.Range(1, values.Count - 1).Where(k => values[k] != values[k - 1]).ToList();
        return changes.Max(first => changes.Count(k => k >= first && k < first + DaySteps));
    }
}
