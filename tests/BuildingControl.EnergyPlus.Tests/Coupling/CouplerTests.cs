using BuildingControl.EnergyPlus.Coupling;
using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Input;
using BuildingControl.Simulation.Loading;
using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.EnergyPlus.Tests.Coupling;

public class CouplerTests
{
    private const string Variable = "ZoneHVAC:LowTemperatureRadiant:VariableFlow";
    private const string Constant = "ZoneHVAC:LowTemperatureRadiant:ConstantFlow";

    [Theory]
    [InlineData("9.4")]
    [InlineData("9.5")]
    [InlineData("9.6")]
    [InlineData("26.1")]
    public void A_model_of_any_version_gives_a_scenario_that_loads(string version)
    {
        using var folder = new TempFolder();
        var coupled = Coupler.Couple(IdfFile.Parse("in.idf", Model(version)));
        folder.Write(Coupler.ModelName, coupled.Idf);
        folder.Write("variables.cfg", coupled.Variables);
        var setup = SetupLoader.Load(
            new() { ScenarioPath = folder.Write("scenario.toml", ScenarioWriter.Write(coupled)), IsExternal = true }
        );

        Assert.Equal(["Tom's \"A&B\" <1>", "Hall"], setup.Zones.Select(z => z.Name));
        Assert.Equal([0.03349, 0.196], setup.Zones.Select(z => z.Settings.MaxWaterFlowKgPerS));
        Assert.Equal(setup.Zones[0].Wires.Inlet, setup.Zones[1].Wires.Inlet);
        Assert.Equal(setup.Zones[1].Wires.Sensors[0].Index, setup.Zones[0].Wires.Sensors[^1].Index);
        Assert.Equal((300, 61_057), (setup.Calendar.StepSeconds, setup.Calendar.Exchanges));
        Assert.Equal(45, setup.Zones[0].Settings.MaxInletTemperatureC);
        Assert.Contains("! The designer's own words; kept.", coupled.Idf, StringComparison.Ordinal);
        Assert.Equal(version == "26.1", coupled.Variables.Contains("Enclosure Windows", StringComparison.Ordinal));
        Assert.Contains(coupled.Limits, limit => limit.Contains("also feeds \"Coil\"", StringComparison.Ordinal));

        // Every schedule that the radiant systems used is replaced, and nothing else that they had.
        var copy = IdfFile.Parse("copy", coupled.Idf);
        var floor = copy[Variable].Single();
        var hall = copy[Constant].Single();
        var inUse = floor
            .Values.Concat(hall.Values)
            .Concat(copy.Find(Variable + ":Design", floor[1])?.Values ?? [])
            .ToList();
        Assert.DoesNotContain(inUse, value => value.StartsWith("Own", StringComparison.Ordinal) || value == "autosize");
        Assert.Equal(2, inUse.Count(value => value == "Keep"));
        Assert.Equal("BuildingControl Supply 1", Assert.Single(copy.StartingWith("SetpointManager:"))[2]);
    }

