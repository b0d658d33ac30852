using BuildingControl.V1;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>The forms keep what a person has not changed, and what is not saved yet. Steps begin at noon.</summary>
public class EditingPageTests
{
    private const string OverrideOutcome = "#override-form .outcome";
    private const string DatesOutcome = "#dates-form .outcome";
    private const string Saved = "Saved. It holds from the zone's next step.";
    private const int StepsPerHour = 12;

    /// <summary>The next change reaches the server, and its answer does not reach the page.</summary>
    private const string LoseNextAnswer = """
        {
          const realFetch = window.fetch;
          window.fetch = async (url, request) => {
            const response = await realFetch(url, request);
            if (!request.method) return response;
            window.fetch = realFetch;
            throw new TypeError("Failed to fetch");
          };
        }
        """;

    [Fact]
    public async Task Every_form_with_times_names_the_zones_time_zone()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a", new() { TimeZone = "Europe/Vienna" });
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");

        foreach (var form in new[] { "schedule", "dates", "override" })
        {
            await browser.PressAsync($"#{form}-title");
            await browser.UntilTextAsync($"#{form}-form", "Europe/Vienna");
        }

        await browser.AssertFitsAsync("forms");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Changing_a_running_overrides_inlet_keeps_its_end_and_its_flow()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var running = await OpenOverrideAsync(browser, test, hours: 48);

        await browser.TypeAsync("#inlet", "33\n");
        await browser.UntilTextAsync(OverrideOutcome, Saved);
        Assert.Equal(new ManualOverride(running) { InletTemperatureC = 33 }, test.Get("a").Status.ManualOverride);
        await browser.AssertFitsAsync("running-override");

        await browser.TypeAsync("#hours", "2\n");
        await browser.UntilTextAsync("#override-title", "until Mon 4 Jan 2027 14:00");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task An_override_that_expires_under_an_edit_is_nobodys_change()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        await OpenOverrideAsync(browser, test, hours: 1);

        await browser.TypeAsync("#inlet", "33");
        test.Zones.Step(Reading("a", zoneC: 20, n: StepsPerHour));
        await browser.UntilTextAsync("#override-title", "none");
        await browser.PressAsync("#inlet");
        await browser.UntilTextAsync(OverrideOutcome, "the override has ended meanwhile");
        Assert.Null(test.Get("a").Status.ManualOverride);

        await browser.TypeAsync("#hours", "2\n");
        await browser.UntilTextAsync(OverrideOutcome, Saved);
        await browser.UntilTextAsync("#override-title", "at 33 °C, until Mon 4 Jan 2027 15:00");
    }

    [Fact]
    public async Task An_override_that_someone_else_ends_early_is_still_their_change()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        await OpenOverrideAsync(browser, test, hours: 1);

        await browser.TypeAsync("#hours", "2");
        test.Zones.ClearOverride(new() { ZoneId = "a" });
        await browser.PressAsync("#hours");
        await browser.UntilTextAsync(OverrideOutcome, "Someone else has changed this meanwhile. It is now: none.");
        Assert.Null(test.Get("a").Status.ManualOverride);
    }

    [Theory]
    [InlineData("setpoint", "#setpoint")]
    [InlineData("schedule", "#schedule [type=number]")]
    [InlineData("dates", "#dates [type=number]")]
    [InlineData("override", "#hours")]
    public async Task A_save_whose_answer_was_lost_can_be_repeated_or_corrected(string form, string field)
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var night = new SchedulePeriod { From = "22:00", To = "6:00" };
        var visit = new DatedPeriod { Until = "2027-02-01", Occupied = true };
        test.Create("a", new() { Schedule = { night }, Dates = { visit } });
        test.Zones.Step(Reading("a", zoneC: 20));
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");
        await browser.Page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(d => d.open = true)");

        foreach (var (lost, retried) in new[] { ("19", "19"), ("18", "17") })
        {
            var etagBefore = test.Get("a").Status.Etag;
            await browser.Page.EvaluateExpressionAsync(LoseNextAnswer);
            await browser.TypeAsync(field, $"{lost}\n");
            await browser.UntilTextAsync($"#{form}-form .outcome", "may not have been saved");
            Assert.NotEqual(etagBefore, test.Get("a").Status.Etag);

            await browser.TypeAsync(field, $"{retried}\n");
            await browser.UntilTextAsync($"#{form}-form .outcome", Saved);
        }
    }

    [Fact]
    public async Task Leaving_unsaved_edits_asks_first()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a");
        test.Create("b");
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.PressAsync("a[href='#a']");
        await browser.TypeAsync("#setpoint", "19");

        var question = await browser.AnswerAsync(() => browser.PressAsync("#back"), accepts: false);
        Assert.Contains("not saved", question, StringComparison.Ordinal);
        await browser.UntilAsync("location.hash === '#a'");
        await browser.AnswerAsync(() => browser.Page.EvaluateExpressionAsync("location.reload()"), accepts: false);
        await browser.PressAsync("#setpoint");
        await browser.UntilTextAsync("#setpoint-form", Saved);
        Assert.Equal(19, test.Get("a").SetpointC);

        await browser.TypeAsync("#setpoint", "17");
        await browser.AnswerAsync(() => browser.PressAsync("#back"), accepts: true);
        await browser.PressAsync("a[href='#a']");
        await browser.UntilAsync("document.getElementById('setpoint').value === '19'");

        // A question would block the page here.
        await browser.PressAsync("#back");
        await browser.PressAsync("a[href='#b']");
        await browser.UntilTextAsync("#facts", "Zone b");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Dates_that_are_over_warn_only_when_they_are_entered()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var holiday = new DatedPeriod
        {
            Until = "2027-01-02",
            Occupied = false,
            SetpointC = 15,
        };
        test.Create("a", new() { Dates = { holiday } });
        test.Zones.Step(Reading("a", zoneC: 20));
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");
        await browser.PressAsync("#dates-title");

        await AddDatesAsync(browser, until: "2027-01-06T12:00");
        await browser.UntilTextAsync(DatesOutcome, "empty for 48 h");
        Assert.DoesNotContain("Period 1", await browser.TextAsync(DatesOutcome), StringComparison.Ordinal);

        await AddDatesAsync(browser, until: "2026-01-06T12:00");
        await browser.UntilTextAsync(DatesOutcome, "Period 3 is over already");
        Assert.Empty(browser.Errors);
    }

    /// <summary>Its flow is no whole percentage of the full one.</summary>
    private static async Task<ManualOverride> OpenOverrideAsync(Browser browser, TestServer test, int hours)
    {
        test.Create("a", new() { Valve = Valve.Modulating });
        test.Zones.Step(Reading("a", zoneC: 20));
        var running = new ManualOverride
        {
            WaterFlowKgPerS = 0.03,
            InletTemperatureC = 30,
            ExpireTime = Reading("a", zoneC: 20, n: hours * StepsPerHour).Time,
        };
        test.Zones.SetOverride(new() { ZoneId = "a", ManualOverride = running });
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");
        await browser.PressAsync("#override-title");
        return running;
    }

    /// <summary>The keys for a date depend on the machine's language, so it is not typed.</summary>
    private static async Task AddDatesAsync(Browser browser, string until)
    {
        const string Until = "#dates fieldset:last-child :required";
        await browser.PressAsync("#add-dates");
        await browser.Page.EvaluateExpressionAsync($"document.querySelector('{Until}').value = '{until}'");
        await browser.PressAsync(Until);
    }
}
