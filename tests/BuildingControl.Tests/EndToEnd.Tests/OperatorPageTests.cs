using BuildingControl.V1;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>What an operator does on the live page, by keyboard alone.</summary>
public class OperatorPageTests
{
    private const string FirstRow = "#zones tr";

    [Fact]
    public async Task The_one_cold_zone_of_a_thousand_is_found_and_its_next_step_obeys_a_new_setpoint()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        await Parallel.ForAsync(0, 1000, async (i, cancellation) =>
        {
            var zone = new Zone { DisplayName = $"Room {i}", Controller = "thermostat" };
            await test.Zones.CreateZoneAsync(new() { ZoneId = $"z{i}", Zone = zone }, cancellationToken: cancellation);
            var zoneC = i == 737 ? 18.4 : 20.6 + (i % 9 / 10.0);
            await test.Zones.StepAsync(Reading($"z{i}", zoneC), cancellationToken: cancellation);
        });

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.UntilTextAsync("#verdict", "1,000 zones: 1 needs attention");
        await browser.UntilTextAsync(FirstRow, "Room 737");
        await browser.PressAsync("#by-temperature");
        await browser.PressAsync("#by-temperature");
        await browser.UntilTextAsync(FirstRow, "21.4 °C");
        await browser.TypeAsync("#search", "room 73");
        await browser.UntilTextAsync("#range", "11 zones");
        await browser.PressAsync("#show-cold");
        await browser.UntilTextAsync(FirstRow, "18.4 °C");

        Assert.True(test.Zones.Step(Reading("z737", zoneC: 18.4, n: 1)).Setpoints.WaterFlowKgPerS > 0);
        await browser.PressAsync("#zones a");
        await browser.TypeAsync("#setpoint", "18\n");
        await browser.UntilTextAsync("#setpoint-form", "Saved.");
        var obeyed = test.Zones.Step(Reading("z737", zoneC: 18.4, n: 2));
        Assert.Equal((0, Reason.WarmEnough), (obeyed.Setpoints.WaterFlowKgPerS, obeyed.Reason));

        await browser.PressAsync("#back");
        await browser.UntilTextAsync("#range", "No zone matches.");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_search_finds_words_in_any_order_and_numbers_sort_by_their_value()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a", new() { DisplayName = "Bath 30, first floor" });
        test.Create("b", new() { DisplayName = "Bath 5, first floor" });
        test.Create("c", new() { DisplayName = "Hall, first floor" });
        const string Names = "[...document.querySelectorAll('#zones a')].map(link => link.textContent)";
        string[] baths = ["Bath 5, first floor", "Bath 30, first floor"];

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.TypeAsync("#search", "FLOOR  bath");
        await browser.UntilTextAsync("#verdict", "2 zones found");
        Assert.Equal(baths, await browser.Page.EvaluateExpressionAsync<string[]>(Names));

        await browser.PressAsync("#by-name");
        await browser.UntilAsync("document.querySelector('.name[aria-sort=ascending]')");
        Assert.Equal(baths, await browser.Page.EvaluateExpressionAsync<string[]>(Names));
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Alarms_show_with_their_times_and_a_read_only_token_gets_no_controls()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        TroubleSomeZones(test);
        await test.StopAsync();
        (test.Options.Token, test.Options.ReadToken) = ("write", "read");
        await test.RestartAsync();

        await browser.Page.AuthenticateAsync(new() { Username = "", Password = "read" });
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.UntilTextAsync("#verdict", "6 zones: 5 need attention");
        string[] troubles = ["freezing", "alarm silent", "2 h ago", "stuck sensor", "outlet_temperature_c left out"];
        foreach (var trouble in troubles)
            await browser.UntilTextAsync("#zones", trouble);
        await browser.AssertFitsAsync("overview");

        await browser.PressAsync("a[href='#attic']");
        await browser.UntilTextAsync("#periods", "now until 2027-01-01, empty");
        await browser.UntilTextAsync("#alarms", "silent, since Mon 4 Jan 2027 12:15");
        await browser.UntilTextAsync("#alarm-log", "stuck sensor\t4 Jan 2027 12:05\t4 Jan 2027 12:10");
        await browser.UntilTextAsync("#saving", "No estimate");
        await browser.AssertFitsAsync("alarms");
        Assert.Equal(0, await browser.Page.EvaluateExpressionAsync<int>("document.forms.length"));