    [Theory]
    [InlineData("Version,9.4; Zone,A; ZoneHVAC:Baseboard:Convective:Water,B;", "1 ZoneHVAC:Baseboard:Convective:Water")]
    [InlineData("Version,9.4; Zone,A;", "by hand")]
    [InlineData("Version,8.9;", "IDFVersionUpdater")]
    [InlineData("Version,9.4; ExternalInterface,PtolemyServer;", "needs no coupling")]
    [InlineData("Version,9.4;\nZone,A", "in.idf:2: this object has no end")]
    [InlineData("{\"Version\": {}}", "epJSON")]
    public void What_cannot_be_coupled_says_why(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => Coupler.Couple(IdfFile.Parse("in.idf", text))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("People,P,Hall;", true)]
    [InlineData("People,P,Rooms; ZoneList,Rooms,Cellar,Hall;", true)]
    [InlineData("People,P,Stairs; Space,Stairs,Hall;", true)]
    [InlineData("People,P,Ways; SpaceList,Ways,Porch,STAIRS; Space,Stairs,Hall; Space,Porch,Cellar;", true)]
    [InlineData("People,P,Ways; SpaceList,Ways,Porch; Space,Stairs,Hall; Space,Porch,Cellar;", false)]
    public void People_are_found_through_lists_and_spaces(string objects, bool areInHall)
    {
        var coupled = Coupler.Couple(IdfFile.Parse("in.idf", Model("9.6") + objects));

        const string Sensor = "occupancy = \"Hall:Zone People Occupant Count\"";
        Assert.Equal(areInHall, ScenarioWriter.Write(coupled).Contains(Sensor, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Supply Out", "Other Loop Out", true)]
    [InlineData("Other Loop Out", "Supply Out", false)]
    public void A_manager_that_follows_a_node_is_replaced_only_where_it_sets_the_supply(
        string followed,
        string set,
        bool isKept
    )
    {
        const string Type = "SetpointManager:FollowSystemNodeTemperature";
        var follower = $"{Type},Follower,Temperature,{followed},NodeDryBulb,0,80,10,{set};";

        var coupled = Coupler.Couple(IdfFile.Parse("in.idf", Model("9.6") + follower));

        var copy = IdfFile.Parse("copy", coupled.Idf);
        Assert.Equal(isKept, copy.Find(Type, "Follower") is not null);
        Assert.All(copy["SetpointManager:Scheduled"], manager => Assert.Equal("Supply Out", manager[3]));
        Assert.NotEmpty(copy["SetpointManager:Scheduled"]);
    }

    [Fact]
    public void Fuzzing_finds_no_crash() =>
        Assert.True(
            Fuzz.Run<BadInputException>(Model("9.6"), 2000, text => Coupler.Couple(IdfFile.Parse("in.idf", text))) > 500
        );

    /// <summary>
    /// Two zones on one loop, with design days only. The radiant objects are written out by the field lists of the
    /// input schemas.
    /// </summary>
    private static string Model(string version)
    {
        const string Zone = "Tom's \"A&B\" <1>";
        var space = version is "9.4" or "9.5" ? "" : ",";
        var radiant =
            version == "9.4"
                ? $"""
                    {Variable},Floor,,{Zone},F1,ConvectionOnly,0.013,0.016,400,0.35,MeanAirTemperature,HalfFlowPower,HeatingDesignCapacity,1,,,autosize,In1,Out1,2,Own Heat,CoolingDesignCapacity,1,,,0.001,Cold1,Cold2,2,Own Cool,Keep;
                    {Constant},Hall Floor,,Hall,F2,ConvectionOnly,0.012,0.016,400,0.35,MeanAirTemperature,0.8,0.0002,Keep,75000,50,0.87,0.1,In2,Out2,Own1,Own2,Own3,Own4,Cold3,Cold4,Water1,Water2,Own5,Own6;
                    """
                : $"""
                    {Variable},Floor,Shared Design,,{Zone},F1,400,1,autosize,In1,Out1,1,0.001,Cold1,Cold2;
                    {Variable}:Design,Shared Design,ConvectionOnly,0.013,0.016,0.35,MeanAirTemperature,HalfFlowPower,HeatingDesignCapacity,,,2,Own Heat,CoolingDesignCapacity,,,2,Own Cool,Keep;
                    {Constant},Hall Floor,Hall Design,,Hall,F2,400,0.0002,Keep,75000,50,In2,Out2,Own1,Own2,Own3,Own4,Cold3,Cold4,Water1,Water2,Own5,Own6;
                    """;
        return $"""
            Version,{version}; ! The designer's own words; kept.
            SimulationControl,Yes,No,No;
            Zone,{Zone}; Zone,Hall;
            BuildingSurface:Detailed,F1,Floor,C,{Zone},{space}Ground,,NoSun,NoWind,0,4, 0,0,0, 5,0,0, 5,4,0, 0,4,0;
            BuildingSurface:Detailed,W1,Wall,C,{Zone},{space}Zone,Hall,NoSun,NoWind,0,3, 0,0,0, 5,0,0, 5,0,3;
            {radiant}
            PlantLoop,Hot,Water,,Scheme,Supply Out,55,5,autosize,0,,Supply In,Supply Out,Supply,,Demand In,Demand Out,Demand;
            BranchList,Demand,B1,B2,B3;
            Branch,B1,,{Variable},Floor,In1,Out1; Branch,B2,,{Constant},Hall Floor,In2,Out2; Branch,B3,,Coil:Heating:Water,Coil,In3,Out3;
            SetpointManager:OutdoorAirReset,Curve,Temperature,50,-10,30,15,Supply Out;
            """;
    }
}
