using BuildingControl.V1;
using static System.FormattableString;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>A zone's view shows what each kind of valve and source is told, and why.</summary>
public class ValvePageTests
{
    private const int RecordedSteps = 5 * 288;

    [Fact]
    public async Task A_watched_room_shares_water_and_has_no_override_but_for_ending_one()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var house = new TestCircuit(test, "house", new(), new(), new() { Valve = Valve.None });
        Assert.Equal(Reason.SharingWater, house.Step(n: 0, 19, 22).Zones[1].Answer.Reason);

        await browser.Page.GoToAsync(house.Url);
        await browser.UntilTextAsync("#rooms", "watched, sharing water");
        await browser.PressAsync("#rooms a[href='#house1']");
        await browser.UntilTileAsync("#latest", "Valve", "watched");
        await browser.UntilTextAsync("#why", "gets the water that runs for others");
        Assert.Equal(0, await browser.CountVisibleAsync("#override"));

        var manual = new ManualOverride
        {
            WaterFlowKgPerS = 0,
            InletTemperatureC = 30,
            ExpireTime = Reading("house1", zoneC: 22, n: 12).Time,
        };
        test.Zones.SetOverride(new() { ZoneId = "house1", ManualOverride = manual });
        await browser.UntilTextAsync("#facts", "Override: heating off at 30 °C");
        await browser.PressAsync("#override-title");
        Assert.Equal(0, await browser.CountVisibleAsync("#opening, #set-override"));
        await browser.PressAsync("#end-override");
        await browser.Page.WaitForSelectorAsync("#override", new() { Hidden = true });
        Assert.Null(test.Get("house1").Status.ManualOverride);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_heads_target_a_curve_offset_and_an_sg_ready_state_are_shown()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var withOffset = new Zone
        {
            Valve = Valve.Thermostatic,
            Actuator = "curve-offset",
            SourceCurve = { TestCircuit.SourceCurve },
        };
        test.Create("offset", withOffset);
        test.Create("contacts", new() { Actuator = "sg-ready", SourceCurve = { TestCircuit.SourceCurve } });
        var setpoints = test.Zones.Step(Reading("offset", zoneC: 19)).Setpoints;
        Assert.Equal(SgReady.Normal, test.Zones.Step(Reading("contacts", zoneC: 23)).Setpoints.SgReady);

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#offset");
        await browser.UntilTileAsync("#latest", "Head's target", Invariant($"{setpoints.TargetTemperatureC:F1} °C"));
        await browser.UntilTileAsync("#latest", "Curve offset", Invariant($"{setpoints.CurveOffsetK:+0;-0;0} K"));
        await browser.UntilTextAsync("#notes", "It is not the temperature wanted in the room.");
        await browser.AssertFitsAsync("head");

        await browser.Page.GoToAsync($"{test.Server.HttpUrl}#contacts");
        await browser.UntilTileAsync("#latest", "SG-Ready", "normal");
        Assert.DoesNotContain("Curve offset", await browser.TextAsync("#latest"), StringComparison.Ordinal);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_valve_that_spares_its_moves_says_how_many_it_has()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a", new() { ValveMovesPerDay = 4 });

        // The steps are taken one by one, and end with the first move that is spared.
        var reasons = Enumerable.Range(0, RecordedSteps).Select(n => test.Zones.Step(Step("a", n)).Reason);
        var sparesAMove = reasons.Contains(Reason.SparingValve);
        Assert.True(sparesAMove);

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");
        await browser.UntilTextAsync("#why", "The valve stays as it is, to keep within its 4 moves a day.");
        Assert.Empty(browser.Errors);
    }
}
