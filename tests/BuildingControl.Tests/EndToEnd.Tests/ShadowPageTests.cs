using BuildingControl.Api.Messages;
using BuildingControl.V1;
using static System.FormattableString;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>In shadow mode, the live page calls advice advice, shows a potential, and offers to take control.</summary>
public class ShadowPageTests
{
    [Fact]
    public async Task A_week_in_shadow_mode_shows_a_potential_and_after_a_day_of_control_a_saving()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        const int StepSeconds = 900;
        test.Create("a", new() { StepSeconds = StepSeconds });
        test.Circuits.CreateCircuit(
            new()
            {
                CircuitId = "c",
                Circuit = new() { ZoneIds = { "a" }, Shadow = true },
            }
        );
        var house = new HouseLoop(new() { Controller = "thermostat", StepSeconds = StepSeconds });
        Report(test, house, days: 8);
        var saving = test.Circuits.GetCircuitSavingEstimate(new() { CircuitId = "c" });
        Assert.Equal("", saving.Withheld);

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#circuits/c");
        var potential = saving.Potential;
        await browser.UntilTextAsync("#circuit-saving", $"About {Percent(potential.HeatShare)} less heat under mpc");
        await browser.UntilTextAsync("#circuit-saving", $"between {Percent(potential.HeatShareLow)}");
        await browser.UntilTextAsync("#circuit-saving", $"and {Percent(potential.HeatShareHigh)} less");
        await browser.UntilTextAsync(
            "#circuit-saving",
            Invariant($"Cold, K·h\t{saving.Actual.ColdKelvinHours:F1}\t{potential.Mpc.ColdKelvinHours:F1}")
        );
        Assert.Equal("Potential", await browser.TextAsync("#circuit-saving-title"));
        await browser.AssertFitsAsync("potential");

        // The room's plan is advice, and its predictions took that advice to be followed.
        await browser.PressAsync("#rooms a");
        await browser.UntilTextAsync("#saving", "heat under mpc than under the present control");
        var legends = await browser.TextAsync("#charts");
        Assert.Contains("advised flow", legends, StringComparison.Ordinal);
        Assert.DoesNotContain("planned", legends, StringComparison.Ordinal);
        Assert.True(await browser.Page.EvaluateExpressionAsync<bool>("shown.charts.steps.predicted.some(Boolean)"));
        Assert.False(await browser.Page.EvaluateExpressionAsync<bool>("shown.charts.predictions().some(Boolean)"));

        test.Circuits.UpdateCircuit(
            new()
            {
                CircuitId = "c",
                Circuit = new() { Shadow = false },
            }
        );
        await browser.PressAsync("#back");
        await browser.UntilTextAsync("#circuit-rows", "control");
        Report(test, house, days: 1.1);
        await browser.PressAsync("#circuit-rows a");
        await browser.UntilTextAsync("#circuit-saving", "This circuit\tThermostat");
        Assert.Equal("Saving", await browser.TextAsync("#circuit-saving-title"));
        await browser.Page.SetViewportAsync(new() { Width = 320, Height = 900 });
        const string Table = "document.querySelector('#circuit-saving table')";
        await browser.UntilAsync($"innerWidth === 320 && {Table}.offsetWidth <= {Table}.parentElement.clientWidth");
        Assert.Empty(browser.Errors);

