using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Savings;
using BuildingControl.Core.Zones;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Core.Tests.Savings;

public class ThermostatReplayTests
{
    private const int Days = 14;

    private static readonly HouseDesign Office = HouseDesign.Draw(seed: 1) with
    {
        Emitter = EmitterKind.Radiator,
        DesignInletC = 55,
        Source = SourceKind.Follows,
        WaterSensors = WaterSensors.All,
        Use = Use.OfficeHours,
        StepSeconds = 600,
    };

    private static readonly Lazy<Trial> UnderMpc = new(() => Run(Office, "mpc"));
    private static readonly Lazy<Trial> UnderThermostat = new(() => Run(Office, "thermostat"));

    [Fact]
    public void The_zones_own_course_has_the_heat_and_the_cost_that_the_house_took()
    {
        var mpc = UnderMpc.Value;
        var replay = EstimatedSaving.Replay(mpc)!;

        Assert.True(replay.HeatIsMeasured);
        Assert.Equal(mpc.HeatKwh, replay.Recorded.HeatKwh, 0.01 * mpc.HeatKwh);
        Assert.Equal(mpc.SourceCost, replay.Recorded.EnergyCost, 0.01 * mpc.SourceCost);
    }

    [Fact]
    public void More_heat_settles_where_the_loss_to_outdoors_takes_it_all()
    {
        var model = (LagModel)UnderMpc.Value.Zone.Learner!.Model;
        var response = new HeatResponse(model, new Fabric(LossWPerK: 80));
        for (var step = 0; step < 100_000; step++)
            response.Advance(moreHeatW: 100);

        Assert.InRange(model.OutdoorShare, 0.1, 0.9);
        Assert.Equal(100.0 / 80, response.WarmerK, 1e-6);
    }

    [Fact]
    public void The_thermostat_saves_nothing_against_itself() =>
        Assert.Equal(0, EstimatedSaving.OfHeat(EstimatedSaving.Replay(UnderThermostat.Value))!.Value, 0.01);

    [Fact]
    public void What_a_person_has_overridden_is_no_saving()
    {
        var replay = Replay(step => step with { Answer = step.Answer with { Mode = ControlMode.Override } });
        Assert.Equal(replay.Recorded.HeatKwh, replay.Replayed.HeatKwh);
    }

    [Fact]
    public void A_missed_step_is_bridged_and_a_long_gap_is_left_out()
    {
        var whole = Replay(step => step);
        var start = Office.Start.ToUnixTimeSeconds();
        var patchy = Replay(step => (step.UnixSeconds - start) / Office.StepSeconds % 50 == 7 ? null : step);
        Assert.Equal(whole.Recorded.OccupiedHours, patchy.Recorded.OccupiedHours, 1.0);
        Assert.Equal(whole.Replayed.HeatKwh, patchy.Replayed.HeatKwh, 0.02 * whole.Recorded.HeatKwh);

        var halved = Replay(step => (step.UnixSeconds - start) / TimeSpan.SecondsPerDay is >= 3 and < 10 ? null : step);
        Assert.Equal(whole.Recorded.OccupiedHours / 2, halved.Recorded.OccupiedHours, 1.0);
    }

    [Fact]
    public void The_estimate_is_withheld_while_the_model_learns_and_without_the_weather()
    {
        var young = new Trial(Office, Office.Settings("mpc")).Run(days: 0.5).Zone;
        Assert.Contains("not trusted", RoomTwin.FindObstacle(young));

        var indoors = new Trial(Office, Office.Settings("mpc"))
        {
            Sensors = m => m with { OutdoorTemperatureC = null },
        };
        Assert.Contains("outdoor_temperature_c", RoomTwin.FindObstacle(indoors.Run(days: 3).Zone));
    }

    private static Trial Run(HouseDesign design, string controller) =>
        new Trial(design, design.Settings(controller))
        {
            Steps = [],
            PricePerKwh = time => time.Hour is >= 7 and < 21 ? 0.3 : 0.2,
        }.Run(Days);

    private static Counterfactual Replay(Func<RecordedStep, RecordedStep?> change)
    {
        var steps = EstimatedSaving.Record(UnderMpc.Value).Select(change).OfType<RecordedStep>();
        return new SavingEstimator(UnderMpc.Value.Zone).ReplayThermostats(EstimatedSaving.PastOf(steps));
    }
}
