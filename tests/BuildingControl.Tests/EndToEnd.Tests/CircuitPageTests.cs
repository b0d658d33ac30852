using BuildingControl.V1;
using static System.FormattableString;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>What the live page shows of circuits.</summary>
public class CircuitPageTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";
    private const int StepsPerDay = 288;

    [Fact]
    public async Task The_overview_lists_circuits_once_there_are_any_and_a_room_and_its_circuit_link_to_each_other()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("alone");
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.UntilTextAsync("#verdict", "1 zone");
        Assert.Equal(0, await browser.CountVisibleAsync("#circuit-list"));

        var house = new TestCircuit(
            test,
            "house",
            new() { DisplayName = Markup },
            new(),
            new() { DisplayName = Markup }
        );
        var school = new TestCircuit(test, "school", new() { Shadow = true }, new Zone());
        school.Shared.ClearInletTemperatureC();
        var askedC = house.Step(n: 0, 21, 18).InletTemperatureC;
        var advisedC = school.Step(n: 0, 23).InletTemperatureC;
        test.Time.Advance(TimeSpan.FromMinutes(4));
        await browser.UntilTextAsync(
            "#circuit-rows",
            Invariant($"2 rooms\tcontrol\t{askedC:F1} °C asked, 33.3 °C measured\tpump on\t4 min ago")
        );
        await browser.UntilTextAsync(
            "#circuit-rows",
            Invariant($"1 room\tshadow\t{advisedC:F1} °C advised, not measured\tadvised: pump off")
        );
        await browser.AssertFitsAsync("circuits");

        await browser.PressAsync("#circuit-rows a[href='#circuits/house']");
        await browser.UntilAsync("document.activeElement.id === 'circuit-name'");
        Assert.Equal(Markup, await browser.TextAsync("#circuit-name"));
        await browser.PressAsync("#rooms a[href='#house1']");
        await browser.UntilTextAsync("#zone-circuit", $"In the circuit {Markup}");
        Assert.Equal(0, await browser.CountVisibleAsync("#circuit, #circuit-list"));
        await browser.PressAsync("#zone-circuit a");
        await browser.UntilAsync("document.activeElement.id === 'circuit-name'");
        await browser.PressAsync("#back");
        await browser.UntilAsync("document.activeElement.hash === '#circuits/house'");
        Assert.Equal(0, await browser.Page.EvaluateExpressionAsync<int>("document.images.length"));
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_circuits_view_shows_its_rooms_the_one_that_leads_its_source_and_its_totals()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var source = new Circuit
        {
            HeatPump = new(),
            Actuator = "curve-offset",
            SourceCurve = { TestCircuit.SourceCurve },
        };
        var bath = new Zone { DisplayName = "Bath", Emitter = Emitter.Radiator };
        var hall = new Zone { DisplayName = "Hall", Valve = Valve.None };
        var house = new TestCircuit(test, "house", source, bath, hall);
        house.Shared.HeatW = 4000;
        house.Run(from: 0, count: 24, 20.4, 21.9);
        house.Run(from: 24, count: 6, 21.9, 19.9);
        house.Shared.SourceState = SourceState.HotWater;
        var answer = house.Step(n: 30, 21.9, 19.9);

        await browser.Page.GoToAsync(house.Url);
        await browser.UntilTextAsync("#rooms", "good\t21.9 °C\t\n20.5 to 24.0 °C\tshut\tled for 2 h");
        await browser.UntilTextAsync("#rooms", "cold\t19.9 °C\t\n20.5 to 24.0 °C\twatched\tled for 0.5 h leads now");
        await browser.UntilTextAsync("#present-leader", "Hall needs the hottest water now, and so sets the supply");
        await browser.UntilTextAsync("#longest-leader", "Bath has needed the hottest water longest: for 2 h of");
        await browser.UntilTextAsync("#longest-leader", "the 2.5 h in which a room led");
        await browser.UntilTextAsync("#longest-leader", "its radiator is the one to enlarge");

        await browser.UntilTextAsync("#source", "A heat pump, which takes an offset on its own heating curve.");
        await browser.UntilTileAsync("#source", "Curve offset", Invariant($"{answer.CurveOffsetK:+0;-0;0} K"));
        await browser.UntilTileAsync("#source", "Source state", "hot water");
        await browser.UntilTileAsync("#source", "Pump", "on");
        await browser.UntilTileAsync("#source", "Changes left today", $"{house.Get().Status.InletChangesLeft}");

        var kpis = test.Circuits.GetCircuitKpis(new() { CircuitId = "house" });
        await browser.UntilTextAsync("#circuit-totals", "since the circuit was created: 31 steps, covering about 2 h");
        await browser.UntilTileAsync("#circuit-totals", "Heat", Invariant($"{kpis.HeatKwh:F0} kWh"));
        await browser.AssertFitsAsync("circuit");
        Assert.Empty(browser.Errors);

        test.Circuits.DeleteCircuit(new() { CircuitId = "house" });
        await browser.UntilTextAsync("#lost", "there is no such circuit");
        Assert.Equal(0, await browser.CountVisibleAsync("#circuit"));
    }

    [Fact]
    public async Task A_circuits_curves_follow_its_steps_keep_their_gaps_and_tell_advice_from_what_was_asked()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var house = new TestCircuit(test, "house", new() { Shadow = true }, new Zone());
        house.Shared.HeatW = 2500;
        var advice = house.Run(from: 0, count: 3, 19);
        await browser.Page.GoToAsync(house.Url);
        await browser.UntilAsync("circuitView.charts?.steps.time.length === 3");

        test.Circuits.UpdateCircuit(
            new()
            {
                CircuitId = "house",
                Circuit = new() { Shadow = false },
            }
        );
        var commands = house.Run(from: StepsPerDay, count: 2, 19);
        await browser.UntilAsync("circuitView.charts.steps.time.length === 5");

        // The fourth point is the gap.
        var supply = await browser.Page.EvaluateExpressionAsync<double?[][]>("circuitView.charts.supply.data");
        var heat = await browser.Page.EvaluateExpressionAsync<double?[][]>("circuitView.charts.heat.data");
        Assert.Equal([33.3, 33.3, 33.3, null, 33.3, 33.3], supply[1]);
        Assert.Equal([null, null, null, null, .. commands.Select(DrawnInletC)], supply[2]);
        Assert.Equal([.. advice.Select(DrawnInletC), null, null, null], supply[3]);
        Assert.Equal([2, 2, 2, null, 2, 2], supply[4]);
        Assert.Equal([2.5, 2.5, 2.5, null, 2.5, 2.5], heat[1]);
        await browser.UntilTextAsync("#circuit-charts", "advice from shadow mode, and not what happened");
        Assert.Empty(browser.Errors);

        static double? DrawnInletC(StepCircuitResponse answer) => Math.Round(answer.InletTemperatureC, 1);
    }

    [Fact]
    public async Task A_circuits_saving_holds_nothing_up_and_is_asked_for_only_for_a_new_period_or_after_ten_minutes()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var house = new TestCircuit(test, "house", new(), new Zone());
        house.Step(n: 0, 21);

        // It counts the calls for a saving, and holds their answers back until the test lets them through.
        await browser.Page.EvaluateExpressionOnNewDocumentAsync(
            """
            {
              const realFetch = fetch;
              const released = new Promise(resolve => window.releaseSavings = resolve);
              window.savingCalls = 0;
              window.fetch = (url, request) => {
                if (!url.includes("/saving")) return realFetch(url, request);
                savingCalls++;
                return released.then(() => realFetch(url, request));
              };
            }
            """
        );
        await browser.Page.GoToAsync(house.Url);
        await browser.UntilAsync("savingCalls === 1");
        await StepAndSeeAsync(n: 1);
        Assert.Equal("Working it out…", await browser.TextAsync("#circuit-saving-progress"));

        await browser.Page.EvaluateExpressionAsync("releaseSavings()");
        await browser.UntilTextAsync("#circuit-saving", "No estimate.");
        Assert.Equal("", await browser.TextAsync("#circuit-saving-progress"));
        await browser.AdvanceClockAsync(TimeSpan.FromMinutes(8));
        await StepAndSeeAsync(n: 2);
        Assert.Equal(1, await browser.Page.EvaluateExpressionAsync<int>("savingCalls"));

        await browser.AdvanceClockAsync(TimeSpan.FromMinutes(2));
        await browser.UntilAsync("savingCalls === 2");
        await browser.Page.SelectAsync("#circuit-saving-span", "all the history");
        await browser.UntilTextAsync("#circuit-saving", "No estimate.");
        Assert.Equal(3, await browser.Page.EvaluateExpressionAsync<int>("savingCalls"));
        Assert.Empty(browser.Errors);

        Task StepAndSeeAsync(int n)
        {
            house.Step(n, 21);
            return browser.UntilTextAsync("#circuit-totals", $"{n + 1} steps");
        }
    }

    [Fact]
    public async Task A_silent_circuit_is_one_alarm_at_the_top_of_many_circuits_and_its_rooms_point_to_it()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var school = new TestCircuit(test, "school", new(), new(), new(), new());
        school.Step(n: 0, 21, 21, 21);
        test.Time.Advance(TimeSpan.FromHours(2));
        foreach (var flat in Enumerable.Range(0, 11))
            new TestCircuit(test, $"flat{flat}-", new(), new Zone()).Step(n: 0, flat == 0 ? 18 : 21);

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.UntilTextAsync("#verdict", "14 zones: 1 circuit is silent, and 1 other zone needs attention");
        await browser.UntilTextAsync("#circuit-rows tr", "3 rooms\tcontrol alarm silent");
        Assert.Equal("(2) BuildingControl", await browser.Page.GetTitleAsync());
        Assert.Equal(1, await browser.CountVisibleAsync(".badge.bad"));
        Assert.Equal(3, await browser.CountVisibleAsync("#zones a[href='#circuits/school']"));
        Assert.Equal(10, await browser.CountVisibleAsync("#circuit-rows tr"));
        await browser.PressAsync("#more-circuits");
        Assert.Equal(12, await browser.CountVisibleAsync("#circuit-rows tr"));
        await browser.AssertFitsAsync("silent-circuit");

        await browser.PressAsync("#zones a[href='#school1']");
        await browser.UntilTextAsync("#alarm-log", "see its circuit");
        Assert.Equal(0, await browser.CountVisibleAsync(".banner, .bad"));
        await browser.PressAsync("#condition a");
        await browser.UntilTextAsync("#circuit-alarms", "silent, since Mon 4 Jan 2027 12:15. The circuit has stopped");
        Assert.Equal(1, await browser.CountVisibleAsync(".banner, .bad"));

        school.Step(n: 24, 21, 21, 21);
        await browser.UntilTextAsync("#rooms", "good");
        Assert.Equal(0, await browser.CountVisibleAsync(".banner, .bad"));
        Assert.Empty(browser.Errors);
    }
}