        static string Percent(double share) => Invariant($"{100 * Math.Abs(share):F0} %");
    }

    [Fact]
    public async Task A_zone_in_shadow_mode_draws_no_advised_water_and_takes_control_only_after_a_confirmation()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a", new() { Shadow = true, SetpointC = 22 });
        foreach (var n in Enumerable.Range(0, 5))
            Assert.True(test.Zones.Step(Reading("a", zoneC: 19, n)).Setpoints.WaterFlowKgPerS > 0);

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.UntilTileAsync("#latest", "Valve, advised", "open");
        await browser.UntilTextAsync("#zones .mode", "advice only");
        var withheld = test.Zones.GetSavingEstimate(new() { ZoneId = "a" }).Withheld;
        await browser.UntilTextAsync("#saving", $"No estimate. {withheld}");
        await browser.UntilTextAsync("#saving", "needs 7 days of steps in shadow mode, within the period chosen");
        Assert.Equal(1, await browser.CountVisibleAsync("#zone-shadow"));
        const string HasWater = "shown.charts.water.data.slice(1, 3).flat().some(value => value !== null)";
        Assert.False(await browser.Page.EvaluateExpressionAsync<bool>(HasWater));
        await browser.AssertFitsAsync("shadow-zone");

        var question = await browser.AnswerAsync(() => browser.PressAsync("#zone-switch button"), accepts: false);
        Assert.StartsWith("Take control of a?", question, StringComparison.Ordinal);
        Assert.True(test.Get("a").Shadow);
        await browser.AnswerAsync(() => browser.PressAsync("#zone-switch button"), accepts: true);
        await browser.UntilTextAsync("#zone-switch", "Switch to shadow mode");
        Assert.Equal((false, 22), (test.Get("a").Shadow, test.Get("a").SetpointC));
        Assert.Equal(0, await browser.CountVisibleAsync("#zone-shadow"));

        test.Zones.Step(Reading("a", zoneC: 19, n: 5));
        test.Zones.Step(Reading("a", zoneC: 19, n: 6));
        await browser.UntilAsync($"shown.charts && {HasWater}");
        await browser.UntilTextAsync("#charts", "planned flow");
        await browser.AnswerAsync(() => browser.PressAsync("#zone-switch button"), accepts: true);
        await browser.UntilTextAsync("#zone-switch", "Switched to shadow mode.");
        Assert.True(test.Get("a").Shadow);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Switching_a_circuit_keeps_its_other_settings_even_one_that_the_page_has_not_shown_yet()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var settings = new Circuit
        {
            DisplayName = "School",
            HeatPump = new()
            {
                CarnotShare = 0.4,
                Blocked =
                {
                    new BlockedPeriod { From = "17:00", To = "18:00" },
                },
            },
            Actuator = "sg-ready",
            SourceCurve = { TestCircuit.SourceCurve },
            InletChangesPerDay = 12,
            Shadow = true,
        };
        var school = new TestCircuit(test, "school", settings, new Zone());
        Assert.Equal(SgReady.Normal, school.Step(n: 0, 23).SgReady);
        await browser.Page.GoToAsync(school.Url);
        await browser.UntilTileAsync("#source", "SG-Ready, advised", "normal");
        Assert.Equal(1, await browser.CountVisibleAsync("#circuit-shadow"));

        // The page stands still while it asks.
        var expected = new Circuit(school.Get()) { MaxHeatW = 9000, Status = null };
        browser.Page.Dialog += (_, _) =>
            test.Circuits.UpdateCircuit(new() { CircuitId = "school", Circuit = expected });
        var question = await browser.AnswerAsync(() => browser.PressAsync("#circuit-switch button"), accepts: true);
        await browser.UntilTextAsync("#circuit-facts", "under control");
        Assert.StartsWith("Take control of School?", question, StringComparison.Ordinal);
        Assert.Equal(new Circuit(expected) { Shadow = false }, new Circuit(school.Get()) { Status = null });
        Assert.Equal(0, await browser.CountVisibleAsync("#circuit-shadow"));

        await browser.PressAsync("#rooms a");
        await browser.UntilTextAsync("#zone-circuit", "sets its inlet and its shadow mode");
        Assert.Equal(0, await browser.CountVisibleAsync(".switch"));
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_reader_sees_that_a_circuit_is_in_shadow_mode_and_gets_no_switch()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var school = new TestCircuit(test, "school", new() { Shadow = true }, new Zone());
        await test.StopAsync();
        test.Options.Token = "write";
        test.Options.ReadToken = "read";
        await test.RestartAsync();

        await browser.Page.AuthenticateAsync(new() { Username = "", Password = "read" });
        await browser.Page.GoToAsync(school.Url);
        await browser.UntilTextAsync("#circuit-saving", "A potential needs 7 days");
        await browser.UntilTextAsync("#present-leader", "no step yet");
        Assert.Equal(1, await browser.CountVisibleAsync("#circuit-shadow"));
        Assert.Equal(0, await browser.CountVisibleAsync("button"));
        Assert.Empty(browser.Errors);
    }

    /// <summary>Runs the house on under its own thermostat, and sends its readings to the circuit.</summary>
    private static void Report(TestServer test, HouseLoop house, double days)
    {
        var stepsBefore = house.Steps.Count;
        foreach (var (time, truth, _) in house.Run(days).Steps.Skip(stepsBefore))
        {
            var report = new ZoneReport { ZoneId = "a", Measurement = truth.ToMessage() };
            var timestamp = StepMessages.ToTimestamp(time.ToUnixTimeSeconds());
            test.Circuits.StepCircuit(
                new()
                {
                    CircuitId = "c",
                    Time = timestamp,
                    Zones = { report },
                }
            );
        }
    }
}
