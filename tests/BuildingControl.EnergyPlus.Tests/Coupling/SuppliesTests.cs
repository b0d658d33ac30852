using BuildingControl.EnergyPlus.Coupling;
using static BuildingControl.EnergyPlus.Tests.Coupling.CoupledRun;
using static BuildingControl.Testing.SmallModels;

namespace BuildingControl.EnergyPlus.Tests.Coupling;

public class SuppliesTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_loop_that_feeds_others_keeps_its_temperature_unless_the_user_says_otherwise(bool takesIt)
    {
        var run = new CoupledRun(Floors("24.2"), new CouplingOptions(TakesSharedSupply: takesIt));

        Assert.Equal(takesIt, run.Setup.Zones[0].Wires.Inlet is not null);
        Assert.Equal(takesIt ? 25 : 50, run.Zone.MinInletTemperatureC);
        Assert.Contains("also feeds \"Hall Floor\", \"Coil\"", run.Limits, StringComparison.Ordinal);
        Assert.Equal(
            takesIt ? "Return" : "Supply Out",
            run.Copy.Find("SetpointManager:OutdoorAirReset", "Curve")!.Values.Last()
        );
    }

    [Fact]
    public void A_loop_with_two_setpoints_keeps_both_and_heats_to_the_command()
    {
        const string Dual = "SetpointManager:Scheduled:DualSetpoint";

        var run = new CoupledRun(
            OfficeWith("SetpointManager:Scheduled,Boiler Dial,Temperature,", $"{Dual},Both,Temperature,Top,")
        );

        var manager = Assert.Single(run.Copy.StartingWith("SetpointManager:"));
        Assert.Equal((Dual, "Top"), (manager.Type, manager.Values.ElementAt(2)));
        Assert.Equal(run.Coupled.Zones[0].Supply.Input, run.SetTo(manager["low_setpoint_schedule_name"], Open));
    }

    [Theory]
    [InlineData("Supply Out", "Other Loop Out", "Other Loop Out")]
    [InlineData("Other Loop Out", "Supply Out", "Return")]
    public void A_manager_that_follows_a_node_is_relieved_only_where_it_sets_the_supply(
        string followed,
        string set,
        string setsNow
    )
    {
        const string Type = "SetpointManager:FollowSystemNodeTemperature";

        var run = new CoupledRun(Office + $"{Type},Follower,Temperature,{followed},NodeDryBulb,0,80,10,{set};");

        Assert.Equal(setsNow, run.Copy.Find(Type, "Follower")!["setpoint_node_or_nodelist_name"]);
    }

    [Theory]
    [InlineData("Hot,,0;")]
    [InlineData("Hot,,45; EnergyManagementSystem:Actuator,Theirs,Hot,Schedule:Constant,Schedule Value;")]
    public void A_placeholder_for_the_supply_gives_way_to_the_design_temperature(string schedule)
    {
        var run = new CoupledRun(OfficeWith("Hot,,70;", schedule) + "Sizing:Plant,Heating,Heating,65,10;");

        Assert.Equal(65, run.Zone.MaxInletTemperatureC);
    }

    [Theory]
    [InlineData(40, false)]
    [InlineData(70, true)]
    public void A_source_follows_the_command_unless_it_only_preheats(double sourceC, bool follows)
    {
        var source = $"""
            BranchList,Supply,S1; Branch,S1,,Boiler:HotWater,Source,Source In,Source Out;
            Schedule:Constant,Own,,{sourceC}; SetpointManager:Scheduled,Source Dial,Temperature,Own,Source Out;
            """;

        var run = new CoupledRun(Office + source);

        Assert.Equal(follows, run.Copy.Find("SetpointManager:Scheduled", "Source Dial")!["schedule_name"] != "Own");
    }

    [Fact]
    public void A_manager_that_serves_another_loop_too_is_left_alone()
    {
        var run = new CoupledRun(OfficeWith("Hot,Supply Out;", "Hot,Both; NodeList,Both,Supply Out,Tap Water Out;"));

        Assert.Null(run.Setup.Zones[0].Wires.Inlet);
        Assert.Contains("\"Boiler Dial\" sets other nodes too", run.Limits, StringComparison.Ordinal);
    }
}
