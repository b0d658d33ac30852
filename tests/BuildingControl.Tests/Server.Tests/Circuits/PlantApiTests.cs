using BuildingControl.Api.Messages;
using BuildingControl.Testing.ProvingGround;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.Server.Tests.Circuits;

public class PlantApiTests
{
    private static readonly string[] ZoneIds = ["north", "south"];

    [Fact]
    public async Task A_circuits_kpis_and_history_are_those_of_its_own_meter_also_past_a_restart()
    {
        await using var test = await WithCircuitAsync(new() { HeatPump = new() });
        var answers = Enumerable.Range(0, 25).Select(n => test.Circuits.StepCircuit(Request(n))).ToList();
        await test.RestartAsync();

        var kpis = test.Circuits.GetCircuitKpis(new() { CircuitId = "school" });
        var history = test.Circuits.ListCircuitHistory(new() { CircuitId = "school" }).Steps;

        // Of 24 intervals, 3 are the tank's and 1 is a defrost. The one after the tank may be partly the tank's.
        Assert.Equal(25, kpis.Steps);
        Assert.Equal(((20 * 2.4) + (3 * 6)) / 12, kpis.HeatKwh + kpis.HotWaterKwh, 1e-9);
        Assert.InRange(kpis.HeatKwh, 19 * 2.4 / 12, (20 * 2.4 / 12) + 1e-9);
        Assert.Equal(1.2 / 12, kpis.DefrostKwh, 1e-9);
        Assert.Equal(21 * 0.8 / 12, kpis.BoughtKwh, 1e-9);
        Assert.Equal(
            answers.Zip(answers.Skip(1)).Count(pair => pair.First.InletTemperatureC != pair.Second.InletTemperatureC),
            kpis.InletChanges
        );
        Assert.Equal(kpis, test.Circuits.GetCircuitKpis(new() { CircuitId = "school", StartTime = Request(0).Time }));
        Assert.Equal(Enumerable.Range(0, 25).Select(n => Request(n).Shared), history.Select(step => step.Shared));
        Assert.Equal(
            answers.Select(answer => (answer.PumpOn, answer.LeadingZoneId)),
            history.Select(step => (step.Answer.PumpOn, step.Answer.LeadingZoneId))
        );
        Assert.Equal("north", test.Circuits.GetCircuit(new() { CircuitId = "school" }).Status.LeadingZones[0].ZoneId);
        Assert.Equal(answers[^1], test.Circuits.StepCircuit(Request(24)));
    }

    [Fact]
    public async Task No_update_hands_a_plant_over_or_drops_a_setting_by_mistake()
    {
        await using var test = await WithCircuitAsync(new() { HeatPump = new(), Shadow = true });
        Circuit Update(Circuit circuit, params string[] mask) =>
            test.Circuits.UpdateCircuit(
                new()
                {
                    CircuitId = "school",
                    Circuit = circuit,
                    UpdateMask = new() { Paths = { mask } },
                }
            );

        var renamed = Update(
            new()
            {
                DisplayName = "Wing",
                HeatPump = new(),
                InletChangesPerDay = 12,
            }
        );
        var inControl = Update(new() { Shadow = false, MaxHeatW = 5000 }, "shadow");

        Assert.True(renamed.Shadow);
        Assert.Equal(new Circuit(renamed) { Shadow = false, Status = inControl.Status }, inControl);
        Refused(StatusCode.InvalidArgument, () => Update(new(), "shadows"));
    }

    [Theory]
    [InlineData("curve-offset", 50, 51)]
    [InlineData("sg-ready", 45, 46)]
    public async Task A_source_whose_lowest_setting_is_too_hot_for_a_floor_is_refused(
        string actuator,
        double fitC,
        double tooHotC
    )
    {
        await using var test = await StartAsync();
        Circuit Source(double hottestC) =>
            new()
            {
                ZoneIds = { "floor" },
                Actuator = actuator,
                SourceCurve =
                {
                    new HeatingCurvePoint { OutdoorTemperatureC = -10, InletTemperatureC = hottestC },
                    new HeatingCurvePoint { OutdoorTemperatureC = 15, InletTemperatureC = 30 },
                },
            };
        var alone = new Zone { Actuator = actuator, SourceCurve = { Source(tooHotC).SourceCurve } };
        test.Zones.CreateZone(
            new()
            {
                ZoneId = "floor",
                Zone = new() { Emitter = Emitter.Floor },
            }
        );

        Refused(StatusCode.InvalidArgument, () => test.Zones.CreateZone(new() { ZoneId = "unnamed", Zone = alone }));
        Refused(StatusCode.FailedPrecondition, () =>
            test.Circuits.CreateCircuit(new() { CircuitId = "c", Circuit = Source(tooHotC) })
        );
        test.Circuits.CreateCircuit(new() { CircuitId = "c", Circuit = Source(fitC) });
        Refused(StatusCode.FailedPrecondition, () =>
            test.Circuits.UpdateCircuit(new() { CircuitId = "c", Circuit = Source(tooHotC) })
        );
        Refused(StatusCode.FailedPrecondition, () => test.Zones.UpdateZone(
                new()
                {
                    ZoneId = "floor",
                    Zone = new() { MaxInletTemperatureC = 40 },
                }
            ));
    }

