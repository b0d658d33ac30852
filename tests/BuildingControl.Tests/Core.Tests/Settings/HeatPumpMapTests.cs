using BuildingControl.Core.Identification.Sources;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Tests.Settings;

public class HeatPumpMapTests
{
    private static readonly HeatPump Sheet = new()
    {
        Points = [Point(2, 35, 4, 6000), Point(-7, 35, 3, 4200), Point(-7, 55, 2, 3600), Point(2, 55, 2.6, 5400)],
        MinModulation = 0.25,
        BackupW = 3000,
    };

    [Fact]
    public void It_passes_through_every_point_of_the_data_sheet()
    {
        var map = HeatPumpMap.Of(Sheet);
        Assert.All(Sheet.Points, point =>
        {
            Assert.Equal(point.Cop!.Value, map.Cop(point.InletTemperatureC, point.OutdoorTemperatureC), 1e-12);
            Assert.Equal(
                point.CapacityW!.Value,
                map.CapacityW(point.InletTemperatureC, point.OutdoorTemperatureC),
                1e-9
            );
        });
    }

    [Theory]
    [InlineData(45, -2.5, 4800)]
    [InlineData(35, -16, 2400)]
    [InlineData(35, -50, 2100)]
    [InlineData(25, 15, 6000)]
    public void The_capacity_is_linear_between_the_points_and_keeps_falling_in_the_cold(
        double inletC,
        double outdoorC,
        double expectedW
    ) => Assert.Equal(expectedW, HeatPumpMap.Of(Sheet).CapacityW(inletC, outdoorC), 1e-9);

    [Theory]
    [InlineData(3000, 750)]
    [InlineData(7000, 1500 + 1000)]
    [InlineData(750, 750 / (4 * 0.5 / ((0.9 * 0.5) + 0.1)))]
    [InlineData(0, 0)]
    public void Electricity_has_the_backup_above_the_capacity_and_the_cycling_of_EN_14825_below_it(
        double heatW,
        double expectedW
    ) => Assert.Equal(expectedW, HeatPumpMap.Of(Sheet).ElectricityW(heatW, inletC: 35, outdoorC: 2), 1e-9);

    [Fact]
    public void Each_mistake_is_named()
    {
        var pump = new HeatPump { Points = [Point(2, 35, 4, 6), Point(2, 35, null, null)], Blocked = [new()] };
        Assert.Equal(
            ["heat_pump.points[0].capacity_w", "heat_pump.points[1]", "heat_pump.points[1]", "heat_pump.blocked[0]"],
            SourceCheck.FindViolations(new(pump)).Select(violation => violation.Field)
        );
        var onlyBackup = new CircuitSettings(new HeatPump { BackupW = 3000 });
        Assert.Equal("heat_pump.backup_w", Assert.Single(SourceCheck.FindViolations(onlyBackup)).Field);
    }

    [Fact]
    public void A_meter_shows_the_true_cop_although_a_tank_is_heated_now_and_then()
    {
        var map = HeatPumpMap.Of(Sheet);
        var correction = new CopCorrection();
        Assert.Null(correction.CopRatio);
        for (var hour = 0; hour < 500; hour++)
        {
            var outdoorC = -5 + (hour % 12);
            var tankW = hour % 24 == 0 ? 9000 : 0;
            var factor = 1.25 + (0.005 * (35 - outdoorC - 35));
            var drawnW = (factor * 3000 / map.Cop(35, outdoorC)) + tankW;
            correction.Observe(
                map,
                new()
                {
                    HeatW = 3000,
                    ElectricityW = drawnW,
                    InletTemperatureC = 35,
                    OutdoorTemperatureC = outdoorC,
                },
                hours: 1
            );
        }

        Assert.Equal(1 / 1.25, correction.CopRatio!.Value, 0.005);
        Assert.Equal(1.275, correction.Factor(liftK: 40), 0.01);

        correction.Follow(Sheet, Sheet with { Points = [.. Sheet.Points], BackupW = 0 });
        Assert.NotNull(correction.CopRatio);
        correction.Follow(Sheet, new HeatPump());
        Assert.Equal((null, 1), (correction.CopRatio, correction.Factor(liftK: 40)));
    }

    private static HeatPumpPoint Point(double outdoorC, double inletC, double? cop, double? capacityW) =>
        new()
        {
            OutdoorTemperatureC = outdoorC,
            InletTemperatureC = inletC,
            Cop = cop,
            CapacityW = capacityW,
        };
}
