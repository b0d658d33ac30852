using BuildingControl.Core.Decisions;
using BuildingControl.Core.Savings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Core.Tests.Savings;

public class PotentialTests
{
    private static readonly HouseDesign Office = HouseDesign.Draw(seed: 1) with
    {
        Emitter = EmitterKind.Radiator,
        DesignInletC = 55,
        Source = SourceKind.Follows,
        WaterSensors = WaterSensors.All,
        Use = Use.OfficeHours,
        Start = new DateTimeOffset(2027, 1, 4, 0, 0, 0, TimeSpan.Zero),
        StepSeconds = 900,
        NamesEmitter = true,
    };

    /// <summary>So few houses cannot show nine in ten. The benchmark <c>potential</c> does.</summary>
    [Fact]
    public void The_estimate_beats_any_constant_and_most_ranges_hold_what_mpc_saves()
    {
        string[] oldControllers = ["thermostat", "timer", "steady"];
        var told = Enumerable
            .Range(1, 21)
            .Select(seed => new ShadowTrial(
                HouseDesign.Draw(seed) with
                {
                    StepSeconds = 900,
                },
                oldControllers[seed % 3]
            ))
            .Select(trial => (Potential: trial.Estimate(), Truth: trial.SavingInSameWeeks()))
            .Where(house => house.Potential.Withheld is null)
            .ToList();

        var held = told.Count(house =>
            Math.Abs(house.Truth - house.Potential.HeatShare) <= house.Potential.Uncertainty
        );
        var error = told.Average(house => Math.Abs(house.Truth - house.Potential.HeatShare));
        var errorOfBestConstant = told.Min(guess => told.Average(house => Math.Abs(house.Truth - guess.Truth)));
        Assert.InRange(told.Count, 18, 21);
        Assert.InRange(held, 0.8 * told.Count, told.Count);
        Assert.InRange(error, 0, 0.75 * errorOfBestConstant);
    }

    [Fact]
    public void A_plant_that_does_the_opposite_of_all_advice_raises_only_what_is_true_of_the_room()
    {
        var zone = new ZoneController(new ZoneSettings { Shadow = true, Emitter = EmitterKind.Radiator });
        var advice = default(Decision);
        var raised = MeasurementWarnings.None;
        for (var step = 0; step < 3 * 288; step++)
        {
            var report = new Measurement
            {
                ZoneTemperatureC = 16.5 + (7.5 * Math.Cos(step / 40.0)),
                OutdoorTemperatureC = Math.Sin(step / 50.0),
                WaterFlowKgPerS = advice.WaterFlowKgPerS > 0 ? 0 : 0.07,
                InletTemperatureC = 75,
                OutletTemperatureC = 65,
            };
            advice = zone.Step(Office.Start.AddMinutes(5 * step), report);
            raised |= advice.Warnings;
        }

        Assert.Equal(MeasurementWarnings.Frost, raised);
    }

    [Fact]
    public void It_is_withheld_where_the_data_cannot_tell()
    {
        var trial = new ShadowTrial(Office, "thermostat");
        var estimator = new SavingEstimator(trial.Listener);

        Assert.Contains("7 days", estimator.FindPotential(trial.Past[..(6 * 96)]).Withheld);
        Assert.Contains("Send heat_w", With(sent => sent with { InletTemperatureC = null }));
        Assert.Contains("Too little heat", With(sent => sent with { WaterFlowKgPerS = sent.WaterFlowKgPerS / 1000 }));

        string? With(Func<Measurement, Measurement> change)
        {
            var past = trial.Past.Select(steps => steps[0] with { Sent = change(steps[0].Sent) });
            return estimator.FindPotential(EstimatedSaving.PastOf(past)).Withheld;
        }
    }

    [Fact]
    public void Without_a_sensor_on_the_water_nothing_is_learned_from_the_advice()
    {
        var zone = new ZoneController(Office.Settings("mpc") with { Shadow = true });
        var trial = new Trial(Office with { WaterSensors = WaterSensors.None }, Office.Settings("thermostat"))
        {
            Steps = [],
        };

        foreach (var step in trial.Run(days: 4).Steps!)
            zone.Step(Office.Start.AddDays(step.Days).AddSeconds(0.5), step.Sent);

        Assert.False(zone.Learner!.Model.IsTrained);
        Assert.Equal(MeasurementWarnings.None, zone.LastDecision.Warnings & Explanations.AnyAlarm);
    }

    [Fact]
    public void A_span_that_starts_in_a_holiday_gets_the_saving_of_a_thermostat_that_ran_all_along()
    {
        var holiday = new DatedPeriod { From = Office.Start.AddDays(9), Until = Office.Start.AddDays(16) };
        var house = Office with { Use = Use.Always };
        var (mpc, mpcKwh) = LastWeek("mpc");
        var past = EstimatedSaving.PastOf(EstimatedSaving.Record(mpc));

        var fromUnixSeconds = Office.Start.AddDays(14).ToUnixTimeSeconds();
        var estimator = new SavingEstimator(mpc.Zone);
        var truth = EstimatedSaving.Share(mpcKwh, LastWeek("thermostat").HeatKwh);

        var replay = estimator.ReplayThermostats(past, fromUnixSeconds);

        var withoutRunIn = estimator.ReplayThermostats(past.Where(steps => steps[0].UnixSeconds >= fromUnixSeconds));
        Assert.Equal(mpcKwh, replay.Recorded.HeatKwh, 0.01 * mpcKwh);
        Assert.InRange(Error(replay), 0, Math.Min(0.05, Error(withoutRunIn) / 2));

        double Error(Counterfactual estimate) => Math.Abs(EstimatedSaving.OfHeat(estimate)!.Value - truth);

        (Trial Trial, double HeatKwh) LastWeek(string controller)
        {
            var trial = new Trial(house, house.Settings(controller) with { Dates = [holiday] }) { Steps = [] }.Run(
                days: 14
            );
            var beforeKwh = trial.HeatKwh;
            return (trial.Run(days: 7), trial.HeatKwh - beforeKwh);
        }
    }
}
