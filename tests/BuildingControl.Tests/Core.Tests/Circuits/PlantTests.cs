using BuildingControl.Core.Circuits;
using BuildingControl.Core.Decisions;
using BuildingControl.Core.Savings;
using BuildingControl.Core.Zones;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Core.Tests.Circuits;

public class PlantTests
{
    private const int ShadowDays = 4;
    private const int ControlDays = 4;

    private static readonly PlantDesign Drawn = PlantDesign.Draw(seed: 1);

    private static readonly HouseDesign Room = Drawn.Rooms[0] with
    {
        Emitter = EmitterKind.Radiator,
        Start = new DateTimeOffset(2027, 1, 4, 0, 0, 0, TimeSpan.Zero),
        WinterC = 0,
        LossWPerK = 120,
        PeakSunW = 1000,
        DesignInletC = 44,
        DesignCoolingK = 8,
        Use = Use.Always,
        AirsDaily = false,
        ResolutionK = 0.1,
        ReportOnChangeK = 0,
        SetpointC = 21,
    };

    /// <summary>The second of its three rooms has the smallest radiator.</summary>
    private static readonly PlantDesign Watched = Drawn with
    {
        Rooms = [Room, Room with { DesignInletC = 48 }, Room with { DesignInletC = 42 }],
        Fitting = RoomFitting.OwnThermostats,
        HeatPump = null,
        Actuator = "valve-and-inlet",
        InletChangesPerDay = null,
        ValveMovesPerDay = null,
        HasTank = false,
        TellsState = true,
        HasMeter = true,
    };

    private static readonly PlantDesign OnPump = Watched with
    {
        HeatPump = Room.OnHeatPump().HeatPump! with { IsBlockedDaily = false, StatesDataSheet = true },
        Fitting = RoomFitting.Valves,
        HasTank = true,
    };

    [Fact]
    public void Watched_rooms_keep_their_band_on_less_heat_and_the_smallest_radiator_sets_the_water()
    {
        var own = Shadowed(Watched).ClearFigures().Run(ControlDays);
        var mpc = Shadowed(Watched).TakeOver();
        List<int?> leaders = [];
        for (var hour = 0; hour < 24 * ControlDays; hour++)
            leaders.Add(mpc.Run(days: 1.0 / 24).Circuit.LeadingZone);

        Assert.InRange(mpc.Figures.HeatKwh, 0, 0.97 * own.Figures.HeatKwh);
        Assert.InRange(mpc.Figures.ColdKelvinHours, 0, 1);
        Assert.Equal(1, leaders.OfType<int>().CountBy(zone => zone).MaxBy(zone => zone.Value).Key);
        Assert.Equal(MeasurementWarnings.None, mpc.Warnings);
        Assert.All(mpc.Past, steps =>
            Assert.Single(steps.DistinctBy(step => step.Answer.WaterFlowKgPerS > 0 || step.Answer.Shadow))
        );
    }