    [Fact]
    public async Task An_answer_is_valid_for_three_steps_and_another_meter_reading_is_no_repeat()
    {
        await using var test = await WithCircuitAsync(new());

        var answer = test.Circuits.StepCircuit(Request(0));

        Assert.Equal(Request(3).Time, answer.ValidUntil);
        Assert.All(answer.Zones, zone => Assert.Equal(answer.ValidUntil, zone.Answer.ValidUntil));
        Assert.Equal([Reason.BelowSetpoint, Reason.SharingWater], answer.Zones.Select(zone => zone.Answer.Reason));
        var changed = Request(0);
        changed.Shared.HeatW++;
        Refused(StatusCode.AlreadyExists, () => test.Circuits.StepCircuit(changed));
    }

    [Fact]
    public async Task An_impossible_reading_of_the_circuits_meter_is_named_and_the_step_goes_on()
    {
        await using var test = await WithCircuitAsync(new());
        var request = Request(0);
        request.Shared.HeatW = double.NaN;

        var answer = test.Circuits.StepCircuit(request);

        Assert.True(answer.PumpOn);
        Assert.StartsWith("shared.heat_w is NaN", Assert.Single(answer.Zones[0].Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_sources_settings_are_the_circuits_and_no_zones()
    {
        await using var test = await WithCircuitAsync(new());
        Zone[] updates = [new() { Shadow = true }, new() { InletChangesPerDay = 12 }, new() { InletResolutionK = 1 }];

        Assert.All(updates, zone =>
            Refused(StatusCode.FailedPrecondition, () => test.Zones.UpdateZone(new() { ZoneId = "north", Zone = zone }))
        );
        Assert.Equal(["circuit.source_curve"], Refused(StatusCode.InvalidArgument, () => test.Circuits.UpdateCircuit(
                    new()
                    {
                        CircuitId = "school",
                        Circuit = new() { Actuator = "sg-ready" },
                    }
                )));
    }

    [Fact]
    public async Task A_silent_circuit_is_one_alarm()
    {
        await using var test = await WithCircuitAsync(new(), logsAll: true);
        test.Circuits.StepCircuit(Request(0));

        test.Time.Advance(TimeSpan.FromMinutes(30));

        var alarm = Assert.Single(test.Circuits.GetCircuit(new() { CircuitId = "school" }).Status.Alarms);
        Assert.Equal(Warning.Silent, alarm.Warning);
        await Eventually.HoldsAsync(() =>
            Assert.StartsWith(
                "Circuit",
                Assert.Single(test.Log, line => line.Contains("alarm Silent", StringComparison.Ordinal)),
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public async Task A_circuit_has_a_potential_in_shadow_mode_and_keeps_it_once_it_controls()
    {
        var design = HouseDesign.Draw(seed: 1) with
        {
            Emitter = Core.Zones.EmitterKind.Radiator,
            Size = 1,
            DesignInletC = 55,
            Source = SourceKind.Follows,
            WaterSensors = WaterSensors.All,
            Use = Use.Always,
            Start = new DateTimeOffset(2027, 1, 4, 0, 0, 0, TimeSpan.Zero),
            SetpointC = 22,
            StepSeconds = 1800,
            NamesEmitter = true,
        };
        var old = new Trial(design, design.Settings("thermostat")) { Steps = [] }.Run(days: 8);
        var room = new Zone
        {
            StepSeconds = design.StepSeconds,
            SetpointC = 20,
            MaxWaterFlowKgPerS = design.FullFlowKgPerS,
        };
        await using var test = await WithCircuitAsync(new() { Shadow = true }, room);
        var requests = old.Steps!.ConvertAll(step =>
            TwiceOver(design.Start.AddDays(step.Days).AddSeconds(0.5), step.Sent)
        );

        Assert.All(requests[..^1], request => Assert.True(test.Circuits.StepCircuit(request).Shadow));
        var saving = test.Circuits.GetCircuitSavingEstimate(new() { CircuitId = "school" });
        test.Circuits.UpdateCircuit(
            new()
            {
                CircuitId = "school",
                Circuit = new() { Shadow = false },
            }
        );
        Assert.False(test.Circuits.StepCircuit(requests[^1]).Shadow);

        // Two kelvins and a half less, of about twenty, save about an eighth.
        Assert.Equal(("", false), (saving.Withheld, saving.HasHeatShare));
        Assert.InRange(saving.Potential.HeatShare, 0.07, 0.22);
        Assert.InRange(
            saving.Potential.HeatShare,
            saving.Potential.HeatShareLow + 0.02,
            saving.Potential.HeatShareHigh - 0.02
        );
        Assert.Equal(2 * old.HeatKwh, saving.Actual.HeatKwh, 0.03 * old.HeatKwh);
        Assert.Contains("a day", test.Circuits.GetCircuitSavingEstimate(new() { CircuitId = "school" }).Withheld);
        var ofShadow = test.Circuits.GetCircuitSavingEstimate(
            new() { CircuitId = "school", EndTime = requests[^1].Time }
        );
        Assert.Equal(saving.Potential.HeatShare, ofShadow.Potential.HeatShare, 0.01);
    }

    [Fact]
    public async Task Surplus_power_is_billed_at_its_feed_in_price()
    {
        await using var test = await StartAsync();
        test.Create("a", new() { HeatPump = new() });
        for (var n = 0; n <= 12; n++)
        {
            var step = Reading("a", zoneC: 20, n);
            step.Measurement.ElectricityW = 1000;
            step.Forecast = new()
            {
                PricePerKwh = { 0.30 },
                SurplusPowerW = { 400 },
                FeedInPricePerKwh = 0.05,
            };
            test.Zones.Step(step);
        }

        Assert.Equal((0.6 * 0.30) + (0.4 * 0.05), test.Zones.GetKpis(new() { ZoneId = "a" }).EnergyCost, 1e-9);
    }

    private static async Task<TestServer> WithCircuitAsync(Circuit circuit, Zone? room = null, bool logsAll = false)
    {
        var test = await StartAsync(logsAll: logsAll);
        foreach (var id in ZoneIds)
            test.Create(id, new Zone(room ?? new()) { Emitter = Emitter.Radiator, Valve = Valve.None });

        circuit.ZoneIds.AddRange(ZoneIds);
        test.Circuits.CreateCircuit(new() { CircuitId = "school", Circuit = circuit });
        return test;
    }

    private static StepCircuitRequest Request(int n)
    {
        var (state, heatW) = n switch
        {
            >= 10 and < 13 => (SourceState.HotWater, 6000),
            20 => (SourceState.Defrost, -1200),
            _ => (SourceState.Rooms, 2400),
        };
        var shared = new SharedSignals
        {
            OutdoorTemperatureC = 2,
            InletTemperatureC = 50,
            WaterFlowKgPerS = 0.1,
            HeatW = heatW,
            ElectricityW = 800,
            SolarGainW = n,
            SourceState = state,
        };
        return Request(Reading("", zoneC: 0, n).Time, shared, [20.6, 22]);
    }

    /// <summary>The step of a circuit that has one house's room twice.</summary>
    private static StepCircuitRequest TwiceOver(DateTimeOffset time, Core.Signals.Measurement sent)
    {
        var report = sent.ToMessage();
        var shared = new SharedSignals
        {
            OutdoorTemperatureC = report.OutdoorTemperatureC,
            InletTemperatureC = report.InletTemperatureC,
            OutletTemperatureC = report.OutletTemperatureC,
            WaterFlowKgPerS = 2 * report.WaterFlowKgPerS,
        };
        var wholeSeconds = StepMessages.ToTimestamp(time.ToUnixTimeSeconds());
        return Request(wholeSeconds, shared, [report.ZoneTemperatureC, report.ZoneTemperatureC]);
    }

    private static StepCircuitRequest Request(Timestamp time, SharedSignals shared, double[] roomsC) =>
        new()
        {
            CircuitId = "school",
            Time = time,
            Shared = shared,
            Zones = { ZoneIds.Zip(roomsC, (id, roomC) => new ZoneReport
                    {
                        ZoneId = id,
                        Measurement = new() { ZoneTemperatureC = roomC },
                    }) },
        };
}
