using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.EnergyPlus.Coupling;
using static BuildingControl.Testing.SmallModels;

namespace BuildingControl.EnergyPlus.Tests.Coupling;

public class ModelSetpointsTests
{
    private const int Monday = 0;
    private const int Saturday = 5;
    private const long MondayUnixSeconds = 4 * TimeSpan.SecondsPerDay;

    [Fact]
    public void The_models_setback_counts_whoever_is_in()
    {
        var run = new CoupledRun(OfficeWith("Present,,1;", "Present,,0;"));

        Assert.Equal(new Comfort(Occupied: true, 16, 15.5), At(run, Monday, hour: 6.9));
        Assert.Equal(new Comfort(Occupied: true, 21, 20.5), At(run, Monday, hour: 7));
        Assert.Equal(16, At(run, Monday, hour: 23.9).SetpointC);
        Assert.Equal(16, At(run, Saturday, hour: 12).SetpointC);
        Assert.Equal("", run.Limits);
    }

    [Fact]
    public void Where_the_models_time_switch_is_off_only_frost_counts()
    {
        const string Switch = "Schedule:Compact,Clock,,Through: 12/31,For: AllDays,Until: 12:00,1,Until: 24:00,0;";

        var run = new CoupledRun(OfficeWith("Radiator,,In1", "Radiator,Clock,In1") + Switch);

        Assert.Equal(21, At(run, Monday, hour: 11.9).SetpointC);
        Assert.Equal(new Comfort(Occupied: false, 10, 10), At(run, Monday, hour: 12));
    }

    [Theory]
    [InlineData("Present,,1;", true)]
    [InlineData("Present,,0;", false)]
    public void On_request_an_empty_zone_falls_to_the_setback_unless_nobody_ever_comes(string people, bool counts)
    {
        var run = new CoupledRun(OfficeWith("Present,,1;", people), new CouplingOptions(FollowsPeople: true));

        Assert.Equal(counts, run.Setup.Zones[0].Wires.Sensors.Any(wire => wire.Signal == Signal.Occupancy));
        Assert.Equal(counts ? 16 : 10, run.Zone.FrostLimitC);
        Assert.Equal(!counts, run.Limits.Contains("nobody is ever in", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(5, 5, 24)]
    [InlineData(26, 10, 29)]
    public void The_zones_limits_make_room_for_its_setpoint(double setpointC, double frostLimitC, double maxC)
    {
        var run = new CoupledRun(OfficeWith("Setpoint,Warm;", $"Setpoint,Flat; Schedule:Constant,Flat,,{setpointC};"));

        Assert.Equal(
            (setpointC, frostLimitC, maxC),
            (run.Zone.SetpointC, run.Zone.FrostLimitC, run.Zone.MaxZoneTemperatureC)
        );
        Assert.Empty(run.Zone.Schedule);
    }

    [Fact]
    public void Seasons_that_the_scenario_cannot_hold_are_named()
    {
        const string Summer =
            "Until: 24:00,16,Through: 9/30,For: AllDays,Until: 24:00,5,Through: 12/31,For: AllDays,Until: 24:00,5;";

        var run = new CoupledRun(OfficeWith("Through: 12/31,", "Through: 4/30,", "Until: 24:00,16;", Summer));

        Assert.Contains("has others from 05-01 to 12-31", run.Limits, StringComparison.Ordinal);
    }

    [Fact]
    public void Any_week_fits_a_scenario_and_is_never_colder_than_the_models()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var slotsEach = new[] { 1, 12, 48, 96 }[seed % 4];
            double[] Day() =>
                [
                    .. Enumerable
                        .Range(0, 288 / slotsEach)
                        .SelectMany(_ => Enumerable.Repeat(15.0 + random.Next(8), slotsEach)),
                ];
            var week = Enum.GetValues<DayOfWeek>().ToDictionary(day => day, _ => Day());

            var comfort = ZoneComfort.Of(week, emptyKeepsSetback: false);

            var schedule = new ComfortSchedule(new() { SetpointC = comfort.SetpointC, Schedule = comfort.Schedule });
            var wanted = Enumerable.Range(1, 7).SelectMany(day => week[(DayOfWeek)(day % 7)]);
            var excessesK = wanted
                .Select((wantedC, slot) => schedule.At(MondayUnixSeconds + (slot * 300), null).SetpointC - wantedC)
                .ToList();
            Assert.InRange(comfort.Schedule.Count, 1, 100);
            Assert.Equal((0, comfort.IsCoarsened), (excessesK.Min(), excessesK.Max() > 0));
        }
    }

    private static Comfort At(CoupledRun run, int day, double hour) =>
        new ComfortSchedule(run.Zone with { TimeZone = TimeZoneInfo.Utc }).At(
            MondayUnixSeconds + (int)(((day * 24) + hour) * 3600),
            occupancy: null
        );
}