    [Theory]
    [InlineData(RoomFitting.OwnThermostats)]
    [InlineData(RoomFitting.Valves)]
    public void The_rooms_shares_add_up_to_the_circuits_meters(RoomFitting fitting)
    {
        var trial = new PlantTrial(Watched with { Fitting = fitting }, mostDays: 2);
        List<SourceReadings> metered = [];
        trial.Sensors = readings =>
        {
            metered.Add(readings);
            return readings;
        };

        trial.Run(days: 2);

        Assert.Contains(metered, readings => readings.HeatW > 1000);
        foreach (var (steps, readings) in trial.Past.Zip(metered))
        {
            Assert.Equal(readings.HeatW!.Value, steps.Sum(step => step.Sent.HeatW!.Value), 1e-6);
            Assert.Equal(readings.FlowKgPerS!.Value, steps.Sum(step => step.Sent.WaterFlowKgPerS!.Value), 1e-9);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_tanks_heat_is_not_the_rooms_whether_the_circuit_is_told_of_it_or_not(bool isTold)
    {
        var trial = new PlantTrial(OnPump with { TellsState = isTold }, mostDays: 3).Run(days: 3);

        var roomsKwh = trial.Past.Sum(steps => steps.Sum(step => step.Sent.HeatW!.Value)) / 12_000;
        Assert.Equal(trial.Figures.HeatKwh, roomsKwh, 0.02 * roomsKwh);
        Assert.Equal(3 * 2 * 9, trial.Past.Count(steps => steps[0].SourceState == SourceState.HotWater));
        Assert.Equal(MeasurementWarnings.None, trial.Warnings & Explanations.AnyAlarm);
    }

    [Fact]
    public void A_circuits_saving_counts_the_starts_of_its_pump_and_not_of_its_valves()
    {
        var trial = new PlantTrial(Watched with { Fitting = RoomFitting.Valves }, mostDays: 5).Run(days: 5);

        var replay = new SavingEstimator(trial.Circuit).ReplayThermostats(trial.Past);

        var runs = trial.Past.ConvertAll(steps => steps.Any(step => step.Sent.WaterFlowKgPerS > 0));
        var starts = runs.Zip(runs.Skip(1)).Count(pair => pair is (false, true));
        Assert.InRange(replay.Recorded.PumpStarts, starts, starts + 1);
    }

    [Theory]
    [InlineData("valve-and-inlet")]
    [InlineData("curve-offset")]
    [InlineData("sg-ready")]
    public void The_thermostat_saves_nothing_against_itself_whatever_the_source_takes(string actuator)
    {
        var trial = new PlantTrial(OnPump with { Actuator = actuator, HasTank = false }, mostDays: 6, "thermostat").Run(
            days: 6
        );

        var replay = new SavingEstimator(trial.Circuit).ReplayThermostats(trial.Past);

        Assert.Equal(1, replay.Replayed.BoughtKwh / replay.Recorded.BoughtKwh, 0.025);
    }

    [Fact]
    public void A_source_that_stays_too_hot_is_no_tank_for_long()
    {
        var trial = new PlantTrial(OnPump with { TellsState = false, HasTank = false }, mostDays: 2).Run(days: 1);
        trial.Sensors = readings => readings with { InletC = 70 };

        trial.Run(days: 0.25);

        Assert.InRange(trial.Past.Count(steps => steps[0].IsPaused), 1, 24);
        Assert.True(trial.Warnings.HasFlag(MeasurementWarnings.InletIgnored));
    }

    [Fact]
    public void A_source_that_says_for_hours_that_it_heats_the_tank_raises_the_alarm_for_missing_heat()
    {
        var trial = new PlantTrial(OnPump, mostDays: 2).Run(days: 1);
        trial.Sensors = readings => readings with { State = SourceState.HotWater };

        Assert.True(trial.Run(days: 0.5).Warnings.HasFlag(MeasurementWarnings.NoHeat));
    }

    [Theory]
    [InlineData("valve-and-inlet", RoomFitting.Heads)]
    [InlineData("curve-offset", RoomFitting.Valves)]
    [InlineData("sg-ready", RoomFitting.Valves)]
    public void Each_actuator_keeps_the_rooms_warm_within_its_budget_and_without_an_alarm(
        string actuator,
        RoomFitting fitting
    )
    {
        var design = OnPump with { Actuator = actuator, Fitting = fitting, InletChangesPerDay = 12 };
        var own = Shadowed(design).ClearFigures().Run(ControlDays);

        var mpc = Shadowed(design).TakeOver().Run(ControlDays);

        Assert.InRange(mpc.MostChangesInADay(room: 0, PlantTrial.SettingOf), 1, 12);
        Assert.InRange(mpc.Figures.ColdKelvinHours, 0, own.Figures.ColdKelvinHours + 1);
        Assert.InRange(mpc.Figures.Cost, 0, 1.03 * own.Figures.Cost);
        Assert.Equal(MeasurementWarnings.None, mpc.Warnings & Explanations.AnyAlarm);
    }

    [Fact]
    public void A_heat_pump_is_blocked_no_longer_and_no_more_often_than_sg_ready_allows()
    {
        var design = OnPump with { Actuator = "sg-ready", Fitting = RoomFitting.Nothing, Rooms = [Room, Room] };

        var trial = new PlantTrial(design, mostDays: 4).Run(days: 4);

        var states = string.Concat(
            trial.Past.Select(steps => steps[0].Answer.SgReady == SgReadyState.Blocked ? 'B' : ' ')
        );
        var blocks = states.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(blocks);
        Assert.All(blocks[..^1], block => Assert.InRange(5 * block.Length, 10, 120));
        Assert.InRange(
            trial.MostChangesInADay(room: 0, answer => answer.SgReady == SgReadyState.Blocked),
            1,
            2 * 3 + 1
        );
        Assert.All(trial.Past, steps =>
            Assert.Equal(steps[0].Answer.SgReady == SgReadyState.Blocked, steps[0].Answer.WaterFlowKgPerS == 0)
        );
    }

    [Fact]
    public void Surplus_solar_power_is_used_where_it_is_forecast()
    {
        var floor = Room with { Emitter = EmitterKind.Floor, DesignInletC = 35, DesignCoolingK = 6 };
        var design = OnPump with { Rooms = [floor, floor], HasTank = false };

        Assert.InRange(Cost(isForecast: true), 0, 0.95 * Cost(isForecast: false));

        double Cost(bool isForecast) =>
            new PlantTrial(design, mostDays: 8)
            {
                SurplusW = time => time.Hour is >= 10 and < 15 ? 1500 : 0,
                KnowsSurplus = isForecast,
            }
                .Run(days: 4)
                .ClearFigures()
                .Run(days: 4)
                .Figures.Cost;
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void Any_plant_goes_on_after_saving_as_it_would_have_and_allocates_nothing(int seed)
    {
        var unbroken = Started();
        var restored = Started();
        var before = restored.Circuit;
        var zones = before.Zones.Select(zone => ZoneController.Restore(zone.Settings, zone.Save()));
        restored.Circuit = new CircuitController(before.Settings, zones);
        restored.Circuit.Load(before.Save());
        var bytesBefore = unbroken.Run(days: 0.5).ControlBytes;

        Assert.Equal(Answers(unbroken.Run(days: 0.5)), Answers(restored.Run(days: 1)));
        Assert.Equal(bytesBefore, unbroken.ControlBytes);

        PlantTrial Started() =>
            new PlantTrial(PlantDesign.Draw(seed), mostDays: 4, shadow: true).Run(days: 1.5).TakeOver().Run(days: 1.3);

        static IEnumerable<Decision> Answers(PlantTrial trial) =>
            trial.Past.SelectMany(steps => steps).Select(step => step.Answer);
    }

    private static PlantTrial Shadowed(PlantDesign design) =>
        new PlantTrial(design, ShadowDays + ControlDays, shadow: true).Run(ShadowDays);
}
