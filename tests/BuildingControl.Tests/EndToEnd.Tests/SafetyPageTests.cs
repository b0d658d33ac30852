using BuildingControl.V1;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>Nothing on the live page lets a room freeze or cook unsaid. The steps begin on a Monday at noon.</summary>
public class SafetyPageTests
{
    private const string ScheduleOutcome = "#schedule-form .outcome";
    private const string SaveSchedule = "#schedule-form .main";
    private const string LastPeriod = "#schedule fieldset:last-child";
    private const string FrostLimit = "may then cool to its frost limit, 10 °C";

    [Fact]
    public async Task Marking_a_period_occupied_changes_no_other_hour_unless_that_is_chosen()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a", new() { Controller = "presence" });
        test.Zones.Step(Reading("a", zoneC: 18));
        await OpenAsync(browser, test, "#schedule-title");

        await browser.PressAsync("#add-period");
        await browser.Page.SelectAsync($"{LastPeriod} select", "Empty");
        await browser.TypeAsync($"{LastPeriod} [type=number]", "17\n");
        await browser.UntilTextAsync(ScheduleOutcome, "empty for 56 h of the week, 56 h more than before");
        await browser.UntilTextAsync(ScheduleOutcome, FrostLimit);
        await browser.UntilTextAsync(ScheduleOutcome, "choose Occupied there");

        await browser.Page.SelectAsync($"{LastPeriod} select", "Occupied");
        await browser.PressAsync(SaveSchedule);
        await browser.UntilTextAsync(ScheduleOutcome, "Saved.");
        Assert.Equal(0, test.Get("a").Status.EmptyHoursPerWeek);
        AssertHeats(test.Zones.Step(Reading("a", zoneC: 18, n: 1)), Reason.BelowSetpoint);

        await browser.Page.SelectAsync("#other-times", "empty");
        await browser.PressAsync(SaveSchedule);
        await browser.UntilTextAsync(ScheduleOutcome, "empty for 112 h of the week, 112 h more than before");
        await browser.UntilTextAsync(ScheduleOutcome, FrostLimit);
        AssertIsOff(test.Zones.Step(Reading("a", zoneC: 18, n: 12)), Reason.ZoneEmpty);
        await browser.AssertFitsAsync("schedule");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Removing_the_last_occupied_period_or_emptying_whole_days_says_that_the_heating_goes_off()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var office = new SchedulePeriod
        {
            From = "08:00",
            To = "18:00",
            Occupied = true,
        };
        test.Create("a", new() { Controller = "presence", Schedule = { office } });
        AssertHeats(test.Zones.Step(Reading("a", zoneC: 18)), Reason.BelowSetpoint);
        await OpenAsync(browser, test, "#schedule-title");
        await browser.UntilTextAsync("#notes", "empty in the 98 hours of the week");

        await browser.PressAsync($"{LastPeriod} button");
        await browser.PressAsync(SaveSchedule);
        await browser.UntilTextAsync(ScheduleOutcome, "empty for all 168 h of the week, 70 h more than before");
        await browser.UntilTextAsync(ScheduleOutcome, FrostLimit);
        AssertIsOff(test.Zones.Step(Reading("a", zoneC: 18, n: 12)), Reason.ZoneEmpty);

        await browser.Page.SelectAsync("#other-times", "occupied");
        await browser.PressAsync(SaveSchedule);
        await browser.UntilTextAsync(ScheduleOutcome, "Saved.");
        AssertHeats(test.Zones.Step(Reading("a", zoneC: 18, n: 24)), Reason.BelowSetpoint);

        // The keys for a time depend on the machine's language.
        await browser.PressAsync("#add-period");
        await browser.Page.EvaluateExpressionAsync("document.querySelector('#schedule [type=time]').value = '06:00'");
        await browser.Page.SelectAsync($"{LastPeriod} select", "Empty");
        await browser.PressAsync(SaveSchedule);
        await browser.UntilTextAsync(ScheduleOutcome, "empty for all 168 h of the week");
        await browser.UntilTextAsync(ScheduleOutcome, "Period 1 ends at the time that it starts");
        AssertIsOff(test.Zones.Step(Reading("a", zoneC: 18, n: 36)), Reason.ZoneEmpty);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task An_absence_says_how_long_the_heating_goes_off()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a", new() { Controller = "presence" });
        AssertHeats(test.Zones.Step(Reading("a", zoneC: 18)), Reason.BelowSetpoint);
        await OpenAsync(browser, test, "#dates-title");