        const string Export = "fetch(document.getElementById('export').href).then(response => response.text())";
        Assert.StartsWith("time,zone_temperature_c,", await browser.Page.EvaluateExpressionAsync<string>(Export));
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Schedule_dates_and_override_are_edited_and_another_persons_change_is_not_overwritten_unseen()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var morning = new SchedulePeriod
        {
            Days = { "Weekend", "MONDAY" },
            From = "6:30",
            To = "24:00",
            SetpointC = 22,
        };
        var party = new DatedPeriod { Until = "2027-2-1T23:00+01:00", ComfortBandK = 2 };
        test.Create("a", new() { Schedule = { morning }, Dates = { party } });
        test.Zones.Step(Reading("a", zoneC: 20));
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");

        await browser.PressAsync("#schedule-title");
        await browser.PressAsync("#add-period");
        await browser.Page.Keyboard.PressAsync("Space");
        await browser.TypeAsync("#schedule fieldset:last-child [type=number]", "17.5\n");
        await browser.UntilTextAsync("#schedule-form", "Saved.");
        Assert.Equal(
            ["mon sat sun 06:30 00:00 22", "tue wed thu fri sat sun 22:00 06:00 17.5"],
            test.Get("a")
                .Schedule.Select(p =>
                    FormattableString.Invariant($"{string.Join(' ', p.Days)} {p.From} {p.To} {p.SetpointC}")
                )
        );

        await browser.PressAsync("#dates-title");
        await browser.PressAsync("#add-dates");

        // The keys for a date depend on the machine's language.
        const string Until = "#dates fieldset:last-child :required";
        await browser.Page.EvaluateExpressionAsync($"document.querySelector('{Until}').value = '2027-01-18T16:00'");
        await browser.PressAsync(Until);
        await browser.UntilTextAsync("#dates-form", "empty for 340 h, from now until 2027-01-18 16:00");
        Assert.Equal([party, new DatedPeriod { Until = "2027-01-18T16:00", Occupied = false }], test.Get("a").Dates);

        await browser.TypeAsync("#dates fieldset:last-child [type=number]", "15\n");
        await browser.UntilTextAsync("#dates-form", "Period 2 is empty, so its setpoint is not held");

        // Someone else changes the setpoint while both that and an override are being typed.
        await browser.PressAsync("#override-title");
        await browser.TypeAsync("#setpoint", "19");
        await browser.TypeAsync("#inlet", "33");
        test.Zones.UpdateZone(
            new()
            {
                ZoneId = "a",
                Zone = new() { SetpointC = 23 },
            }
        );
        await browser.PressAsync("#inlet");
        await browser.UntilTextAsync("#override-title", "100 % open at 33 °C, until Mon 4 Jan 2027 13:00");
        Assert.Equal(Mode.Override, test.Zones.Step(Reading("a", zoneC: 20, n: 1)).Mode);

        await browser.PressAsync("#setpoint");
        await browser.UntilTextAsync("#setpoint-form", "It is now: 23 °C");
        const string SecondClick = "new MouseEvent('click', { detail: 2, bubbles: true, cancelable: true })";
        const string Save = "document.querySelector('#setpoint-form .main')";
        Assert.False(await browser.Page.EvaluateExpressionAsync<bool>($"{Save}.dispatchEvent({SecondClick})"));
        Assert.Equal(23, test.Get("a").SetpointC);
        await browser.AssertFitsAsync("editing");
        await browser.PressAsync("#setpoint");
        await browser.UntilTextAsync("#setpoint-form", "Saved.");
        await browser.PressAsync("#end-override");
        await browser.UntilTextAsync("#override-title", "none");
        Assert.Equal((19, null), (test.Get("a").SetpointC, test.Get("a").Status.ManualOverride));
        Assert.All(browser.Errors, error => Assert.Contains("409", error));
    }

    private static void TroubleSomeZones(TestServer test)
    {
        StepRequest Created(string id, string name, double zoneC)
        {
            test.Create(id, new() { DisplayName = name, Dates = { new DatedPeriod { Until = "2027-01-01" } } });
            return Reading(id, zoneC);
        }

        test.Zones.Step(Created("attic", "Attic studio", zoneC: 20.8));
        for (var n = 1; n < 24; n++)
        {
            var step = Reading("attic", zoneC: 20.8 + (n / 50.0), n);
            step.Measurement.ZoneSensorLost = n == 1;
            test.Zones.Step(step);
        }

        test.Time.Advance(TimeSpan.FromHours(2));
        test.Zones.Step(Created("porch", "Porch", zoneC: 4.2));
        test.Zones.Step(Created("bath", "Bathroom, first floor", zoneC: 19.1));
        test.Zones.Step(Created("hall", "", zoneC: 21.3));

        var blind = Created("office", "Office", zoneC: 21);
        blind.Measurement.ZoneSensorLost = true;
        test.Zones.Step(blind);

        var loose = Created("kitchen", "Kitchen", zoneC: 21);
        loose.Measurement.OutletTemperatureC = -127;
        test.Zones.Step(loose);
    }
}