        await browser.PressAsync("#add-dates");
        await browser.Page.EvaluateExpressionAsync(
            "document.querySelector('#dates :required').value = '2027-01-06T12:00'"
        );
        await browser.PressAsync("#dates-form .main");
        await browser.UntilTextAsync("#dates-form .outcome", "empty for 48 h, from now until 2027-01-06 12:00");
        await browser.UntilTextAsync("#dates-form .outcome", FrostLimit);
        AssertIsOff(test.Zones.Step(Reading("a", zoneC: 18, n: 12)), Reason.ZoneEmpty);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task An_override_gives_way_to_frost_unless_it_is_told_to_ignore_the_limits()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a");
        test.Zones.Step(Reading("a", zoneC: 9.4));
        await OpenAsync(browser, test, "#override-title");
        await browser.UntilTextAsync("#inlet-hint", "at most 45 °C, since the emitter may be a screed");
        await browser.TypeAsync("#inlet", "50");
        await browser.UntilAsync("document.getElementById('inlet').validity.rangeOverflow");

        await browser.TypeAsync("#inlet", "45");
        await browser.TypeAsync("#hours", "8");
        await browser.TypeAsync("#opening", "0\n");
        await browser.UntilTextAsync("#override-form .outcome", "Saved.");
        AssertHeats(test.Zones.Step(Reading("a", zoneC: 9.3, n: 12)), Reason.FrostProtection);

        await browser.PressAsync("#ignore-limits", "Space");
        await browser.TypeAsync("#hours", "8\n");
        await browser.UntilTextAsync("#override-form .outcome", "nothing keeps the room from freezing");
        await browser.UntilTextAsync("#facts", "ignoring the frost limit and the upper limit");
        var drained = test.Zones.Step(Reading("a", zoneC: 9.2, n: 24));
        Assert.Equal((0, Mode.Override), (drained.Setpoints.WaterFlowKgPerS, drained.Mode));
        await browser.UntilTextAsync("#alarms", "Alarm: frost");
        await browser.UntilTextAsync("#zones", "override, no limits");
        await browser.AssertFitsAsync("override");

        await browser.PressAsync("#end-override");
        await browser.UntilTextAsync("#override-title", "none");
        await browser.UntilAsync("!document.getElementById('ignore-limits').checked");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_reading_in_fahrenheit_is_not_shown_as_the_rooms_and_an_unused_forecast_is_no_fault()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a", new() { Controller = "thermostat" });
        test.Zones.Step(Reading("a", zoneC: 21));
        for (var n = 1; n <= 12; n++)
        {
            var step = Reading("a", zoneC: 70, n);
            step.Measurement.ClearOutdoorTemperatureC();
            step.Forecast = new() { SolarGainW = { 100, 200 } };
            test.Zones.Step(step);
        }

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.UntilTextAsync("#zones .condition", "outdoor_temperature_c missing");
        await browser.UntilTextAsync("#notes", "The room's sensor reads 70.0, which is not taken");
        await browser.UntilTextAsync("#notes", "outdoor_temperature_c is missing");
        await browser.UntilTextAsync("#notes", "No fault: forecast.solar_gain_w is not used");
        await browser.UntilAsync("shown.charts?.steps.time.length === 13");
        await browser.AssertFitsAsync("signals");

        Assert.Equal(21, await browser.Page.EvaluateExpressionAsync<double>("Math.max(...shown.charts.steps.zone)"));
        Assert.DoesNotContain("70.0 °C", await browser.TextAsync("main"), StringComparison.Ordinal);
        Assert.DoesNotContain("forecast", await browser.TextAsync("#zones"), StringComparison.Ordinal);
        Assert.Empty(browser.Errors);
    }

    /// <summary>Opens a form of the only zone, which shows below its row of the overview.</summary>
    private static async Task OpenAsync(Browser browser, TestServer test, string title)
    {
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.PressAsync(title);
    }

    private static void AssertHeats(StepResponse answer, Reason reason) =>
        Assert.Equal((true, reason), (answer.Setpoints.WaterFlowKgPerS > 0, answer.Reason));

    private static void AssertIsOff(StepResponse answer, Reason reason) =>
        Assert.Equal((0, reason), (answer.Setpoints.WaterFlowKgPerS, answer.Reason));
}
